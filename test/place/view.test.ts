import { aligned, array, bigEndian, f32, i32, init, reserved, struct, tuple, u8, zeroed } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf } from "../support/refusal.js";

const Vertex = struct({ position: array(f32, 2), colour: tuple(f32, f32) });

test("records and nested arrays of one number type have a view, over the same bytes", () => {
  const place = init(array(Vertex, 1), [{ position: [1, 2], colour: [3, 4] }]);
  expect(place.view()).toEqual(Float32Array.of(1, 2, 3, 4));
  place.at(0).view()[3] = 9;
  expect(place.read("0.colour")).toEqual([3, 9]);
});

test.each([
  ["two types", struct({ a: f32, b: i32 })],
  ["padding between elements", array(aligned(array(f32, 3), 16), 2)],
  ["padding at the end", struct({ a: f32 }, { align: 8 })],
  ["a reserved field", struct({ a: u8, gap: reserved(u8) })],
  ["another byte order", bigEndian(Vertex)],
  ["no parts", f32],
])("a layout with %s has none", (_, layout) => expect(kindOf(() => zeroed(layout).view())).toBe("invalid-layout"));
