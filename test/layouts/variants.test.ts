import {
  array,
  bool,
  boxed,
  f32,
  fromBytes,
  init,
  inspect,
  never,
  nonZero,
  struct,
  u8,
  u16,
  u32,
  uninit,
  unit,
  variants,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { picture } from "../raw/states.js";
import { kindOf, refusal } from "../support/refusal.js";

const Event = variants(u8, { Quit: unit, Key: u16, Click: struct({ x: u32, down: bool }) });

test("a unit payload may be left out, and reads as undefined", () => {
  expect(init(Event, { tag: "Quit" }).read()).toStrictEqual({ tag: "Quit", value: undefined });
});

test("a shorter variant leaves nothing of a longer one", () => {
  const place = init(Event, { tag: "Click", value: { x: 0xffffffff, down: true } }).write({ tag: "Key", value: 7 });
  expect(picture(place)).toBe("01 __ __ __ 07 00 __ __ __ __ __ __");
  expect([...place.bytes()]).toEqual([1, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0]);
});

test.each([
  [{ tag: "Scroll" }, "tag"],
  [{ tag: "constructor" }, "tag"],
  [{ tag: 1, value: 7 }, "tag"],
  [{ tag: "Key" }, "value"],
  [{ tag: "Quit", value: 1 }, "value"],
  [{ tag: "Click", value: { x: 1, down: 2 } }, "value.down"],
  ["Quit", ""],
])("%o is refused at %j, and changes nothing", (value, path) => {
  const place = init(Event, { tag: "Key", value: 7 });
  expect(refusal(() => place.write(value as never))).toMatchObject({ kind: "invalid-value", path });
  expect(place.read()).toEqual({ tag: "Key", value: 7 });
});

test("a read checks the tag, and then that payload alone", () => {
  const load = (tag: number) => fromBytes(Event, new Uint8Array(12).fill(9).fill(tag, 0, 1));
  expect(picture(load(1))).toBe("01 __ __ __ 09 09 __ __ __ __ __ __");
  expect(refusal(() => load(2))).toMatchObject({ kind: "invalid-value", path: "value.down", range: [8, 9] });
  expect(refusal(() => load(3))).toMatchObject({ kind: "invalid-value", range: [0, 1] });
});

test("each element of an array has the padding of its own variant", () => {
  const Small = variants(u8, { None: unit, Some: u8 });
  expect(picture(fromBytes(array(Small, 3), Uint8Array.of(0, 9, 1, 9, 0, 9)))).toBe("00 __ 01 09 00 __");
});

test("it is one slot, whose zero is the first variant", () => {
  expect(kindOf(() => uninit(Event).write("tag" as never, "Quit" as never))).toBe("out-of-bounds");
  expect(zeroed(Event).read().tag).toBe("Quit");
  expect([nonZero(u8), never].map((first) => zeroed(variants(u8, { first, unit })).isInit())).toEqual([false, false]);
});

test("a boxed payload is moved out or dropped, and never overwritten", () => {
  const dropped = [];
  const Slot = variants(u8, { Empty: unit, Full: boxed<string>({ drop: (name) => dropped.push(name) }) });
  const place = init(Slot, { tag: "Full", value: "a" });
  expect(refusal(() => place.write({ tag: "Empty" }))).toMatchObject({ kind: "leak", path: "value" });
  expect(place.assumeInit().value).toBe("a");
  place.write({ tag: "Full", value: "b" }).drop();
  expect(dropped).toEqual(["b"]);
});

test("inspect names the tag and the live payload", () => {
  const labels = inspect(init(Event, { tag: "Key", value: 7 }), 0, 7).map(({ path, padding }) =>
    padding ? "-" : path,
  );
  expect(labels).toEqual(["tag", "-", "-", "-", "value", "value", "-"]);
});

test("the tag must be an integer with a value for each case", () => {
  const cases = (count: number) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`c${index}`, unit]));
  expect([...init(variants(u8, cases(256)), { tag: "c255" }).bytes()]).toEqual([255]);
  expect(kindOf(() => variants(u8, cases(257)))).toBe("invalid-layout");
  expect(kindOf(() => variants(f32 as never, cases(1)))).toBe("invalid-layout");
  expect(kindOf(() => variants(u8, { b: unit, 0: unit }))).toBe("invalid-layout");
});
