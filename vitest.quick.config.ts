// The edit loop: the run-time tests, straight from the source. They start no compiler and need no build.
import { configDefaults, defineConfig } from "vitest/config";
import whole from "./vitest.config.js";

export default defineConfig({
  ...whole,
  test: {
    ...whole.test,
    include: ["test/{memory,fast-paths,layouts,laws,place,raw,arena,ffi}/**/*.test.ts"],
    exclude: [...configDefaults.exclude, "**/*.slow.test.ts"],
  },
});
