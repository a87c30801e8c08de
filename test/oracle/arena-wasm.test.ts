import { expect, test } from "vitest";
import { runExample } from "../support/examples.js";

test("C in WebAssembly takes a string and a counted array, returns a list, and no block is left", () => {
  expect(runExample("wasm-job").trim().split("\n")).toEqual([
    "größe: 6.5, größe: 3, größe: 1",
    "many: 100000",
    expect.stringMatching(/^out-of-bounds at run\.0\.items .* length, 2, found 3$/),
    "blocks left: 0",
  ]);
});
