import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

// These tests run gcc, clang, rustc and other tools. A missing one fails them, so that CI cannot pass by skipping.
export default defineConfig({
  ...base,
  root: fileURLToPath(new URL("../../", import.meta.url)),
  test: { ...base.test, include: ["test/oracle/**/*.test.ts"], exclude: [] },
});
