// What needs a compiled library: its loading, its read-only data, and its stack in WebAssembly.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as m from "maybe-uninit";
import { func, wasmLibrary } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { printedBy } from "../../ffi/in-process.js";
import { ROOT } from "../../support/examples.js";
import { scratchDirectory } from "../compilers.js";
import { buildNative, CLANG_FLAGS, compileEmscripten, compileWasm } from "./build.js";

test("a library stays loaded under a pointer", () => {
  const directory = scratchDirectory();
  buildNative(directory, `const char *version(void) { return "1.2.3"; }`);
  const program = `
    const text = nativeLibrary(koffi, ${JSON.stringify(join(directory, "gcc.so"))})
      .bind({ version: func([], pointer(cstring())) }).version();
    let rounds = 0;
    const timer = setInterval(() => {
      gc();
      if (++rounds === 5) clearInterval(timer), console.log(text.unsafeLoad().read());
    });`;
  expect(printedBy(program)).toBe("1.2.3");
});

test("the bytes of a padded struct in read-only data can be read", () => {
  const source = `static const unsigned char dirty[8] = { 1, 9, 9, 9, 2 }; const void *get(void) { return dirty; }`;
  const { get } = buildNative(scratchDirectory(), source).bind({
    get: func([], m.x86_64.pointer(m.struct({ a: m.u8, gap: m.reserved(m.array(m.u8, 3)), c: m.array(m.u8, 4) }))),
  });
  expect([...get().unsafeLoad().bytes()]).toEqual([1, 0, 0, 0, 2, 0, 0, 0]);
});

describe("after calls that trap", () => {
  const SOURCE = `
    #include <stdint.h>
    int crash(int n) { volatile char frame[1024]; frame[n] = 1; if (frame[n]) __builtin_trap(); return frame[0]; }
    int depth(void) { volatile char here = 0; return (intptr_t)&here; }`;
  const STACK_FLAGS = ["-mmutable-globals", "-Wl,--export=__stack_pointer"];

  /** How far C's stack has moved. */
  function drift(module): number {
    const { crash, depth } = wasmLibrary(module).bind({ crash: func([m.i32], m.i32), depth: func([], m.i32) });
    const before = depth();
    for (let round = 0; round < 16; round++) expect(() => crash(round)).toThrow(WebAssembly.RuntimeError);
    return before - depth();
  }

  test("clang's stack is put back with the manual's flags, and not without", () => {
    expect(readFileSync(join(ROOT, "docs/calling-c.md"), "utf8")).toContain(STACK_FLAGS.join(" "));
    expect(drift(compileWasm(scratchDirectory(), SOURCE, [...CLANG_FLAGS, ...STACK_FLAGS]))).toBe(0);
    expect(drift(compileWasm(scratchDirectory(), SOURCE, CLANG_FLAGS))).toBe(16 * 1024);
  });

  test.each([[["-O0"]], [["-O2", "-sEXPORTED_RUNTIME_METHODS=stackSave,stackRestore"]]])(
    "Emscripten's is put back, with %j",
    async (flags) => {
      const directory = scratchDirectory();
      writeFileSync(join(directory, "stack.c"), SOURCE);
      const module = compileEmscripten(directory, "stack", join(directory, "stack.c"), [
        "-sEXPORTED_FUNCTIONS=_crash,_depth",
        ...flags,
      ]);
      expect(drift(await module)).toBe(0);
    },
  );
});
