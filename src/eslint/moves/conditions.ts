// What a path has learnt from its branches. Without it, `if (done) p.drop(); if (!done) p.read();`
// would be reported for a path that cannot run.
import { is, isLoop, type Node, type NodeOf, unwrap } from "../syntax.js";
import { type Source, type Variable, variableOf } from "../variables.js";
import { idOf } from "./ids.js";

/** That an expression is, or is not, truthy or equal to a literal. */
export interface Fact {
  readonly subject: string;
  readonly literal?: string;
  readonly holds: boolean;
}

export const negate = (fact: Fact): Fact => ({ ...fact, holds: !fact.holds });

/** Stands for both `null` and `undefined`. Taking them for one can only rule out more paths. */
const NULLISH = "nullish";

export function contradicts(a: Fact, b: Fact): boolean {
  if (a.subject !== b.subject) return false;
  if (a.literal === b.literal) return a.holds !== b.holds;
  const literals = [a.literal, b.literal];
  return a.holds && b.holds && (literals.includes(NULLISH) || !literals.includes(undefined));
}

const OPPOSITES = new Map([
  ["!==", "==="],
  ["!=", "=="],
  ["<=", ">"],
  [">=", "<"],
]);

function literalOf(node: Node): string | undefined {
  if (is(node, "Identifier")) return node.name === "undefined" ? NULLISH : undefined;
  if (!is(node, "Literal")) return undefined;
  return node.value === null ? NULLISH : `${typeof node.value} ${String(node.value)}`;
}

/** Picks the calls of whose result a path knows whether it is `undefined`. */
type IsOutcome = (node: Node) => boolean;

export const outcomeOf = (call: Node): string => `<${idOf(call)}>`;

/** What is known of a subject that is `undefined` if a call failed, and else an object. */
export const factsOfOutcome = (subject: string, succeeded: boolean): Fact[] => [
  { subject, holds: succeeded },
  { subject, literal: NULLISH, holds: !succeeded },
];

/** Equal for two expressions without effects that read the same variables in the same way. Gathers those in `read`. */
export function subjectOf(
  source: Source,
  expression: Node,
  read: Variable[] = [],
  isOutcome?: IsOutcome,
): string | undefined {
  const node = unwrap(expression);
  if (isOutcome?.(node)) return outcomeOf(node);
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

const isLogical = (node: Node | undefined): node is NodeOf<"LogicalExpression" | "AssignmentExpression"> =>
  is(node, "LogicalExpression", "AssignmentExpression") && /^(&&|\|\||\?\?)/.test(node.operator);

export function factOf(source: Source, test: Node, read: Variable[] = [], isOutcome?: IsOutcome): Fact | undefined {
  const node = unwrap(test);
  if (is(node, "UnaryExpression") && node.operator === "!") {
    const fact = factOf(source, node.argument, read, isOutcome);
    return fact && negate(fact);
  }
  if (!is(node, "BinaryExpression")) {
    const subject = subjectOf(source, node, read, isOutcome);
    if (subject === undefined) return undefined;
    const isDefaulted = isLogical(test.parent) && test.parent.operator.startsWith("??") && test.parent.left === test;
    return isDefaulted ? { subject, literal: NULLISH, holds: true } : { subject, holds: true };
  }
  const [left, right] = [node.left, node.right].map((side) => subjectOf(source, side, read, isOutcome));
  if (left === undefined || right === undefined) return undefined;
  const operator = OPPOSITES.get(node.operator) ?? node.operator;
  const holds = operator === node.operator;
  const literal = literalOf(node.right);
  if (literal && operator.startsWith("==")) return { subject: left, literal, holds };
  return { subject: `${left} ${operator} ${right}`, holds };
}

/** What is known of a subject once it is assigned a value, which may be known to be an object or at least present. */
export function factsOfAssignment(subject: string, value: Node, known: "object" | "present" | undefined): Fact[] {
  const literal = literalOf(value);
  if (literal) {
    return [
      { subject, holds: is(value, "Literal") && Boolean(value.value) },
      { subject, literal, holds: true },
    ];
  }
  if (known === "object") return [{ subject, holds: true }];
  return known ? [{ subject, literal: NULLISH, holds: false }] : [];
}

/** Where a test leads when it comes out as `outcome`. It leads anywhere else only when it does not. */
export interface Fork {
  readonly target: Node;
  readonly outcome: boolean;
}

export function forkAfter(test: Node, isFlag = is(test, "Identifier", "UnaryExpression")): Fork | undefined {
  const { parent } = test;
  if (isLogical(parent) && parent.left === test)
    return { target: parent.right, outcome: !parent.operator.startsWith("||") };
  if (is(parent, "LogicalExpression")) return parent.operator === "??" ? undefined : forkAfter(parent, isFlag);
  if (is(parent, "IfStatement", "ConditionalExpression") && parent.test === test)
    return { target: parent.consequent, outcome: true };
  // Any other test of a loop, such as `queue.length`, changes in ways that are not seen here.
  if (isFlag && isLoop(parent) && "test" in parent && parent.test === test)
    return { target: parent.body, outcome: true };
  return undefined;
}
