import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { type BuildOptions, buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";

const bundle = (contents: string, options?: BuildOptions) =>
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    minify: true,
    write: false,
    platform: "browser",
    format: "iife",
    ...options,
  }).outputFiles[0].text;

function run(code: string) {
  const host = { result: undefined };
  runInNewContext(code, host);
  return JSON.stringify(host.result);
}

// Any custom condition takes away esbuild's `module`, and so does the neutral platform.
const BROWSER_SETTINGS: BuildOptions[] = [
  {},
  { conditions: ["development"] },
  { conditions: ["workerd", "worker", "browser"] },
  { conditions: [] },
  { platform: "neutral" },
  { platform: "neutral", mainFields: ["main"] },
];
const NODE_SETTINGS: BuildOptions[] = [{ platform: "node" }, { platform: "node", conditions: ["development"] }];

test.each(BROWSER_SETTINGS)(
  "with %j, a bundle that uses one struct is at most 13.5 kB, and needs nothing of Node",
  (options) => {
    const program = `import { f32, struct, u8, uninit } from "maybe-uninit";
    result = uninit(struct({ x: f32, tag: u8 })).write("x", 1).write("tag", 2).assumeInit();`;
    const code = bundle(program, options);
    expect(run(code)).toBe('{"x":1,"tag":2}');
    expect(gzipSync(code).length).toBeLessThanOrEqual(13_500);
  },
);

test.each([...BROWSER_SETTINGS, ...NODE_SETTINGS])("with %j, import and require bundle one copy", (options) => {
  const code = bundle(
    `import { u8 } from "maybe-uninit"; result = require("maybe-uninit").init(u8, 7).read();`,
    options,
  );
  expect(run(code)).toBe("7");
  expect(code.match(/never has no values/g)).toHaveLength(1);
});

test.each([...BROWSER_SETTINGS, ...NODE_SETTINGS])("with %j, the calls bundle that copy too", (options) => {
  const code = bundle(
    `import { u8 } from "maybe-uninit"; import { func } from "maybe-uninit/ffi";
    result = require("maybe-uninit/ffi").wasmLibrary({ next: (n) => n + 1 }).bind({ next: func([u8], u8) }).next(6);`,
    options,
  );
  expect(run(code)).toBe("7");
  expect(code.match(/maybe-uninit\.MemoryError/g)).toHaveLength(1);
});

test("a bundle of the whole core holds no code of the calls", () => {
  const holdsCalls = (entry: string) =>
    bundle(`import * as all from "${entry}"; result = all;`).includes("variadicFrom");
  expect(["maybe-uninit", "maybe-uninit/ffi"].map(holdsCalls)).toEqual([false, true]);
});

test("a CommonJS loader that resolves as a browser does, such as Jest's jsdom, gets the CommonJS build", () => {
  const require = createRequire(import.meta.url);
  const { exports } = require("maybe-uninit/package.json");
  expect(require(join(ROOT, exports["."].require.default))).toBe(require("maybe-uninit"));
  expect(require(join(ROOT, exports["./ffi"].require.default))).toBe(require("maybe-uninit/ffi"));
});
