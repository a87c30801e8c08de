import {
  aligned,
  alignOf,
  array,
  f32,
  init,
  inspect,
  offsetOf,
  sizeOf,
  struct,
  u8,
  u32,
  uninit,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { picture } from "../raw/states.js";
import { kindOf, refusal } from "../support/refusal.js";

const vec3f = aligned(array(f32, 3), 16);

test("the size stays, so the next field may follow at once", () => {
  const Light = struct({ flag: u8, position: vec3f, intensity: f32 });
  expect([sizeOf(vec3f), offsetOf(Light, "position"), offsetOf(Light, "intensity"), sizeOf(Light)]).toEqual([
    12, 16, 28, 32,
  ]);
});

test("alignment never falls", () => {
  expect(alignOf(aligned(u32, 1))).toBe(4);
});

test.each([0, 3, -4, 1.5, NaN, "4", 2 ** 30])("%o is no alignment", (align) => {
  expect(kindOf(() => aligned(u8, align as never))).toBe("invalid-layout");
});

test.each([3, 50, 3000])("in an array of %i the gap is padding, however the elements are written", (length) => {
  const Spread = array(aligned(u8, 4), length);
  const ones = Array(length).fill(1);
  for (const place of [init(Spread, ones), init(Spread, Uint8Array.from(ones)), uninit(Spread).fill(() => 1)]) {
    expect(picture(place)).toBe(ones.map(() => "01 __ __ __").join(" "));
    expect(place.read()).toEqual(ones);
    expect(kindOf(() => (place as never as { view(): void }).view())).toBe("invalid-layout");
  }
});

test("its parts are written one by one, as without it", () => {
  const place = uninit(array(vec3f, 2)).write(0, [1, 2, 3]).write("1.0", 4).write("1.1", 5);
  expect(refusal(() => place.unsafeRead())).toMatchObject({ path: "1.2", range: [24, 28] });
  expect(inspect(place, 11, 13)).toMatchObject([{ path: "0.2", padding: false }, { padding: true }]);
  expect(zeroed(vec3f).view()).toEqual(new Float32Array(3));
});
