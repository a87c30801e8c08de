// Where the value of an expression goes, if that is nowhere.
import { is, isLoop, methodOf, type Node, wrapped } from "./syntax.js";
import { type Source, variableOf } from "./variables.js";

/** The expression that has a call's value: the `await` around it, or else the call. */
export function settled(call: Node): Node {
  const node = wrapped(call);
  return is(node.parent, "AwaitExpression") ? wrapped(node.parent) : node;
}

export function isDiscarded(expression: Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (is(parent, "ExpressionStatement")) return true;
  if (is(parent, "ForStatement")) return parent.test !== node;
  if (is(parent, "SequenceExpression")) return parent.expressions.at(-1) !== node || isDiscarded(parent);
  if (is(parent, "ConditionalExpression")) return parent.test !== node && isDiscarded(parent);
  return is(parent, "LogicalExpression") && parent.right === node && isDiscarded(parent);
}

/** The same, also where it is awaited first. */
export function isUnused(expression: Node): boolean {
  let node = wrapped(expression);
  const passesOn = ({ parent }: Node) =>
    is(parent, "AwaitExpression") ||
    (is(parent, "ConditionalExpression") && parent.test !== node) ||
    (is(parent, "LogicalExpression") && parent.right === node);
  while (passesOn(node)) node = wrapped(node.parent!);
  return isDiscarded(node);
}

export function isCondition(expression: Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (is(parent, "UnaryExpression")) return parent.operator === "!";
  if (is(parent, "LogicalExpression")) return (parent.left === node && parent.operator === "&&") || isCondition(parent);
  return (
    (is(parent, "IfStatement", "ConditionalExpression") || isLoop(parent)) && "test" in parent && parent.test === node
  );
}

/** Whether nothing can wait for a promise, or for what is chained onto it. `void` says that this is meant. */
export function isFloating(source: Source, promise: Node): boolean {
  const { parent } = wrapped(promise);
  const chained = is(parent, "MemberExpression") ? parent.parent : undefined;
  if (is(chained, "CallExpression") && /^(then|catch|finally)$/.test(methodOf(chained) ?? ""))
    return isFloating(source, chained);
  if (!is(parent, "VariableDeclarator")) return isDiscarded(promise);
  const isExported = is(parent.parent.parent, "ExportNamedDeclaration");
  return !isExported && !!variableOf(source, parent.id)?.references.every((reference) => !reference.isRead());
}
