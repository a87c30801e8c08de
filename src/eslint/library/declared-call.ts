// What the `func(…)` behind a call into C says about its objects and its outputs.
import type ts from "typescript";
import { type Call, is, methodOf, type Node, unwrap } from "../syntax.js";
import { destructorsOf } from "./destructors.js";
import type { Types } from "./types.js";

/** A parameter or the result, without the `out`, `inOut` and `kept` around it. */
export interface Part {
  /** The type of its resource, if it is an object. */
  readonly resource?: ts.Type | undefined;
  readonly isOwned?: boolean;
  readonly hasHolder?: boolean;
  readonly direction?: "out" | "inOut";
}

/** Something that a call gives. It has an `index` if the call gives an array. */
export interface Gift extends Part {
  readonly index?: number;
}

function partOf(types: Types, declared: ts.Type | undefined): Part {
  const passing = types.brandOf(declared, "passing");
  const member = (name: string) => types.memberOf(passing, name);
  const kind = member("how");
  const how = kind?.isStringLiteral() ? kind.value : undefined;
  if (how === "out" || how === "inOut") return { ...partOf(types, member("target")), direction: how };
  if (how === "kept") return { ...partOf(types, member("what")), hasHolder: types.isTrue(member("hasHolder")) };
  return how === "object" ? { resource: member("resource") ?? declared, isOwned: types.isTrue(member("owns")) } : {};
}

export class DeclaredCall {
  readonly #types: Types;
  readonly #call: Call;
  readonly #result: Part;
  /** The parameters that take an argument, with that. */
  readonly #inputs: readonly (Part & { readonly argument: Node | undefined })[];
  readonly outputs: readonly Part[];
  readonly throws: boolean;

  /** Nothing is known where the signature is generic, or where a spread hides which argument is which. */
  static of(types: Types, call: Node): DeclaredCall | undefined {
    if (!is(call, "CallExpression") || !types.isBoundCall(call)) return undefined;
    const inferred = types.inferredFor(call.callee);
    const parameters = inferred.get("P");
    if (!parameters || !types.checker.isTupleType(parameters)) return undefined;
    return call.arguments.some((node) => is(node, "SpreadElement"))
      ? undefined
      : new DeclaredCall(types, call, inferred);
  }

  private constructor(types: Types, call: Call, inferred: ReadonlyMap<string, ts.Type>) {
    const parameters = types.argumentsOf(inferred.get("P")!).map((type) => partOf(types, type));
    this.#types = types;
    this.#call = call;
    this.#result = partOf(types, inferred.get("R"));
    this.#inputs = parameters
      .filter(({ direction }) => direction !== "out")
      .map((part, index) => ({ ...part, argument: call.arguments[index] }));
    this.outputs = parameters.filter(({ direction }) => direction);
    this.throws = types.isTrue(inferred.get("Throws"));
  }

  /** The argument that this function is the destructor of. Its symbol is taken to be the name that it is called by. */
  get destroyed(): Node | undefined {
    const callee = unwrap(this.#call.callee);
    const name = is(callee, "Identifier") ? callee.name : (methodOf(this.#call) ?? "");
    return this.#inputs.find(({ resource }) => resource && destructorsOf(this.#types, resource).includes(name))
      ?.argument;
  }

  /** The arguments that C takes over. */
  get takenOver(): Node[] {
    const { destroyed } = this;
    return this.#inputs.flatMap(({ argument, isOwned }) =>
      argument && (isOwned || argument === destroyed) ? argument : [],
    );
  }

  /** Whether an argument is an object that stays with its owner. */
  onlyUses(argument: Node): boolean {
    return (
      this.#inputs.some((part) => part.argument === argument && part.resource) && !this.takenOver.includes(argument)
    );
  }

  get gifts(): Gift[] {
    const { outputs } = this;
    if (outputs.length === 0) return [this.#result];
    if (this.throws && outputs.length === 1) return [...outputs];
    const [tuple] = this.#types.alternatives(this.#types.awaited(this.#call));
    const hasResult = !!tuple && this.#types.argumentsOf(tuple).length > outputs.length;
    return (hasResult ? [this.#result, ...outputs] : outputs).map((part, index) => ({ ...part, index }));
  }

  /** The argument that the `kept` gifts live inside. The types lack `by`, so it is known only if no other object could be it. */
  get holder(): Node | undefined {
    const given = [this.#result, ...this.outputs].filter(({ resource, hasHolder }) => resource && !hasHolder);
    const [only, ...others] = this.#inputs.filter(({ resource }) => resource);
    return given.length + others.length === 0 && !only?.isOwned ? only?.argument : undefined;
  }
}
