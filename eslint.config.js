import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import maybeUninit from "maybe-uninit/eslint";
import tseslint from "typescript-eslint";

/** Each folder imports only from those before it in the list. */
const importsOneWay = (root, folders, barred, ignores = []) =>
  folders.map((folder, index) => ({
    files: [`${root}/${folder}/**`],
    ignores,
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [...folders.slice(index + 1).map((later) => `../${later}/*`), ...barred] },
      ],
    },
  }));

export default defineConfig(
  { ignores: ["**/dist/", "test/**/*.generated.ts"] },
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
    // A package of its own finds this one only once it is installed.
    ignores: ["examples/sqlite-package/**"],
    extends: [maybeUninit.configs.recommended],
    // An empty interface is how a layout gets a name.
    rules: { "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "with-single-extends" }] },
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  // The command writes `@ts-nocheck`, and a test checks these modules without it.
  { files: ["**/*.generated.ts"], rules: { "@typescript-eslint/ban-ts-comment": "off" } },
  ...importsOneWay(
    "src",
    ["memory", "codec", "fast-paths", "layouts", "place", "raw", "arena", "exchange"],
    ["../eslint/*", "../cli/*", "../ffi/*", "node:*"],
  ),
  {
    // Any other import of the core would put a second copy of it in the bundle.
    files: ["src/ffi/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: "^node:|^(\\.\\./)+(memory|codec|fast-paths|layouts|place|raw|arena|exchange|index)\\b" },
          ],
        },
      ],
    },
  },
  // A layout whose value is a place has to name the place's type, and so leads back up.
  ...importsOneWay(
    "types",
    ["arithmetic", "layouts", "calculus", "api", "ffi"],
    ["../../src/*"],
    ["types/layouts/place-layouts.ts", "types/layouts/pointer.ts", "types/layouts/void-pointer.ts"],
  ),
);
