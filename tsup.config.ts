import { readFileSync, rmSync } from "node:fs";
import { defineConfig, type Options } from "tsup";

// Here and not by `clean`, since the builds run at once and would remove each other's files.
rmSync("dist", { recursive: true, force: true });

const shared = { target: "es2022", silent: true } satisfies Options;

/** Makes a bundle take the core's internals from the core's bundle. */
const internalsFrom = (core: string): Options => ({
  esbuildPlugins: [
    {
      name: "core",
      setup: (build) => build.onResolve({ filter: /\/internals\.js$/ }, () => ({ path: core, external: true })),
    },
  ],
});

const ffi = (format: "esm" | "cjs", core: string): Options => ({
  ...shared,
  ...internalsFrom(core),
  entry: { ffi: "src/ffi/index.ts" },
  format,
});

const parserLicense = readFileSync("node_modules/jsonc-parser/LICENSE.md", "utf8").replaceAll("\r", "");

// Separate builds, so that the core shares no chunk with the calls, the plugin or the command.
export default defineConfig([
  { ...shared, entry: ["src/core.ts"], format: "esm" },
  // Plain properties in place of getters, which each step of a call into C would pay for.
  { ...shared, entry: ["src/core.ts"], format: "cjs", footer: { js: "module.exports = { ...module.exports };" } },
  ffi("esm", "./core.js"),
  ffi("cjs", "./core.cjs"),
  {
    ...shared,
    entry: ["src/declarations.ts"],
    format: "cjs",
    // tsup's declaration build sets `baseUrl`, which TypeScript 6 deprecates.
    dts: { only: true, compilerOptions: { ignoreDeprecations: "6.0" } },
  },
  {
    ...shared,
    entry: { eslint: "src/eslint/index.ts" },
    format: "cjs",
    // `require` gives the plugin itself, and not an object with a `default`.
    footer: { js: "module.exports = module.exports.default;" },
  },
  {
    ...shared,
    entry: { cli: "src/cli/main.ts" },
    format: "esm",
    // The command imports the package by its name, as a user does, and so runs the one copy of the core.
    external: ["maybe-uninit"],
    // It asks the rules of the calls what they would refuse. In Node, that one copy is the CommonJS build.
    ...internalsFrom("./core.cjs"),
    // Of jsonc-parser's two builds, only the ES module can be bundled.
    esbuildOptions: (options) => void (options.mainFields = ["module", "main"]),
    footer: { js: `/*! Contains jsonc-parser.\n\n${parserLicense}*/` },
  },
]);
