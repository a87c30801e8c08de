// The rules for machines that no test can run. test/platforms has compilers judge the others.
import { array, f32, f64, i32, struct } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { type Aggregate, machineTypeOf } from "../../src/ffi/machine.js";
import { arrangeCall } from "../../src/ffi/native/arm64.js";
import { passingOf } from "../../src/ffi/native/conventions.js";
import { anyCodecOf } from "../../src/internals.js";
import { refusal } from "../support/refusal.js";

const typeOf = (layout) => machineTypeOf(anyCodecOf(layout), "");

test.each([
  ["x64", "linux", true],
  ["x64", "darwin", true],
  ["x64", "win32", false],
  ["arm64", "linux", false],
  ["riscv64", "linux", true],
])("whether %s %s refuses a misaligned struct: %s", (arch, platform, isRefused) => {
  const Packed = struct({ tag: array(f32, 1), value: f64 }, { packed: 1 });
  expect("refused" in passingOf(typeOf(Packed) as Aggregate, { arch, platform })).toBe(isRefused);
});

describe("on 64-bit ARM", () => {
  const floats = (float, length) => struct({ values: array(float, length) });
  const [Rect, Color, Pair] = [floats(f64, 4), floats(f32, 3), struct({ a: i32, b: i32 })];

  function arranged(platform, layouts, variadicFrom = Infinity) {
    const parts = layouts.map(typeOf).map((type, index) => ({
      type,
      index,
      members: typeof type === "string" ? undefined : passingOf(type, { arch: "arm64", platform }).members,
    }));
    return arrangeCall(parts, variadicFrom, platform, "f").map(({ index }) => index);
  }

  test.each(["linux", "darwin", "win32"])("%s gets a struct of doubles in slots, after fillers", (platform) => {
    expect(arranged(platform, [f64, Rect, Rect, i32])).toEqual([0, 1, 2, 2, 2, 2, 2, 2, 2, 3]);
  });

  test.each([
    ["darwin", [i32, i32, Pair], 1, "f.2"],
    ["darwin", [Rect, Rect, Color], Infinity, "f.2"],
    ["win32", [f64, i32], 1, "f.0"],
    ["win32", [Rect, i32], 1, "f.0"],
    ["win32", [i32, Pair], 1, "f.1"],
  ])("%s refuses what Linux passes (%#)", (platform, layouts, variadicFrom, path) => {
    expect(refusal(() => arranged(platform, layouts, variadicFrom))).toMatchObject({ kind: "invalid-layout", path });
    expect(new Set(arranged("linux", layouts, variadicFrom)).size).toBe(layouts.length);
  });

  test.each(["darwin", "win32"])("%s passes a double among variable arguments", (platform) => {
    expect(arranged(platform, [i32, f64], 1)).toEqual([0, 1]);
  });
});
