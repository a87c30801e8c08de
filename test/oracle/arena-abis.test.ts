import { aarch64, alignOf, i686, sizeOf, u8, wasm32, wasm64, win64, x86_64 } from "maybe-uninit";
import { expect, test } from "vitest";
import { tryRun } from "./compilers.js";

test.each([
  ["wasm32", wasm32],
  ["wasm64", wasm64],
  ["aarch64-linux-gnu", aarch64],
  ["arm64-apple-macos", aarch64],
  ["aarch64-pc-windows-msvc", win64],
  ["x86_64-linux-gnu", x86_64],
  ["i686-linux-gnu", i686],
])("clang agrees with the ABI for %s", (target, abi) => {
  const layouts = {
    "char *": abi.pointer(u8),
    __SIZE_TYPE__: abi.usize,
    long: abi.long,
    "long long": abi.i64,
    double: abi.f64,
  };
  const source = Object.entries(layouts).map(
    ([type, layout]) =>
      `_Static_assert(sizeof(${type}) == ${sizeOf(layout)} && _Alignof(${type}) == ${alignOf(layout)}, "${type}");`,
  );
  const flags = [`--target=${target}`, "-fsyntax-only", "-x", "c", "-"];
  expect(tryRun("clang", flags, source.join("\n"))).toMatchObject({ status: 0, stderr: "" });
});
