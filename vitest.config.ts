import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** These take long, mostly in a compiler. */
const LONG = /\/(types|package)\/|\.slow\.test|package\.test/;

/** Starts the long files first, so that no core is left to finish one alone. */
class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => (LONG.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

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
    // The default leaves a core idle.
    maxWorkers: "100%",
    // Files share a worker, and with it one loaded and warmed-up TypeScript. A test restores what it stubs or configures.
    isolate: false,
    sequence: { sequencer: LongFirst },
    // Many tests start a compiler. This only ends a hang; no test measures time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
