import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";

const bundle = (contents: string) =>
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    minify: true,
    write: false,
    platform: "browser",
    format: "iife",
  }).outputFiles[0].text;

function run(code: string) {
  const host = { result: undefined };
  runInNewContext(code, host);
  return JSON.stringify(host.result);
}

test("a bundle that uses one struct is at most 10 kB, and needs nothing of Node", () => {
  const code = bundle(`import { f32, struct, u8, uninit } from "maybe-uninit";
    result = uninit(struct({ x: f32, tag: u8 })).write("x", 1).write("tag", 2).assumeInit();`);
  expect(run(code)).toBe('{"x":1,"tag":2}');
  expect(gzipSync(code).length).toBeLessThanOrEqual(10_000);
});

test("a bundle that both imports and requires the package holds one copy", () => {
  const code = bundle(`import { u8 } from "maybe-uninit"; result = require("maybe-uninit").init(u8, 7).read();`);
  expect(run(code)).toBe("7");
});
