// Exports that sleep, under Asyncify and under JSPI.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../oracle/compilers.js";
import { ROOT } from "../support/examples.js";
import { installed } from "./machines.js";
import { projectWith } from "./project.js";
import { emcc, exportsOf } from "./toolchains.js";

const project = projectWith("sleeping");

const SOURCE = `
#include <emscripten.h>
#include <stdint.h>
#include <string.h>
typedef struct { int a, b; } pair;
static int measured;
int answer(int *out) { emscripten_sleep(1); *out = 42; return 5; }
int measure(const char *text, int ms) {
  volatile char frame[256];
  for (int i = 0; i < 256; i++) frame[i] = ms;
  emscripten_sleep(ms);
  emscripten_sleep(1);
  for (int i = 0; i < 256; i++) if (frame[i] != ms) return measured = -1;
  return measured = strlen(text);
}
int last_measured(void) { return measured; }
int64_t doubled(int64_t n) { emscripten_sleep(1); emscripten_sleep(1); return 2 * n; }
pair swapped(pair p) { emscripten_sleep(1); return (pair){ p.b, p.a }; }
int ask(void (*f)(void)) { emscripten_sleep(1); f(); return 1; }
void visit(void (*f)(void)) { volatile char frame[64] = { 0 }; f(); frame[0]; }
int crash(int n) { volatile char frame[1024]; frame[n] = 1; emscripten_sleep(1); if (frame[n]) __builtin_trap(); return frame[0]; }
int depth(void) { volatile char frame[1024]; for (int i = 0; i < 1024; i++) frame[i] = 99; return (intptr_t)frame; }`;

const RUNTIME = "-sEXPORTED_RUNTIME_METHODS=Asyncify";
const flagsWith = (...more: string[]) => [
  exportsOf(SOURCE),
  "-sALLOW_TABLE_GROWTH",
  [RUNTIME, "addFunction", "stackSave", "stackRestore", ...more].join(),
];
const JSPI = ["-sJSPI", "-sJSPI_EXPORTS=answer,measure,doubled,swapped,ask,crash"];

function expectWaiting(node: string, file: string): void {
  expect(JSON.parse(run(node, [join(project, "sleeping.js"), file]))).toEqual({
    waits: [5, 42],
    wide: String(2n ** 41n),
    byValue: { a: 2, b: 1 },
    awake: true,
    together: [3, 1, 2],
    refused: ["invalid-layout at measure: this function sleeps; bind it with lib.bindAsync", 1, 13, 13],
    wokeOnItsText: 4,
    besideASleeper: [true, 3],
    fromACallback: 3,
    callbackError: true,
    trap: ["unreachable", [5, 42]],
    left: [0, 0],
  });
}

test("the manual names the flag", () => {
  expect(readFileSync(join(ROOT, "docs/async.md"), "utf8")).toContain(RUNTIME);
});

test.each(["-O0", "-O3"])("Asyncify, with %s", (level) => {
  const file = join(project, `asyncify${level}.mjs`);
  emcc(SOURCE, file, [level, "-sASYNCIFY", ...flagsWith("wasmMemory")]);
  expectWaiting(process.execPath, file);
});

test.each(["-O0", "-O3"])("JSPI, with %s", (level) => {
  const file = join(project, `jspi${level}.mjs`);
  emcc(SOURCE, file, [level, ...JSPI, ...flagsWith("wasmMemory")]);
  expectWaiting(join(installed("emscripten"), "bin/node"), file);
});

test("Asyncify, with Debian's Emscripten", () => {
  const file = join(project, "debian.cjs");
  const flags = ["-O1", "-sASYNCIFY", "-sWASM_BIGINT", "-sMODULARIZE", "--oformat=js", ...flagsWith()];
  // It optimizes with modules that only Debian's own Node looks for.
  run("env", ["NODE_PATH=/usr/share/nodejs", "emcc", ...flags, "-x", "c", "-", "-o", file], SOURCE);
  expectWaiting(process.execPath, file);
});
