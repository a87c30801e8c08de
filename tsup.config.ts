import { defineConfig } from "tsup";

// Separate builds, so that the core shares no chunk with the plugin or the command.
export default defineConfig([
  {
    entry: ["src/index.ts"],
    format: ["esm", "cjs"],
    target: "es2022",
    // tsup's declaration build sets `baseUrl`, which TypeScript 6 deprecates.
    dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
    // The builds run at once, so this one must spare the others' files.
    clean: ["!eslint.cjs", "!cli.js"],
    silent: true,
  },
  {
    entry: { eslint: "src/eslint/index.ts" },
    format: "cjs",
    target: "es2022",
    // `require` gives the plugin itself, and not an object with a `default`.
    footer: { js: "module.exports = module.exports.default;" },
    silent: true,
  },
  {
    entry: { cli: "src/cli/main.ts" },
    format: "esm",
    target: "es2022",
    // The command imports the package by its name, as a user does, and so runs the one copy of the core.
    external: ["maybe-uninit"],
    silent: true,
  },
]);
