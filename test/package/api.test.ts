// What has been released keeps working. A change to public-api.txt that is no addition is a break.
import * as library from "maybe-uninit";
import * as ffi from "maybe-uninit/ffi";
import ts from "typescript";
import { expect, test } from "vitest";
import { ENTRY_POINTS, exportsOf, membersOf } from "./exported.js";

const printer = ts.createPrinter({ removeComments: true });
const print = (node: ts.Node) =>
  printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, " ");

function describeExport({ name, target }) {
  const [first] = target.declarations;
  if (!ts.isInterfaceDeclaration(first) && !ts.isClassDeclaration(first))
    return target.declarations.map((node) => `${name}: ${print(node)}`);
  return [
    `${name}${first.typeParameters ? `<${first.typeParameters.map(print).join(", ")}>` : ""}`,
    ...membersOf(target).map((node) => `  ${print(node)}`),
  ];
}

test("the public API is the one on record", async () => {
  const lines = Object.entries({ "maybe-uninit": library, "maybe-uninit/ffi": ffi }).flatMap(([entry, values]) => [
    `run-time exports of ${entry}: ${Object.keys(values).sort().join(", ")}`,
    ...exportsOf(entry).flatMap(describeExport),
    "",
  ]);
  await expect(lines.join("\n")).toMatchFileSnapshot("public-api.txt");
});

test("no declaration mentions any", () => {
  const found = [];
  const visit = (node: ts.Node) =>
    void (node.kind === ts.SyntaxKind.AnyKeyword ? found.push(print(node.parent)) : ts.forEachChild(node, visit));
  const declarations = ENTRY_POINTS.flatMap(exportsOf).flatMap(({ target }) => target.declarations);
  new Set(declarations.map((node) => node.getSourceFile())).forEach(visit);
  expect(found).toEqual([]);
});
