// Turns an emitted module into the body of a function. CommonJS would do, but it takes the names `exports` and `require`.
//
//   import { a as b } from "m"   const { a: b } = __import("m"), before all else
//   import("m")                  (async (name) => __import(name))("m")
//   export const a = 1           const a = 1
import ts from "typescript";
import { IMPORT } from "../protocol.js";

const { factory, SyntaxKind } = ts;

const load = (specifier: ts.Expression) =>
  factory.createCallExpression(factory.createIdentifier(IMPORT), undefined, [specifier]);

function declarationsOf({ importClause, moduleSpecifier }: ts.ImportDeclaration): ts.Statement {
  const { name, namedBindings: bindings } = importClause ?? {};
  const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  const pattern = factory.createObjectBindingPattern([
    ...(name ? [factory.createBindingElement(undefined, "default", name)] : []),
    ...named.map(({ propertyName, name }) => factory.createBindingElement(undefined, propertyName, name)),
  ]);
  const targets = bindings && ts.isNamespaceImport(bindings) ? [pattern, bindings.name] : [pattern];
  const declarations = targets.map((target) =>
    factory.createVariableDeclaration(target, undefined, undefined, load(moduleSpecifier)),
  );
  const list = factory.createVariableDeclarationList(declarations, ts.NodeFlags.Const);
  return ts.setSourceMapRange(factory.createVariableStatement(undefined, list), moduleSpecifier);
}

function loadLater(specifier: ts.Expression): ts.Expression {
  const loader = factory.createArrowFunction(
    [factory.createModifier(SyntaxKind.AsyncKeyword)],
    undefined,
    [factory.createParameterDeclaration(undefined, undefined, "name")],
    undefined,
    undefined,
    load(factory.createIdentifier("name")),
  );
  return factory.createCallExpression(loader, undefined, [specifier]);
}

export const asFunctionBody: ts.TransformerFactory<ts.SourceFile> = (context) => {
  function visit(node: ts.Node): ts.Node | undefined {
    if (node.kind === SyntaxKind.ExportKeyword || node.kind === SyntaxKind.DefaultKeyword) return undefined;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return undefined;
    // A default export may lack a name, and nothing can then refer to it.
    if ((ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) && !node.name) return undefined;
    const visited = ts.visitEachChild(node, visit, context);
    if (ts.isExportAssignment(visited)) return factory.createExpressionStatement(visited.expression);
    const isImport = ts.isCallExpression(visited) && visited.expression.kind === SyntaxKind.ImportKeyword;
    return isImport ? loadLater(visited.arguments[0] ?? factory.createVoidZero()) : visited;
  }
  return (root) => {
    const imports = root.statements.filter(ts.isImportDeclaration).map(declarationsOf);
    return factory.updateSourceFile(root, [...imports, ...ts.visitEachChild(root, visit, context).statements]);
  };
};
