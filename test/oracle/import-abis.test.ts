// Clang is the one C compiler with all the targets, so it judges the ABIs' own layouts.
import * as library from "maybe-uninit";
import { expect, test } from "vitest";
import { tryRun } from "./compilers.js";

const TRIPLES = {
  wasm32: ["wasm32-wasi"],
  wasm64: ["wasm64"],
  win64: ["x86_64-pc-windows-msvc", "x86_64-w64-mingw32"],
  x86_64: ["x86_64-linux-gnu", "x86_64-apple-darwin"],
  aarch64: ["aarch64-linux-gnu", "arm64-apple-darwin"],
  i686: ["i686-linux-gnu"],
};

const C_TYPES = {
  long: "long",
  ulong: "unsigned long",
  usize: "__SIZE_TYPE__",
  isize: "__PTRDIFF_TYPE__",
  ptr: "void *",
  i64: "long long",
  u64: "unsigned long long",
  f64: "double",
};

function complaints(abi: string, triple: string): string {
  const assertions = Object.entries(C_TYPES).map(([name, type]) => {
    const layout = library[abi][name];
    const offset = library.offsetOf(library.struct({ before: library.u8, value: layout }), "value");
    return `struct ${name}_ { char before; ${type} value; };
      _Static_assert(sizeof(${type}) == ${library.sizeOf(layout)} && __builtin_offsetof(struct ${name}_, value) == ${offset}, "");`;
  });
  return tryRun("clang", [`--target=${triple}`, "-fsyntax-only", "-x", "c", "-"], assertions.join("\n")).stderr;
}

test.each(Object.entries(TRIPLES))("clang agrees with %s", (abi, triples) => {
  for (const triple of triples) expect(complaints(abi, triple)).toBe("");
});

test("clang tells the long of Windows from that of Linux", () => {
  expect(complaints("x86_64", "x86_64-pc-windows-msvc")).toContain("sizeof(long) == 8");
});
