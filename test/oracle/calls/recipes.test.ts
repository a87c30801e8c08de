// The recipes for Debian's compilers. test/platforms runs the one for a later Emscripten.
import { expect, test } from "vitest";
import { run } from "../compilers.js";
import { recipe } from "./recipes.js";

test.each(["With clang", "With Emscripten 3.1.6"])("%s", (heading) => {
  const { script, program, promised, printedBy } = recipe(heading);
  run("sh", ["-ec", script]);
  expect(printedBy(program)).toBe(promised);
  if (heading === "With clang") return;
  expect(() => printedBy(program.replace("wasmBinary:", "unused:"))).toThrow("Failed to parse URL");
});
