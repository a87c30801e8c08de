// Compiles a program so that the tracer (../runner/tracer.ts) sees all that may change bytes:
//
//   place.write("x", 1)   tracer.method(site, place, "write", ["x", 1])
//   uninit(Point)         tracer.call(site, uninit, [Point])
//   view[0] = 1           tracer.after(site, view[0] = 1), and so for calls that cannot be taken apart
//   throw error           throw tracer.raise(site, error)
//   { using p = …; }      { try { using p = …; } finally { tracer.after(site) } }
import ts from "typescript";
import { type Site, TRACER } from "../protocol.js";
import { asFunctionBody } from "./function-body.js";
import { siteDescriber } from "./sites.js";

const { factory, SyntaxKind } = ts;

const isAssignment = ({ operatorToken: { kind } }: ts.BinaryExpression) =>
  kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;

const isUsing = (statement: ts.Statement) =>
  ts.isVariableStatement(statement) && (statement.declarationList.flags & ts.NodeFlags.Using) !== 0;

/** `a[i] = x` is no assignment where it gives a default in a destructuring pattern. */
const isElementStore = (node: ts.Node) =>
  ts.isBinaryExpression(node) &&
  isAssignment(node) &&
  ts.isElementAccessExpression(node.left) &&
  (ts.isExpressionStatement(node.parent) ||
    ts.isArrowFunction(node.parent) ||
    ts.isParenthesizedExpression(node.parent));

/** Wrapping a link in the middle of `a?.b().c` would end the chain's short circuit there. */
const continuesChain = (node: ts.Node) => ts.isOptionalChain(node.parent) && node.parent.expression === node;

function traceCall(call: ts.CallExpression): [hook: string, ...operands: ts.Expression[]] {
  const callee = call.expression;
  const args = factory.createArrayLiteralExpression(call.arguments);
  if (ts.isOptionalChain(call)) return ["after", call];
  if (ts.isIdentifier(callee) && callee.text !== "eval") return ["call", callee, args];
  if (
    ts.isPropertyAccessExpression(callee) &&
    ts.isIdentifier(callee.name) &&
    callee.expression.kind !== SyntaxKind.SuperKeyword
  )
    return ["method", callee.expression, factory.createStringLiteral(callee.name.text), args];
  return ["after", call];
}

function isTraced(node: ts.Node): boolean {
  if (ts.isCallExpression(node)) return node.expression.kind !== SyntaxKind.SuperKeyword && !continuesChain(node);
  if (ts.isBlock(node)) return !ts.isConstructorDeclaration(node.parent) && node.statements.some(isUsing);
  return ts.isThrowStatement(node) || isElementStore(node);
}

function rewrite(node: ts.Node, site: number): ts.Node {
  const hook = (name: string, ...operands: ts.Expression[]) =>
    factory.createCallExpression(
      factory.createPropertyAccessExpression(factory.createIdentifier(TRACER), name),
      undefined,
      [factory.createNumericLiteral(site), ...operands],
    );
  if (ts.isCallExpression(node)) return hook(...traceCall(node));
  if (ts.isThrowStatement(node)) return factory.updateThrowStatement(node, hook("raise", node.expression));
  if (!ts.isBlock(node)) return hook("after", node as ts.Expression);
  const afterwards = factory.createBlock([factory.createExpressionStatement(hook("after"))]);
  return factory.createBlock([factory.createTryStatement(node, undefined, afterwards)]);
}

export function instrument(
  program: ts.Program,
  file: ts.SourceFile,
): { script: string; sourceMap: string; sites: Site[] } {
  // The program is emitted from a second parse. Positions join the two.
  const keyOf = ({ kind, pos, end }: ts.Node) => `${kind} ${pos} ${end}`;
  const describe = siteDescriber(program, file);
  const sites: Site[] = [];
  const siteAt = new Map<string, number>();
  file.forEachChild(function collect(node) {
    if (isTraced(node)) siteAt.set(keyOf(node), sites.push(describe(node)) - 1);
    node.forEachChild(collect);
  });

  const transformer: ts.TransformerFactory<ts.SourceFile> = (context) => {
    function visit(node: ts.Node): ts.Node {
      const visited = ts.visitEachChild(node, visit, context);
      const site = siteAt.get(keyOf(node));
      if (site === undefined) return visited;
      return ts.setSourceMapRange(rewrite(visited, site), { pos: sites[site]!.from, end: node.end });
    }
    return (root) => ts.visitEachChild(root, visit, context);
  };
  const { outputText, sourceMapText } = ts.transpileModule(file.text, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      sourceMap: true,
      moduleDetection: ts.ModuleDetectionKind.Force,
    },
    transformers: { before: [transformer], after: [asFunctionBody] },
  });
  return { script: outputText, sourceMap: sourceMapText!, sites: [...sites, describe(file)] };
}
