import { array, memoryOver, ptrTo, struct, u8, u16, uninit } from "maybe-uninit";
import { expect, test } from "vitest";
import { refusal } from "../support/refusal.js";

const SIZE = 2 ** 17;
const Bytes = array(u8, SIZE);
const Padded = struct({ a: u8, b: u16 });

test.each([
  ["take", (place) => place.take(1001)],
  ["a raw copy", (place) => ptrTo(uninit(u8)).copyTo(ptrTo(place.at(1001)), 1)],
  ["a write with padding", (place) => ptrTo(place).cast(Padded).add(250).write({ a: 1, b: 2 })],
  ["a fill with padding", (_, memory) => memory.unsafeLoad(array(Padded, 50), 1000).fill(() => ({ a: 1, b: 2 }))],
  ["reuse", (_, memory) => memory.uninit(u8, 1001)],
])("a long run that was checked is checked again after %s", (_, unwrite) => {
  const memory = memoryOver(new ArrayBuffer(SIZE));
  const place = memory.uninit(Bytes, 0).write(new Uint8Array(SIZE));
  expect(place.bytes()).toHaveLength(SIZE);
  unwrite(place, memory);
  expect(refusal(() => place.bytes())).toMatchObject({ kind: "uninit-read", path: "1001" });
});

test("a run says nothing of the bytes beside it", () => {
  const place = uninit(array(Bytes, 3)).write(1, new Uint8Array(SIZE));
  expect(place.transpose().map((part) => part.isInit())).toEqual([false, true, false]);
});
