import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import maybeUninit from "maybe-uninit/eslint";
import tseslint from "typescript-eslint";

export default defineConfig(
  { ignores: ["**/dist/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "types/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/only-throw-error": [
        "error",
        { allow: [{ from: "file", name: "Fault" }], allowThrowingUnknown: true },
      ],
    },
  },
  {
    // The plugin and the examples both reach the package through `dist`, so build first.
    files: ["examples/**/*.ts"],
    extends: [maybeUninit.configs.recommended],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  {
    // Each layer imports only from those below it.
    files: ["src/memory/**"],
    rules: { "no-restricted-imports": ["error", { patterns: ["../layout/*", "../place/*", "../raw/*", "node:*"] }] },
  },
  {
    files: ["src/layout/**"],
    rules: { "no-restricted-imports": ["error", { patterns: ["../place/*", "../raw/*", "node:*"] }] },
  },
  {
    files: ["src/place/**"],
    rules: { "no-restricted-imports": ["error", { patterns: ["../raw/*", "node:*"] }] },
  },
);
