// What has been released keeps working. A change to public-api.txt that is no addition is a break.
import * as library from "maybe-uninit";
import ts from "typescript";
import { expect, test } from "vitest";
import { pathOf, programOf } from "../support/compile.js";

const program = programOf({ main: 'export * from "maybe-uninit";' });
const checker = program.getTypeChecker();
const exported = checker
  .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf("main"))))
  .map((symbol) => ({
    name: symbol.name,
    target: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  }))
  .sort((a, b) => (a.name < b.name ? -1 : 1));

const printer = ts.createPrinter({ removeComments: true });
const print = (node: ts.Node) =>
  printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, " ");

function describeExport({ name, target }) {
  const [first] = target.declarations;
  if (!ts.isInterfaceDeclaration(first) && !ts.isClassDeclaration(first))
    return target.declarations.map((node) => `${name}: ${print(node)}`);
  // Inherited members count; phantom and private ones are not for users.
  const members = checker
    .getDeclaredTypeOfSymbol(target)
    .getProperties()
    .flatMap((member) => member.declarations ?? [])
    .filter(
      (node) =>
        !ts.isComputedPropertyName(node.name) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private),
    )
    .filter((node) => !program.isSourceFileDefaultLibrary(node.getSourceFile()));
  return [
    `${name}${first.typeParameters ? `<${first.typeParameters.map(print).join(", ")}>` : ""}`,
    ...members.map((node) => `  ${print(node)}`),
  ];
}

test("the public API is the one on record", async () => {
  const values = `run-time exports: ${Object.keys(library).sort().join(", ")}`;
  await expect([values, ...exported.flatMap(describeExport), ""].join("\n")).toMatchFileSnapshot("public-api.txt");
});

test("no declaration mentions any", () => {
  const found = [];
  const visit = (node: ts.Node) =>
    void (node.kind === ts.SyntaxKind.AnyKeyword ? found.push(print(node.parent)) : ts.forEachChild(node, visit));
  visit(exported[0].target.declarations[0].getSourceFile());
  expect(found).toEqual([]);
});
