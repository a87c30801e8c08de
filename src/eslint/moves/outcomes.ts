// The calls that leave their place unwritten when they fail: `outParam`, and a `fill` whose error is caught.
import { mayKeep, mayLoseOutputs, outputsOf } from "../library/failures.js";
import type { Types } from "../library/types.js";
import { type Call, contains, is, isFunction, isLoop, type Node, unwrap, wrapped } from "../syntax.js";
import { definitionOf, type Source, variableOf } from "../variables.js";
import { factOf, forkAfter, subjectOf } from "./conditions.js";

export const isOutParam = (types: Types, node: Node): node is Call =>
  is(node, "CallExpression") && types.operationOf(node) === "outParam";

/** Whether an expression decides a branch, in a way from which a path learns whether it is `undefined`. */
function isTested(source: Source, types: Types, expression: Node): boolean {
  const isOutcome = (node: Node) => isOutParam(types, node);
  let test = expression;
  while (is(test.parent, "UnaryExpression", "BinaryExpression")) test = test.parent;
  const fact = forkAfter(test) && factOf(source, test, [], isOutcome);
  if (!fact || fact.subject !== subjectOf(source, expression, [], isOutcome)) return false;
  // The value of `a && b` could be kept, and tested later.
  while (is(test.parent, "LogicalExpression")) test = test.parent;
  const { parent } = test;
  return (
    (is(parent, "IfStatement", "ConditionalExpression") || isLoop(parent)) && "test" in parent && parent.test === test
  );
}

/** Whether the program can tell a failure only in ways that are followed here. `assert(result)` is another way. */
function isHeededInSight(source: Source, types: Types, call: Call): boolean {
  const { parent } = call;
  if (is(parent, "ExpressionStatement") || (is(parent, "UnaryExpression") && parent.operator === "void")) return true;
  const isAssigned = is(parent, "AssignmentExpression") && is(parent.parent, "ExpressionStatement");
  const name = is(parent, "VariableDeclarator") ? parent.id : isAssigned ? parent.left : undefined;
  const variable = name && variableOf(source, name);
  if (!variable) return isTested(source, types, call);
  const { variableScope } = source.getScope(call);
  return variable.references.every((reference) => {
    const { identifier, from } = reference;
    if (from.variableScope !== variableScope) return false;
    const type = types.of(identifier);
    const isNarrowed = type === type.getNonNullableType();
    return (
      reference.isWrite() ||
      isNarrowed ||
      is(identifier.parent, "ReturnStatement") ||
      isTested(source, types, identifier)
    );
  });
}

/** Whether a callback keeps its result in a variable, as in `() => (code = call()) === 0`, to be tested in its place. */
function assignsOutside(source: Source, callback: Node): boolean {
  const isAssigned = (node: Node): boolean =>
    is(node.parent, "MemberExpression") && node.parent.object === node
      ? isAssigned(node.parent)
      : is(node.parent, "AssignmentExpression") && node.parent.left === node;
  const scope = source.scopeManager!.acquire(definitionOf(source, callback), true);
  return !!scope?.through.some(({ identifier }) => isAssigned(identifier));
}

/** Whether the path on which an `outParam` fails can be told from the other, and so is worth following. */
export const hasFailingPath = (source: Source, types: Types, call: Call): boolean =>
  mayLoseOutputs(types, call) && !assignsOutside(source, call.arguments[1]!) && isHeededInSight(source, types, call);

/** The `outParam` that runs a function as its callback and has un-written its places, with the names of those. */
export function lendingTo(source: Source, types: Types, callback: Node): { call: Call; places: Node[] } | undefined {
  if (!isFunction(callback)) return undefined;
  const { parent } = callback;
  const name = is(parent, "VariableDeclarator") ? parent.id : is(callback, "FunctionDeclaration") && callback.id;
  const uses = name ? variableOf(source, name)?.references.filter(({ init }) => !init) : [{ identifier: callback }];
  const argument = uses?.length === 1 ? wrapped(uses[0]!.identifier) : undefined;
  const call = argument?.parent;
  if (!call || !isOutParam(types, call) || call.arguments[1] !== argument || mayKeep(types, call)) return undefined;
  const places = outputsOf(source, call).map(unwrap);
  return { call, places: places.filter((place) => !contains(callback, place)) };
}
