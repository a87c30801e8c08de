// Follows the values that are no referrers, but are of use only while a block lives: a view from `bytes()`,
// a closure over a place, a promise that still needs one, and an array or an object that holds any of these.
import type ts from "typescript";
import { isUsedLate, needsLate } from "../library/awaits.js";
import { REFERRERS, isThenable, type Types } from "../library/types.js";
import {
  type Call,
  contains,
  is,
  isFunction,
  keyOf,
  methodOf,
  type Node,
  type NodeOf,
  receiverOf,
  unwrap,
} from "../syntax.js";
import { isReassigned, type Source, type Variable, variableOf } from "../variables.js";
import { isAssignedBeyond, isMentionedBeyond, isOnlyRead } from "./lifetimes.js";
import type { Borrow, State } from "./state.js";
import type { Uses } from "./uses.js";
import type { Values } from "./values.js";

export const VIEWS = ["Place.bytes", "Place.view"];
/** The methods of a typed array whose result is over the same bytes. */
const SAME_BYTES = /^(subarray|fill|reverse|sort|copyWithin)$/;
/** The calls that make a view, and no copy, of a `buffer`. */
const OVER_BUFFER = /^(Buffer\.from|DataView|\w+\dArray|Uint8ClampedArray)$/;
/** What a view, an arena, a callback or an object still does rightly once it has ended. */
const HARMLESS = /^(length|byteLength|byteOffset|drop|blocks)$/;
/** The calls whose promise waits for all that they are given. */
const CHAINS = /\.(then|catch|finally)$|^Promise\.\w+$/;
/** The calls whose result lies in the block or the arena that they are called on. */
const DERIVES = /^(Place\.(bytes|view|at|write|fill|assign)|Arena\.(uninit|init|zeroed|string))$/;

type AnyCall = Call | NodeOf<"NewExpression">;

const through = (borrows: readonly Borrow[], via: Borrow["via"], key?: string): Borrow[] =>
  borrows.map((borrow) => ({ ...borrow, via: via === "container" && borrow.via !== "itself" ? borrow.via : via, key }));

const isHarmless = ({ parent }: Node): boolean =>
  is(parent, "TSTypeQuery", "TSQualifiedName", "BinaryExpression") ||
  (is(parent, "MemberExpression") && is(parent.property, "Identifier") && HARMLESS.test(parent.property.name));

/** The call of `list.push(…)` or `list.unshift(…)` that an expression is the list of. */
function pushOnto(list: Node): Call | undefined {
  const call = list.parent?.parent;
  const isPush =
    is(call, "CallExpression") && receiverOf(call) === list && /^(push|unshift)$/.test(methodOf(call) ?? "");
  return isPush ? call : undefined;
}

const isAssignedInto = (object: Node): boolean =>
  is(object.parent, "MemberExpression") &&
  is(object.parent.parent, "AssignmentExpression") &&
  object.parent.parent.left === object.parent;

export class Borrows {
  readonly #source: Source;
  readonly #types: Types;
  readonly #values: Values;
  readonly #uses: Uses;
  readonly #function: Node;

  constructor(source: Source, types: Types, values: Values, uses: Uses, owner: Node) {
    this.#source = source;
    this.#types = types;
    this.#values = values;
    this.#uses = uses;
    this.#function = owner;
  }

  /** What the value of an expression, already run, borrows. */
  of(state: State, expression: Node | null | undefined): readonly Borrow[] {
    return (expression && state.borrows.get(unwrap(expression))) ?? [];
  }

  /** The same, and the expression itself if it is a referrer. */
  #needsOf(state: State, node: Node): readonly Borrow[] {
    const ref = this.#types.isOneOf(this.#types.of(node), REFERRERS) && this.#values.of(state, node);
    if (!ref) return this.of(state, node);
    return [
      { ref, node, isView: false, via: "itself", isRead: this.#types.isOneOf(this.#types.expectedAt(node), ["Init"]) },
    ];
  }

  #set(state: State, holder: Variable | Node, borrows: readonly Borrow[]): void {
    if (borrows.length > 0) state.borrows.set(holder, borrows);
    else state.borrows.delete(holder);
  }

  /** Works out what a node that has just run borrows, and checks what it used. */
  run(state: State, node: Node): void {
    this.#set(state, node, this.#evaluate(state, node));
    const { parent } = node;
    const isResult = is(parent, "ConditionalExpression") ? parent.test !== node : is(parent, "LogicalExpression");
    if (isResult) this.#set(state, parent!, this.of(state, node));
    this.#check(state, node);
  }

  #evaluate(state: State, node: Node): readonly Borrow[] {
    if (is(node, "Identifier")) return this.#read(state, node);
    if (is(node, "CallExpression", "NewExpression")) return this.#call(state, node);
    if (is(node, "ConditionalExpression", "LogicalExpression")) return this.of(state, node);
    if (is(node, "ArrowFunctionExpression", "FunctionExpression")) return this.#captures(state, node);
    if (is(node, "ArrayExpression"))
      return node.elements.flatMap((element) => (element ? through(this.#needsOf(state, element), "container") : []));
    if (is(node, "ObjectExpression") && node.properties.every((part) => is(part, "Property")))
      return node.properties.flatMap((part) =>
        through(this.#needsOf(state, part.value), "container", keyOf(part.key, part.computed)),
      );
    if (is(node, "MemberExpression") && keyOf(node.property, node.computed) === "buffer")
      return this.#viewsIn(state, node.object);
    if (is(node, "FunctionDeclaration") && node.id) this.#assign(state, node.id, this.#captures(state, node));
    if (is(node, "VariableDeclarator")) this.#assign(state, node.id, this.of(state, node.init));
    if (is(node, "AssignmentExpression")) this.#store(state, node);
    // Any promise may have settled meanwhile.
    if (is(node, "AwaitExpression")) state.forgetBorrows(({ via }) => via === "promise");
    return [];
  }

  #viewsIn(state: State, node: Node | undefined): Borrow[] {
    return this.of(state, node).filter(({ via }) => via === "itself");
  }

  #read(state: State, name: NodeOf<"Identifier">): readonly Borrow[] {
    const variable = variableOf(this.#source, name);
    if (!variable?.references.some((reference) => reference.identifier === name && reference.isRead())) return [];
    const borrows = state.borrows.get(variable) ?? [];
    // Whoever gets an array or an object may change what it holds.
    const isKept = isHarmless(name) || pushOnto(name) || isAssignedInto(name);
    if (!isKept && !this.#isImmutable(name, borrows)) state.borrows.delete(variable);
    return borrows;
  }

  #isImmutable(name: Node, borrows: readonly Borrow[]): boolean {
    if (borrows.every(({ via }) => via === "itself")) return true;
    const type = this.#types.of(name);
    return isThenable(type) || type.getNonNullableType().getCallSignatures().length > 0;
  }

  #assign(state: State, name: Node, borrows: readonly Borrow[]): void {
    const variable = variableOf(this.#source, name);
    if (!variable) return;
    const mayChange = this.#isImmutable(name, borrows) ? isAssignedBeyond : isMentionedBeyond;
    this.#set(state, variable, mayChange(this.#function, variable) ? [] : borrows);
  }

  #store(state: State, { left, right, operator }: NodeOf<"AssignmentExpression">): void {
    if (is(left, "ArrayPattern", "ObjectPattern")) return state.borrows.clear();
    if (!is(left, "MemberExpression")) return this.#assign(state, left, operator === "=" ? this.of(state, right) : []);
    if (this.#viewsIn(state, left.object).length > 0) return;
    const key = keyOf(left.property, left.computed);
    const kept = this.of(state, left.object).filter((borrow) => key && borrow.key && borrow.key !== key);
    this.#assign(state, left.object, [...kept, ...through(this.#needsOf(state, right), "container", key)]);
  }

  #captures(state: State, closure: Node): Borrow[] {
    const references = this.#source.scopeManager!.acquire(closure, true)?.through ?? [];
    return references.flatMap(({ identifier: node, resolved }): Borrow[] => {
      if (!resolved || isReassigned(resolved) || isHarmless(node)) return [];
      const ref = state.refs.get(resolved);
      if (ref && this.#types.isOneOf(this.#types.of(node), REFERRERS))
        return [{ ref, node, isView: false, via: "closure", isRead: isOnlyRead(this.#function, resolved, node) }];
      const borrows = (state.borrows.get(resolved) ?? []).filter(({ via }) => via !== "promise");
      return through(borrows, "closure").map((borrow) => ({ ...borrow, node }));
    });
  }

  #call(state: State, call: AnyCall): readonly Borrow[] {
    const [first] = call.arguments;
    const receiver = is(call, "CallExpression") ? receiverOf(call) : undefined;
    const method = (receiver && methodOf(call as Call)) ?? "";
    if (receiver && VIEWS.includes(this.#types.operationOf(call as Call) ?? "")) {
      const ref = this.#values.of(state, receiver);
      return ref && state.isOpen(ref) ? [{ ref, node: call, isView: true, via: "itself", isRead: true }] : [];
    }
    if (receiver && pushOnto(receiver)) {
      const added = call.arguments.flatMap((argument) => through(this.#needsOf(state, argument), "container"));
      this.#assign(state, receiver, [...this.of(state, receiver), ...added]);
      return [];
    }
    if (receiver && this.#types.operationOf(call as Call) === "Library.callback")
      return this.of(state, call.arguments[1]);
    if (SAME_BYTES.test(method)) return this.#viewsIn(state, receiver);
    if (method === "map" && first) return this.#mapped(state, first);
    if (is(first, "MemberExpression") && OVER_BUFFER.test(this.#source.getText(call.callee)))
      return this.#viewsIn(state, first);
    return isThenable(this.#types.of(call)) ? through(this.#pending(state, call, receiver), "promise") : [];
  }

  /** What `list.map((item) => heap.init(T, item).bytes())` gives. */
  #mapped(state: State, callback: Node): Borrow[] {
    if (!is(callback, "ArrowFunctionExpression") || !is(callback.body, "CallExpression")) return [];
    const isView = VIEWS.includes(this.#types.operationOf(callback.body) ?? "");
    let start: Node = callback.body;
    while (is(start, "CallExpression") && DERIVES.test(this.#types.operationOf(start) ?? ""))
      start = receiverOf(start)!;
    const captured = this.of(state, callback).filter(({ node }) => node === start);
    return captured.map(({ ref }) => ({ ref, node: callback.body, isView, via: "container" }));
  }

  /** What the promise of a call still needs when the call returns. */
  #pending(state: State, call: AnyCall, receiver: Node | undefined): readonly Borrow[] {
    const types = this.#types;
    const { checker } = types;
    const given = call.arguments.map((argument) => this.#needsOf(state, argument));
    if (CHAINS.test(this.#source.getText(call.callee))) return [...this.of(state, receiver), ...given.flat()];
    // A call into C holds its arguments, but not what the functions among them use.
    if (types.isBoundCall(call)) return given.flat().filter(({ via }) => via === "closure");
    const usedLate = (closure: Node | undefined) =>
      this.of(state, closure).filter(({ node }) => {
        const declaration = types.of(closure!).getCallSignatures()[0]?.declaration;
        return !!declaration && isUsedLate(checker, declaration, types.nodeOf(node));
      });
    if (is(call, "NewExpression")) return usedLate(call.arguments[0]);
    const isNeeded = (index: number) =>
      !isFunction(call.arguments[index]) && needsLate(checker, types.nodeOf(call) as ts.CallExpression, index);
    return [
      ...usedLate(call.callee),
      ...given.flatMap((borrows, index) => (borrows.length > 0 && isNeeded(index) ? borrows : [])),
    ];
  }

  /** Reports an expression whose position uses what it borrows. */
  #check(state: State, node: Node): void {
    const { parent } = node;
    const borrows = this.of(state, node);
    if (borrows.length === 0 || isHarmless(node) || pushOnto(node)) return;
    const isCallee = is(parent, "CallExpression") && parent.callee === node;
    const isOpened = is(parent, "CallExpression", "NewExpression", "ForOfStatement", "SpreadElement");
    const isUsed = ({ via, isView }: Borrow) =>
      ({
        itself: isOpened || is(parent, "MemberExpression"),
        container: isOpened && isView,
        closure: isCallee,
        promise: is(parent, "AwaitExpression"),
      })[via];
    for (const borrow of borrows.filter(isUsed)) this.#uses.requireLender(state, node, borrow);
  }

  /** The caller gets the value of an expression. */
  give(state: State, value: Node): void {
    const variable = variableOf(this.#source, value);
    const declaration = variable?.defs[0]?.node;
    // A function declaration may stand after the `return`, where no path leads.
    const isHoisted =
      is(declaration, "FunctionDeclaration") && !contains(declaration, value) && !isReassigned(variable!);
    const borrows = [...this.of(state, value), ...(isHoisted ? this.#captures(state, declaration) : [])];
    for (const borrow of borrows)
      this.#uses.requireLender(state, contains(value, borrow.node) ? borrow.node : value, borrow, true);
  }
}
