// The ways in which `must-use` can keep a result that is thrown away.
import type { TSESLint } from "@typescript-eslint/utils";
import { nameFunction } from "../imports.js";
import { STATEMENTS, type Types } from "../library/types.js";
import type { Context } from "../rule.js";
import { type Call, is, methodOf, type Node, receiverOf } from "../syntax.js";
import type { Source } from "../variables.js";

/** Whether the compiler can narrow an expression: a variable, or a property of one or of `this`. */
function isReference(node: Node): boolean {
  if (!is(node, "MemberExpression")) return is(node, "Identifier", "ThisExpression");
  return (!node.computed || is(node.property, "Literal")) && isReference(node.object);
}

/** The calls from a referrer to the end of a chain, if each has a statement form. */
function linksOf(node: Node | undefined, start: Node): Call[] | undefined {
  if (node === start) return [];
  if (!is(node, "CallExpression") || node.typeArguments || !STATEMENTS.includes(methodOf(node) ?? "")) return undefined;
  const earlier = linksOf(receiverOf(node), start);
  return earlier && [...earlier, node];
}

function argumentsOf(source: Source, call: Call): string {
  const open = source.getTokenAfter(call.callee, ({ value }) => value === "(")!;
  return source.text.slice(open.range[1], call.range[1] - 1);
}

/** Makes `write(p, "x", 1); write(p, "y", 2)` of `p.write("x", 1).write("y", 2)`, with or without `p =` before it. */
export function statementFix(
  context: Context<string>,
  types: Types,
  call: Call,
  start: Node,
): TSESLint.ReportFixFunction | undefined {
  const source = context.sourceCode;
  const expression = is(call.parent, "AssignmentExpression") ? call.parent : call;
  const statement = expression.parent;
  const links = is(statement, "ExpressionStatement") && isReference(start) && linksOf(call, start);
  if (!links) return undefined;
  const isLost = ({ range: [at] }: { range: [number, number] }) =>
    !links.some(({ callee, range }) => callee.range[1] < at && at < range[1]);
  if (source.getCommentsInside(statement).some(isLost)) return undefined;
  const namings = new Map(links.map((link) => [methodOf(link), nameFunction(context, types, methodOf(link)!, call)]));
  if ([...namings.values()].includes(undefined)) return undefined;

  const lines = links.map((link) => {
    const rest = argumentsOf(source, link);
    const gap = /^\s*/.exec(rest)![0];
    return `${namings.get(methodOf(link))!.callee}(${gap}${source.getText(start)},${gap || " "}${rest.trimStart()})`;
  });
  const indent = /^\s*/.exec(source.lines[statement.loc.start.line - 1]!)![0];
  const fits = lines.length === 1 || is(statement.parent, "BlockStatement", "Program", "SwitchCase");
  return (fixer) => [
    ...[...namings.values()].flatMap((naming) => naming!.declare?.(fixer) ?? []),
    fits
      ? fixer.replaceText(expression, lines.join(`;\n${indent}`))
      : fixer.replaceText(statement, `{ ${lines.join("; ")}; }`),
  ];
}

/** The expression that a statement runs first. */
function headOf(node: Node | null | undefined): Node | undefined {
  if (is(node, "ExpressionStatement")) return headOf(node.expression);
  if (is(node, "ReturnStatement")) return headOf(node.argument);
  if (is(node, "VariableDeclaration")) return headOf(node.declarations[0].init);
  if (is(node, "CallExpression")) return headOf(receiverOf(node));
  return node ?? undefined;
}

/** Moves a call into the next statement, if that starts from the same referrer. */
export function chainFix(source: Source, call: Call, start: Node): TSESLint.ReportFixFunction | undefined {
  const statement = call.parent;
  if (!is(statement, "ExpressionStatement") || !is(start, "Identifier")) return undefined;
  const { parent } = statement;
  const siblings: readonly Node[] = is(parent, "BlockStatement", "Program") ? parent.body : [];
  const next = siblings[siblings.indexOf(statement) + 1];
  const head = headOf(next);
  if (!next || !is(head, "Identifier") || head.name !== start.name) return undefined;
  const end = source.getCommentsAfter(statement)[0] ?? next;
  return (fixer) => [
    fixer.removeRange([statement.range[0], end.range[0]]),
    fixer.replaceText(head, source.getText(call)),
  ];
}
