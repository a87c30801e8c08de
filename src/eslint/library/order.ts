// What runs after what, judged by syntax alone. It reads the compiler's tree, since ESLint has none for
// another file, and tells nodes by their members, since the numbers of their kinds differ between versions.
import type ts from "typescript";

export const holds = (outer: ts.Node, inner: ts.Node): boolean =>
  outer.getSourceFile() === inner.getSourceFile() && outer.pos <= inner.pos && inner.end <= outer.end;

export const isFunctionNode = (node: ts.Node): node is ts.FunctionLikeDeclaration =>
  "parameters" in node && "body" in node;

/** A node and those around it, innermost first. */
export function* ancestry(node: ts.Node): Generator<ts.Node> {
  for (let current = node; current; current = current.parent) yield current;
}

/** The two arms of the `if` or the conditional that a node is an arm of. */
function armsAround(node: ts.Node): ts.Node[] {
  const { thenStatement, elseStatement, whenTrue, whenFalse } = node.parent as Partial<
    Omit<ts.IfStatement, "kind"> & Omit<ts.ConditionalExpression, "kind">
  >;
  const arms = [thenStatement, elseStatement, whenTrue, whenFalse].filter((arm) => !!arm);
  return (arms as ts.Node[]).includes(node) ? arms : [];
}

const isJump = (node: ts.Node | undefined): boolean => /^(return|throw|break|continue)\b/.test(node?.getText() ?? "");

/** Whether `later` can run after `earlier`, with no jump between them and no second turn of a loop. */
export function runsAfter(earlier: ts.Node, later: ts.Node): boolean {
  if (later.getStart() < earlier.end) return false;
  for (const node of ancestry(earlier)) {
    if (holds(node, later)) break;
    const { statements = [] } = node as Partial<ts.Block>;
    if (isJump(node) || isJump(statements.at(-1)) || armsAround(node).some((arm) => holds(arm, later))) return false;
  }
  return true;
}
