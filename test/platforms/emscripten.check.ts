// What differs among the builds of a current Emscripten.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cstring, i32 } from "maybe-uninit";
import { func, ref, wasmLibrary } from "maybe-uninit/ffi";
import { expect, test } from "vitest";
import { recipe } from "../oracle/calls/recipes.js";
import { run } from "../oracle/compilers.js";
import { ROOT } from "../support/examples.js";
import { refusal } from "../support/refusal.js";
import { testPlatform } from "./every-platform.js";
import { installed, x64 } from "./machines.js";
import { projectWith } from "./project.js";
import { emcc, EMCC_FLAGS, emscripten, exportsOf, withEmscripten } from "./toolchains.js";

const project = projectWith("random", "suite", "threads", "suspending");

testPlatform(emscripten("-O0"), project);
testPlatform(emscripten("-O3"), project);

const SOURCE = `
#include <stdint.h>
#include <string.h>
int length_of(const char *text) { return strlen(text); }
int crash(int n) { volatile char frame[1024]; frame[n] = 1; if (frame[n]) __builtin_trap(); return frame[0]; }
int apply(int (*f)(int)) { return f(7); }
int depth(void) { volatile char here = 0; return (intptr_t)&here; }`;
const FUNCTIONS = {
  length_of: func([ref(cstring())], i32),
  crash: func([i32], i32),
  depth: func([], i32),
  apply: func([func([i32], i32)], i32),
};

async function moduleWith(name: string, ...flags: string[]) {
  const file = join(project, `${name}.mjs`);
  emcc(SOURCE, file, flags);
  return (await import(file)).default();
}

test("the manual's recipe runs, and has the flags of the other tests", () => {
  const { script, program, promised, printedBy } = recipe("With Emscripten");
  withEmscripten(["sh", "-ec", script]);
  expect(printedBy(program)).toBe(promised);
  expect(readFileSync(join(ROOT, "docs/calling-c.md"), "utf8")).toContain(EMCC_FLAGS.join(" "));
});

test("an unoptimized build allocates, with HEAPU8 alone and with its allocator passed in", async () => {
  const module = await moduleWith("heap", exportsOf(SOURCE), "-sEXPORTED_RUNTIME_METHODS=HEAPU8");
  for (const options of [undefined, { alloc: module._malloc, free: module._free }])
    expect(wasmLibrary(module, options).bind(FUNCTIONS).length_of("x".repeat(100_000))).toBe(100_000);
});

test("addFunction serves for callbacks in place of the table", async () => {
  const module = await moduleWith(
    "add",
    exportsOf(SOURCE),
    "-sALLOW_TABLE_GROWTH",
    "-sEXPORTED_RUNTIME_METHODS=addFunction",
  );
  expect(
    wasmLibrary(module)
      .bind(FUNCTIONS)
      .apply((n) => n + 1),
  ).toBe(8);
});

test("a build that exports nothing of Emscripten's own is recognised, and the error names its flag", async () => {
  const module = await moduleWith("bare", "-O3", "-sEXPORTED_FUNCTIONS=_length_of,_depth");
  // Later releases lack it.
  delete module.calledRun;
  const c = wasmLibrary(module).bind(FUNCTIONS);
  expect(c.depth()).toBeGreaterThan(0);
  expect(refusal(() => c.length_of("text")).message).toContain("-sEXPORTED_RUNTIME_METHODS=wasmMemory");
});

test.each(["-O0", "-O3"])("the stack is put back after a trap, with %s", async (level) => {
  const c = wasmLibrary(await moduleWith(`stack${level}`, level, exportsOf(SOURCE), ...EMCC_FLAGS)).bind(FUNCTIONS);
  const before = c.depth();
  expect(() => c.crash(1)).toThrow(WebAssembly.RuntimeError);
  expect(c.depth()).toBe(before);
});

// It waits in a loop, since Emscripten's own code on this thread would bring HEAPU8 up to date.
const THREADS = `
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
static _Atomic int grown;
static void *grow(void *unused) { static void *volatile kept; kept = malloc(32 << 20); kept = malloc(4 << 20); free(kept); grown = 1; return 0; }
int grow_elsewhere(void) { pthread_t thread; pthread_create(&thread, 0, grow, 0); while (!grown); return grown; }
int length_of(const char *text) { return strlen(text); }`;

test.each([
  ["wasmMemory", "5 1 1048576"],
  ["HEAPU8", "another thread grew its memory; build it with -sEXPORTED_RUNTIME_METHODS=wasmMemory"],
])("after another thread has grown the memory, with %s", (exported, printed) => {
  const file = join(project, `threads-${exported}.mjs`);
  const flags = ["-O1", "-pthread", "-sPTHREAD_POOL_SIZE=1", "-sALLOW_MEMORY_GROWTH", exportsOf(THREADS)];
  emcc(THREADS, file, [...flags, `-sEXPORTED_RUNTIME_METHODS=${exported}`]);
  expect(x64.node(project, ["threads.js", file])).toContain(printed);
});

// After its sleep, it overwrites the stack below its own variables.
const SLEEPING = `
#include <emscripten.h>
#include <stdint.h>
#include <string.h>
__attribute__((noinline)) static void scribble(void) { volatile char frame[512]; for (int at = 0; at < 512; at++) frame[at] = 0; }
int64_t slow(const char *text, int milliseconds, int (*change)(int), int *length) {
  char copy[64], *volatile mine = strcpy(copy, text);
  if (milliseconds) emscripten_sleep(milliseconds);
  scribble();
  *length = strlen(text);
  return change(strlen(mine));
}`;

test.each([
  ["Asyncify", "-O0", ["-sASYNCIFY"]],
  ["Asyncify", "-O3", ["-sASYNCIFY"]],
  ["JSPI", "-O0", ["-sJSPI", "-sJSPI_EXPORTS=slow"]],
  ["JSPI", "-O3", ["-sJSPI", "-sJSPI_EXPORTS=slow"]],
])("calls that suspend by %s, with %s, keep their own variables", (way, level, flags) => {
  const file = join(project, `${way}${level}.mjs`);
  const usual = EMCC_FLAGS.map((flag) => (way === "Asyncify" ? flag.replace("wasmMemory", "$&,Asyncify") : flag));
  emcc(SLEEPING, file, [level, ...flags, ...usual, exportsOf(SLEEPING)]);
  // Emscripten's own Node, which has JSPI.
  const printed = run(join(installed("emscripten"), "bin/node"), [join(project, "suspending.js"), file]);
  expect(JSON.parse(printed)).toEqual(["30,3", "50,5", "from the callback", "10,1", "20,2"]);
});
