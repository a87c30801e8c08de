import { defineConfig } from "tsup";

// Two builds, so that the core shares no chunk with the plugin.
export default defineConfig([
  {
    entry: ["src/index.ts"],
    format: ["esm", "cjs"],
    target: "es2022",
    // tsup's declaration build sets `baseUrl`, which TypeScript 6 deprecates.
    dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
    // The builds run at once, so this one must spare the other's file.
    clean: ["!eslint.cjs"],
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
]);
