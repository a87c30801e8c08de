// Makes `import` and `require` meet in one copy of the run time and one copy of the declarations,
// so that a layout, a place or an error from either is good in the other.
import { copyFile, writeFile } from "node:fs/promises";

const dist = new URL("../dist/", import.meta.url);
const names = Object.keys(await import(new URL("index.js", dist).href));

await writeFile(
  new URL("node.js", dist),
  `import core from "./index.cjs";\n\nexport const { ${names.join(", ")} } = core;\n`,
);
// Where neither `module` nor `node` is a condition, `import` gives the ESM build, and so must a bundler's `require`.
// Jest's jsdom resolves by the same conditions but can load no ESM, and only such a loader has `module.require`.
await writeFile(
  new URL("require.cjs", dist),
  `// The other name keeps a bundler from following the first call.
const loader = module;
module.exports = loader.require ? loader.require("./index.cjs") : require("./index.js");
`,
);
await writeFile(new URL("index.d.ts", dist), 'export * from "./index.cjs";\n');

await copyFile(new URL("../src/eslint/plugin.d.cts", import.meta.url), new URL("eslint.d.cts", dist));
// ESLint refuses two different objects under one plugin name.
for (const name of ["eslint.js", "eslint.d.ts"])
  await writeFile(new URL(name, dist), 'import plugin from "./eslint.cjs";\n\nexport default plugin;\n');
