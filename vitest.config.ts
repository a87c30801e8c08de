import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    alias: [
      { find: /^maybe-uninit$/, replacement: fileURLToPath(new URL("src/index.ts", import.meta.url)) },
      { find: /^maybe-uninit\/ffi$/, replacement: fileURLToPath(new URL("src/ffi/index.ts", import.meta.url)) },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    // These need compilers or a browser, and have commands of their own.
    exclude: ["test/oracle/**"],
    // Many tests start a compiler. This only ends a hang; no test measures time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
