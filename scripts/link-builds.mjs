// Writes the entry points. Each names its part of a bundle, so that `import`, `require` and `maybe-uninit/ffi` meet in
// one copy of the run time and of the declarations, and a layout, a place or an error from one is good in the others.
import { copyFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const dist = new URL("../dist/", import.meta.url);
const write = (name, text) => writeFile(new URL(name, dist), `${text}\n`);

const sources = { index: "../src/index.ts", ffi: "../src/ffi/index.ts" };
const pathOf = (entry) => fileURLToPath(new URL(sources[entry], import.meta.url));
const program = ts.createProgram(Object.keys(sources).map(pathOf), {
  module: ts.ModuleKind.NodeNext,
  noLib: true,
  types: [],
});
const checker = program.getTypeChecker();

for (const entry of Object.keys(sources)) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))));
  const isValue = (symbol) =>
    checker.getAliasedSymbol(symbol).flags & ts.SymbolFlags.Value &&
    !symbol.declarations.some(ts.isTypeOnlyExportDeclaration);
  const values = exported.filter(isValue).map(({ name }) => name);
  const all = exported.map((symbol) => (isValue(symbol) ? symbol.name : `type ${symbol.name}`));

  await write(`${entry}.d.cts`, `export { ${all.join(", ")} } from "./declarations.cjs";`);
  await write(`${entry}.d.ts`, `export * from "./${entry}.cjs";`);
  await write(
    `${entry}-node.js`,
    `import built from "./${entry}.cjs";\n\nexport const { ${values.join(", ")} } = built;`,
  );
  // Where neither `module` nor `node` is a condition, `import` gives the ESM build, and so must a bundler's `require`.
  // Jest's jsdom resolves by the same conditions but can load no ESM, and only such a loader has `module.require`.
  await write(
    `${entry}-require.cjs`,
    `// The other name keeps a bundler from following the first call.
const loader = module;
module.exports = loader.require ? loader.require("./${entry}.cjs") : require("./${entry}.js");`,
  );
  if (entry !== "index") continue;
  await write("index.js", `export { ${values.join(", ")} } from "./core.js";`);
  await write(
    "index.cjs",
    `"use strict";
const core = require("./core.cjs");

Object.defineProperty(exports, "__esModule", { value: true });
${values.map((name) => `exports.${name} = core.${name};`).join("\n")}`,
  );
}

await copyFile(new URL("../src/eslint/plugin.d.cts", import.meta.url), new URL("eslint.d.cts", dist));
// ESLint refuses two different objects under one plugin name.
for (const name of ["eslint.js", "eslint.d.ts"])
  await write(name, 'import plugin from "./eslint.cjs";\n\nexport default plugin;');
