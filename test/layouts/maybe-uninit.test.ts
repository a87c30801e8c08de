import {
  array,
  bool,
  boxed,
  fromBytes,
  init,
  inspect,
  maybeUninit,
  nonZero,
  option,
  struct,
  tuple,
  u8,
  u16,
  uninit,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { picture } from "../raw/states.js";
import { kindOf } from "../support/refusal.js";

const Pair = struct({ a: u8, b: u8 });
const Holder = struct({ pair: maybeUninit(Pair) });

test("it needs no write, and what is inside does", () => {
  const { pair } = uninit(Holder).assumeInit();
  expect(kindOf(() => pair.unsafeAssumeInit())).toBe("uninit-read");
});

test("at gives the inner place, and a read gives a copy of it", () => {
  const place = uninit(Holder);
  place.at("pair").write("a", 1);
  const copy = place.read("pair").write("b", 2);
  expect([picture(place), picture(copy)]).toEqual(["01 __", "01 02"]);
});

test("a write takes the inner value, which must be valid, or a place of an equal layout", () => {
  expect(picture(uninit(Holder).write("pair", { a: 1, b: 2 }))).toBe("01 02");
  expect(picture(uninit(Holder).write("pair", uninit(struct({ a: u8, b: u8 })).write("b", 2)))).toBe("__ 02");
  expect(kindOf(() => uninit(Holder).write("pair", { a: 256, b: 0 }))).toBe("invalid-value");
  expect(kindOf(() => uninit(Holder).write("pair", uninit(struct({ b: u8, a: u8 }))))).toBe("invalid-value");
});

test("a write of a partial place leaves written what an inner handle knows to be", () => {
  const place = uninit(Holder);
  const inner = place.at("pair").write({ a: 1, b: 2 });
  place.write({ pair: uninit(Pair).write("a", 9) });
  expect(inner.read()).toEqual({ a: 9, b: 2 });
  place.write({ pair: uninit(Pair) });
  expect(inner.read()).toEqual({ a: 9, b: 2 });
});

test("but it keeps no old byte in the padding of what it replaces", () => {
  const Inner = tuple(option(u8), u8);
  const place = init(maybeUninit(Inner), [0xee, 7]).write(uninit(Inner).write(0, null));
  expect(picture(place)).toBe("00 __ 07");
  expect([...place.bytes()]).toEqual([0, 0, 7]);
});

test("it may hold invalid bytes, which inspect shows", () => {
  const place = fromBytes(maybeUninit(bool), Uint8Array.of(7));
  expect(inspect(place)).toMatchObject([{ value: 7, invalid: true }]);
  expect(kindOf(() => place.read().unsafeRead())).toBe("invalid-value");
  expect(zeroed(maybeUninit(nonZero(u8))).isInit()).toBe(true);
});

test("a copy forgets the padding inside", () => {
  expect(picture(zeroed(maybeUninit(array(tuple(u8, u16), 2))).read())).toBe("00 __ 00 00 00 __ 00 00");
});

test("a boxed value inside has one owner as it is borrowed, moved out and written back", () => {
  const dropped = [];
  const Slot = struct({ held: maybeUninit(boxed<string>({ drop: (name) => dropped.push(name) })) });
  const first = init(Slot, { held: "a" });
  expect(first.read("held").unsafeRead()).toBe("a");
  const { held } = first.assumeInit();
  first.drop();
  const second = init(Slot, { held });
  held.drop();
  expect(dropped).toEqual([]);
  second.drop();
  expect(dropped).toEqual(["a"]);
});

test("a refused write leaves a boxed value in the place that it came from", () => {
  const Owned = boxed<string>({ drop() {} });
  const source = init(Owned, "a");
  expect(kindOf(() => init(tuple(maybeUninit(Owned), u8), [source, 256]))).toBe("invalid-value");
  expect(kindOf(() => init(maybeUninit(Owned), "b").write(source))).toBe("leak");
  expect(source.assumeInit()).toBe("a");
});
