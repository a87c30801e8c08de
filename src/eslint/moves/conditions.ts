// What a path has learnt from its branches. Without it, `if (done) p.drop(); if (!done) p.read();`
// would be reported for a path that cannot run.
import { is, isLoop, type Node, unwrap } from "../syntax.js";
import { type Source, type Variable, variableOf } from "../variables.js";
import { idOf } from "./ids.js";

/** That an expression is, or is not, truthy or equal to a literal. */
export interface Fact {
  readonly subject: string;
  readonly literal?: string;
  readonly holds: boolean;
}

export const negate = (fact: Fact): Fact => ({ ...fact, holds: !fact.holds });

export function contradicts(a: Fact, b: Fact): boolean {
  if (a.subject !== b.subject) return false;
  if (a.literal === b.literal) return a.holds !== b.holds;
  return a.holds && b.holds && a.literal !== undefined && b.literal !== undefined;
}

const OPPOSITES = new Map([
  ["!==", "==="],
  ["!=", "=="],
  ["<=", ">"],
  [">=", "<"],
]);

const literalOf = (node: Node): string | undefined =>
  is(node, "Literal") ? `${typeof node.value} ${String(node.value)}` : undefined;

/** Equal for two expressions without effects that read the same variables in the same way. Gathers those in `read`. */
export function subjectOf(source: Source, expression: Node, read: Variable[] = []): string | undefined {
  const node = unwrap(expression);
  if (is(node, "ThisExpression")) return "<this>";
  if (is(node, "Identifier")) {
    const variable = variableOf(source, node);
    if (variable) read.push(variable);
    return `<${variable ? idOf(variable) : node.name}>`;
  }
  if (is(node, "MemberExpression") && !node.computed) {
    const object = subjectOf(source, node.object, read);
    return object && `${object}.<${source.getText(node.property)}>`;
  }
  return literalOf(node);
}

export function factOf(source: Source, test: Node, read: Variable[] = []): Fact | undefined {
  const node = unwrap(test);
  if (is(node, "UnaryExpression") && node.operator === "!") {
    const fact = factOf(source, node.argument, read);
    return fact && negate(fact);
  }
  if (!is(node, "BinaryExpression")) {
    const subject = subjectOf(source, node, read);
    return subject === undefined ? undefined : { subject, holds: true };
  }
  const [left, right] = [node.left, node.right].map((side) => subjectOf(source, side, read));
  if (left === undefined || right === undefined) return undefined;
  const operator = OPPOSITES.get(node.operator) ?? node.operator;
  const holds = operator === node.operator;
  if (operator === "===" && is(node.right, "Literal")) return { subject: left, literal: right, holds };
  return { subject: `${left} ${operator} ${right}`, holds };
}

/** What is known of a subject once it is assigned a value. */
export const factsOfAssignment = (subject: string, value: Node): Fact[] =>
  is(value, "Literal")
    ? [
        { subject, holds: Boolean(value.value) },
        { subject, literal: literalOf(value)!, holds: true },
      ]
    : [];

/** Where a test leads when it comes out as `outcome`. It leads anywhere else only when it does not. */
export interface Fork {
  readonly target: Node;
  readonly outcome: boolean;
}

export function forkAfter(test: Node, isFlag = is(test, "Identifier", "UnaryExpression")): Fork | undefined {
  const { parent } = test;
  if (is(parent, "LogicalExpression") && parent.operator !== "??")
    return parent.left === test
      ? { target: parent.right, outcome: parent.operator === "&&" }
      : forkAfter(parent, isFlag);
  if (is(parent, "IfStatement", "ConditionalExpression") && parent.test === test)
    return { target: parent.consequent, outcome: true };
  // Any other test of a loop, such as `queue.length`, changes in ways that are not seen here.
  if (isFlag && isLoop(parent) && "test" in parent && parent.test === test)
    return { target: parent.body, outcome: true };
  return undefined;
}
