// Whether the calls that un-write a place when they fail, `outParam` and `fill`, can fail at all.
import { type Call, childrenOf, is, isFunction, leavesOf, type Node, unwrap } from "../syntax.js";
import { definitionOf, type Source } from "../variables.js";
import type { Types } from "./types.js";

const NEVER_THROW = /^(Math\.\w+|Number|String|Boolean)$/;

/** The places that an `outParam` is given, also where a constant holds the array of them. */
export function outputsOf(source: Source, { arguments: [given] }: Call): Node[] {
  if (!given) return [];
  const list = definitionOf(source, given);
  return is(list, "ArrayExpression") ? leavesOf(list) : [given];
}

/** Whether an `outParam` may have `keep`, which leaves what was written in place. */
export function mayKeep(types: Types, { arguments: [, , options] }: Call): boolean {
  const { checker } = types;
  const keep = options && types.of(options).getNonNullableType().getProperty("keep");
  return !!keep && !checker.isTypeAssignableTo(checker.getTypeOfSymbol(keep), checker.getFalseType());
}

/** Whether an `outParam` can give `undefined` and leave its places unwritten. */
export function mayLoseOutputs(types: Types, call: Call): boolean {
  const { checker } = types;
  const [, callback] = call.arguments;
  const result = callback && types.of(callback).getCallSignatures()[0]?.getReturnType();
  return !!result && !checker.isTypeAssignableTo(result, checker.getTrueType()) && !mayKeep(types, call);
}

/** Whether a callback has a `throw`, or calls something that may have one. */
export function mayThrow(source: Source, callback: Node, seen = new Set<Node>()): boolean {
  const definition = definitionOf(source, callback);
  if (!isFunction(definition)) return !NEVER_THROW.test(source.getText(definition));
  if (seen.has(definition)) return false;
  seen.add(definition);
  const throws = (node: Node): boolean =>
    is(node, "ThrowStatement") ||
    (is(node, "CallExpression") && mayThrow(source, unwrap(node.callee), seen)) ||
    // What a `try` with a `catch` throws is that `catch`'s business.
    (is(node, "TryStatement") && node.handler ? throws(node.handler) : childrenOf(source, node).some(throws));
  return throws(definition.body);
}
