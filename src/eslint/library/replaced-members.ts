// The compiler keeps what `write(b.front, …)` proved until `b.front` itself is assigned. It overlooks
// `b[key] = …`, `Object.assign(b, …)` and an assignment through an alias of `b`.
import type ts from "typescript";
import { childrenOf, is, isFunction, type Node, receiverOf, unwrap, wrapped } from "../syntax.js";
import { constantOf, type Source, type Variable, variableOf } from "../variables.js";
import { needsInit } from "./bound-calls.js";
import { claimsOf, pathsIn } from "./claims.js";
import { runsAfter } from "./order.js";
import { PLACES, type Types } from "./types.js";

type Path = readonly string[];

/** A variable or `this`, and the keys after it. A key that is no literal stays a node. */
interface Chain {
  readonly root: Variable | "this";
  readonly keys: readonly (string | Node)[];
}

const READS = /^Place\.(read|assumeInit|take|replace|bytes|view|updateEach)$/;
const HAND_OVERS = ["Arena.address", "Arena.release"];

const overlaps = (a: Path, b: Path): boolean => a.every((key, index) => key === (b[index] ?? key));

function chainOf(source: Source, expression: Node): Chain | undefined {
  const node = unwrap(expression);
  if (is(node, "ThisExpression")) return { root: "this", keys: [] };
  if (is(node, "MemberExpression")) {
    const object = chainOf(source, node.object);
    const { property, computed } = node;
    const key = is(property, "Literal") ? `${property.value}` : computed ? property : source.getText(property);
    return object && { ...object, keys: [...object.keys, key] };
  }
  const variable = variableOf(source, node);
  const alias = constantOf(source, node);
  return (is(alias, "Identifier") && chainOf(source, alias)) || (variable && { root: variable, keys: [] });
}

/** Every longest chain in a node, in the order of the text. */
function chainsIn(source: Source, node: Node): Node[] {
  const isName = is(node.parent, "MemberExpression") && node.parent.property === node && !node.parent.computed;
  if (isName) return [];
  const isChain = is(node, "Identifier", "MemberExpression", "ThisExpression") && chainOf(source, node);
  return isChain ? [node] : childrenOf(source, node).flatMap((child) => chainsIn(source, child));
}

/** Whether the counter of `for (let i = 0; i < n; i++)` comes to an index. */
function countsTo(source: Source, counter: Node, index: number): boolean {
  const declarator = variableOf(source, counter)?.defs[0]?.node;
  const loop = is(declarator, "VariableDeclarator") && declarator.parent.parent;
  if (!loop || !is(loop, "ForStatement") || !is(declarator.init, "Literal")) return false;
  const { test, update, body } = loop;
  if (!is(update, "UpdateExpression") || !is(test, "BinaryExpression") || test.operator !== "<") return false;
  const isUnguarded = !/\b(if|continue|break)\b/.test(source.getText(body));
  const end = is(test.right, "Literal")
    ? Number(test.right.value)
    : /\.length$/.test(source.getText(test.right))
      ? Infinity
      : 1;
  return isUnguarded && Number(declarator.init.value) <= index && index < end;
}

/** An assignment that the compiler does not see as one to the members that it replaces. */
export class Replacement {
  readonly #source: Source;
  readonly #types: Types;
  readonly #node: Node;
  readonly #object: Node;
  /** The type of the new value for a key, if the key gets one. */
  readonly #valueFor: (key: string) => ts.Type | undefined;

  private constructor(
    source: Source,
    types: Types,
    node: Node,
    object: Node,
    valueFor: (key: string) => ts.Type | undefined,
  ) {
    this.#source = source;
    this.#types = types;
    this.#node = node;
    this.#object = object;
    this.#valueFor = valueFor;
  }

  static at(source: Source, types: Types, node: Node): Replacement | undefined {
    if (is(node, "CallExpression") && source.getText(node.callee) === "Object.assign" && node.arguments.length > 1)
      return new Replacement(source, types, node, node.arguments[0]!, (key) => {
        const property = types.of(node.arguments.at(-1)!).getProperty(key);
        return property && types.checker.getTypeOfSymbol(property);
      });
    if (!is(node, "AssignmentExpression") || node.operator !== "=" || !is(node.left, "MemberExpression"))
      return undefined;
    const assigned = types.isOneOf(types.of(node.right), PLACES) && chainOf(source, node.left)?.keys.at(-1);
    if (!assigned) return undefined;
    const reaches = (key: string) =>
      typeof assigned === "string"
        ? assigned === key
        : pathsIn(types.of(assigned)).some(([name]) => name === key) || countsTo(source, assigned, Number(key));
    return new Replacement(source, types, node, node.left.object, (key) =>
      reaches(key) ? types.of(node.right) : undefined,
    );
  }

  /** The later reads that compile only because the compiler missed this. */
  staleReads(): Node[] {
    const source = this.#source;
    const object = chainOf(source, this.#object);
    if (!object) return [];
    const { variableScope } = source.getScope(this.#node);
    const isShared = ({ references }: Variable) =>
      references.some(({ from, init }) => !init && from.variableScope !== variableScope);
    if (object.root !== "this" && isShared(object.root)) return [];

    const reads: Node[] = [];
    /** For each member, the paths that its type claims and its new place lacks. */
    const stale = new Map<string, Path[]>();
    for (const node of chainsIn(source, variableScope.block)) {
      const { root, keys } = chainOf(source, node)!;
      const isRelated = root === object.root && object.keys.every((key, index) => key === (keys[index] ?? key));
      if (!isRelated || !runsAfter(this.#types.nodeOf(this.#node), this.#types.nodeOf(node))) continue;
      const key = keys[object.keys.length];
      const member = keys
        .slice(object.keys.length + 1)
        .reduce<Node>((inner) => (unwrap(inner) as { object: Node }).object, node);
      // Code that gets the whole object, or one of its methods, may write anything.
      const isCalled = is(member.parent, "CallExpression") && member.parent.callee === member;
      if (typeof key !== "string" || isCalled) break;
      const lacking = stale.get(key) ?? this.#lackingIn(member, key);
      if (this.#readBy(member).some((path) => lacking.some((lost) => overlaps(lost, path)))) reads.push(member);
      stale.set(key, this.#leftBy(member, lacking));
    }
    return reads;
  }

  #lackingIn(member: Node, key: string): Path[] {
    const types = this.#types;
    const value = this.#valueFor(key);
    if (!value || !types.isOneOf(value, PLACES) || types.checker.isTypeAssignableTo(value, types.of(member))) return [];
    const kept = types.alternatives(value).flatMap((place) => claimsOf(types, place));
    const claims = types.alternatives(types.of(member)).flatMap((place) => claimsOf(types, place));
    return claims.filter((claim) => !kept.some((path) => overlaps(path, claim)));
  }

  /** The library's call that a place is the receiver or the first argument of, with the arguments after the place. */
  #callOn(member: Node): { operation: string; operands: Node[] } | undefined {
    const place = wrapped(member);
    const call = is(place.parent, "MemberExpression") ? wrapped(place.parent).parent : place.parent;
    if (!is(call, "CallExpression")) return undefined;
    const isReceiver = receiverOf(call) === place;
    const operation = (isReceiver || call.arguments[0] === place) && this.#types.operationOf(call);
    return operation ? { operation, operands: call.arguments.slice(isReceiver ? 0 : 1) } : undefined;
  }

  #readBy(member: Node): Path[] {
    const { operation = "", operands: [path] = [] } = this.#callOn(member) ?? {};
    if (READS.test(operation)) return path && !isFunction(path) ? pathsIn(this.#types.of(path)) : [[]];
    if (this.#types.isBoundCall(wrapped(member).parent)) return needsInit(this.#types, member) ? [[]] : [];
    const expected = this.#types.expectedAt(member);
    return HAND_OVERS.includes(operation) || (!operation && this.#types.isOneOf(expected, ["Init"])) ? [[]] : [];
  }

  /** What a place still lacks after a use. Any use but a read, or a write to a literal path, may have written it all. */
  #leftBy(member: Node, lacking: Path[]): Path[] {
    const { operation = "", operands = [] } = this.#callOn(member) ?? {};
    if (READS.test(operation)) return lacking;
    const written = /(^|\.)write$/.test(operation) && operands.length > 1 ? pathsIn(this.#types.of(operands[0]!)) : [];
    return written.length > 0 ? lacking.filter((lost) => !written.some((path) => overlaps(path, lost))) : [];
  }
}
