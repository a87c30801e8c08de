// The edit loop: the run-time tests, straight from the source. They start no compiler and need no build.
import { configDefaults, defineConfig, mergeConfig } from "vitest/config";
import whole from "./vitest.config.js";

const config = mergeConfig(whole, defineConfig({ test: { isolate: false, maxWorkers: "100%" } }));
config.test.include = ["test/{memory,fast-paths,layouts,laws,place,raw,arena,ffi}/**/*.test.ts"];
config.test.exclude = [...configDefaults.exclude, "**/*.slow.test.ts"];

export default config;
