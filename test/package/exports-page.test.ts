import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { pathOf, programOf } from "../support/compile.js";

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

const entryPoints = Object.keys(JSON.parse(read("package.json")).exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => path.replace(".", "maybe-uninit"));

const program = programOf({ main: entryPoints.map((name, index) => `import * as m${index} from "${name}";`).join("") });
const checker = program.getTypeChecker();
const imports = program.getSourceFile(pathOf("main"))!.statements as readonly ts.Node[] as ts.ImportDeclaration[];

/** The types in the namespace of a default export count too. */
const exportsOf = (module: ts.Symbol): string[] =>
  checker
    .getExportsOfModule(module)
    .flatMap((symbol) =>
      symbol.name === "default" ? ["default", ...exportsOf(checker.getAliasedSymbol(symbol))] : symbol.name,
    );

/** The names under a heading, from every column of its tables but the last, which is prose. */
function listedUnder(entryPoint: string): string[] {
  const section = read("docs/exports.md")
    .split(/^## /m)
    .find((text) => text.startsWith(`\`${entryPoint}\``));
  const cells = (section ?? "").split("\n").flatMap((line) => line.split("|").slice(1, -2));
  return cells.flatMap((cell) => [...cell.matchAll(/`(\w+)`/g)].map(([, name]) => name!));
}

test.each(entryPoints)("docs/exports.md lists each export of %s once, and nothing else", (entryPoint) => {
  const { moduleSpecifier } = imports[entryPoints.indexOf(entryPoint)]!;
  expect(listedUnder(entryPoint).sort()).toEqual(exportsOf(checker.getSymbolAtLocation(moduleSpecifier)!).sort());
});
