// Random one-line programs with objects of C. Whatever compiles must run, and whatever plainly runs must compile.
// PROGRAMS, COMPILER and SEED ask for a longer search, as in abstractions.test.ts.
import { transformSync } from "esbuild";
import * as m from "maybe-uninit";
import * as ffi from "maybe-uninit/ffi";
import { expect, test } from "vitest";
import { ROOT } from "../../support/examples.js";
import { seeded } from "../../support/random.js";
import { compileBatch } from "./batch.js";
import { type Probe, randomProbe, SCENE } from "./object-probes.js";

const { PROGRAMS, COMPILER, SEED } = process.env;
const isSearch = Boolean(PROGRAMS ?? COMPILER ?? SEED);
const IMPORTS = `import * as m from "maybe-uninit"; import * as ffi from "maybe-uninit/ffi";
  declare const lib: ffi.Library<number>; declare function flip(): boolean;`.replace("\n", "");
const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/** `either` gives NULL if the last flip made its result nullable. */
function libraryWith(lastFlip: () => boolean) {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const table = new WebAssembly.Table({ initial: 1, element: "anyfunc" });
  let top = 0;
  const make = () => (top += 64);
  return ffi.wasmLibrary({
    memory,
    table,
    malloc: make,
    free() {},
    f() {},
    make,
    none: () => 0,
    either: () => (lastFlip() ? 0 : make()),
    fill: (out) => (new DataView(memory.buffer).setUint32(out, make(), true), 0),
    fail: () => 1,
    ask: (callback) => void table.get(callback)(),
    visit: (callback) => void table.get(callback)(make()),
  });
}

/** What a probe throws, for any way that its flips may fall. */
async function errorOf({ code }: Probe): Promise<unknown> {
  const source = transformSync(`${SCENE} { ${code} }`, { loader: "ts" }).code;
  const run = new AsyncFunction("m", "ffi", "lib", "flip", source);
  for (let falls = 0; falls < 2 ** (code.split("flip()").length - 1); falls++) {
    let [flips, last] = [0, false];
    try {
      await run(
        m,
        ffi,
        libraryWith(() => last),
        () => (last = Boolean((falls >> flips++) & 1)),
      );
    } catch (error) {
      return error;
    }
  }
  return undefined;
}

test("the types and the run time agree on objects", { timeout: isSearch ? 0 : undefined }, async () => {
  const random = seeded(Number(SEED ?? 2026));
  const probes = Array.from({ length: Number(PROGRAMS ?? 900) }, () => randomProbe(random));
  const lines = [IMPORTS + SCENE, ...probes.map(({ code }) => `async () => { ${code} };`)];
  const [errors] = await compileBatch([lines.join("\n")], COMPILER ?? "typescript-7", ROOT);
  expect(errors.get(1)).toBe(undefined);

  const disagreements = [];
  const [accepted, caught] = [new Set(), new Set()];
  for (const [index, probe] of probes.entries()) {
    const [compileError, thrown] = [errors.get(index + 2), await errorOf(probe)];
    // No type says whether a declaration is one that can be bound.
    if (thrown instanceof m.MemoryError && thrown.kind === "invalid-layout") continue;
    if (compileError && thrown) caught.add(probe.route);
    else if (!compileError && !thrown) accepted.add(probe.route);
    else if (thrown || probe.isPlain) disagreements.push(`${probe.route}: ${probe.code}\n// ${compileError ?? thrown}`);
  }
  disagreements.sort((a, b) => a.length - b.length);
  if (isSearch) console.log(disagreements.join("\n"));
  expect(disagreements.slice(0, 5)).toEqual([]);
  const routes = [...new Set(probes.map(({ route }) => route))];
  expect(routes.filter((route) => !caught.has(route))).toEqual([]);
  // Nothing is known to suit a declaration that is itself a type parameter.
  expect(routes.filter((route) => !accepted.has(route))).toEqual(["generic declaration"]);
});
