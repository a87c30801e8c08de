// Cases from the test suite of Miri, each named after its file there and given the verdict that Miri gives.
import {
  allocate,
  array,
  bool,
  boxed,
  enumOf,
  f32,
  i8,
  i16,
  i32,
  init,
  maybeUninit,
  never,
  nonZero,
  option,
  ptrTo,
  sizeOf,
  struct,
  transmute,
  tuple,
  u8,
  u16,
  u32,
  u64,
  uninit,
  union,
  unit,
  variants,
  x86_64,
  zeroed,
  arrayVec,
} from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { picture } from "./states.js";

const refused = (action: () => unknown, kind: string, facts = {}) =>
  expect(refusal(action)).toMatchObject({ kind, ...facts });

describe("unwritten bytes", () => {
  test("uninit_byte_read: a vector's spare room holds no values", () => {
    const spare = ptrTo(arrayVec(u8, 10).spare()).cast(u8);
    refused(() => spare.add(5).read(), "uninit-read", { range: [5, 6] });
  });

  test("uninit_integer: an integer in an array needs a write, though any bits would do", () => {
    refused(() => uninit(array(x86_64.usize, 1)).unsafeAssumeInit(), "uninit-read", { path: "0" });
  });

  test("uninit_float: so does a float", () => {
    refused(() => uninit(array(f32, 1)).unsafeAssumeInit(), "uninit-read", { path: "0" });
  });

  test("invalid_int_op: the fault is in assuming, before any use", () => {
    refused(() => uninit(i32).unsafeAssumeInit(), "uninit-read", { range: [0, 4] });
  });

  test("move-uninit-primval: an unwritten maybeUninit moves freely", () => {
    const Holder = struct({ inner: maybeUninit(i32) });
    expect(picture(init(Holder, uninit(Holder).assumeInit()))).toBe("__ __ __ __");
  });

  test("slices: boxes written one by one come out whole, and none is dropped", () => {
    const dropped = [];
    const place = uninit(array(boxed({ drop: (n) => dropped.push(n) }), 3));
    expect(place.write(0, 1).write(1, 2).write(2, 3).assumeInit()).toEqual([1, 2, 3]);
    place.drop();
    expect(dropped).toEqual([]);
  });
});

describe("padding", () => {
  test("padding-struct: a transmute forgets the bytes that become padding", () => {
    const padded = transmute(init(u32, 0), tuple(u8, u16));
    refused(() => ptrTo(padded).cast(u8).add(1).read(), "uninit-read", { range: [1, 2] });
    expect(picture(padded)).toBe("00 __ 00 00");
  });

  test("padding-pair: a typed write forgets the zeros under its padding", () => {
    const Pair = tuple(x86_64.usize, bool);
    const pair = ptrTo(zeroed(Pair));
    expect(pair.cast(u8).add(9).read()).toBe(0);
    pair.write([0n, false]);
    expect(pair.cast(array(u8, 9)).read()).toEqual(Array(9).fill(0));
    refused(() => pair.cast(u8).add(9).read(), "uninit-read", { range: [9, 10] });
  });

  test("enums: a variant's payload keeps its own padding through a copy", () => {
    const Message = variants(u8, { A: unit, B: unit, C: unit, Data: tuple(u64, u64, u64, i16, bool) });
    const value = { tag: "Data", value: [0n, 0n, 0n, 0, false] } as const;
    const copy = ptrTo(uninit(Message));
    copy.write(ptrTo(init(Message, value)).read());
    expect(copy.read()).toEqual(value);
  });
});

describe("unions", () => {
  test("padding-struct-in-union: one field's padding is a hole in another", () => {
    const Overlay = union({ pair: tuple(u16, u32), raw: struct({ bytes: array(u8, 8) }) });
    const place = init(Overlay, { raw: { bytes: new Uint8Array(8) } });
    expect(place.unsafeRead("pair")).toEqual([0, 0]);
    expect(place.unsafeRead("raw.bytes")).toEqual(Array(8).fill(0));
    expect(place.write("pair", [1, 2]).unsafeRead("pair")).toEqual([1, 2]);
    refused(() => place.unsafeRead("raw"), "uninit-read", { path: "raw.bytes.2" });
  });

  test("invalid_bool_uninit: a unit field writes nothing", () => {
    const place = init(union({ nothing: unit, flags: array(bool, 1) }), { nothing: undefined });
    refused(() => place.unsafeRead("flags"), "uninit-read", { path: "flags.0" });
  });

  test("match_binder_checks_validity2: 3 is no bool", () => {
    const place = init(union({ flag: bool, byte: u8 }), { byte: 3 });
    refused(() => place.unsafeRead("flag"), "invalid-value", { message: expect.stringContaining("bytes 03") });
  });

  test("union: the halves of a field change in place", () => {
    const place = init(union({ halves: tuple(u32, u32), whole: u64 }), { halves: [1, 2] });
    ptrTo(place).field("halves.0").write(5);
    ptrTo(place).field("halves.1").write(10);
    expect(place.unsafeRead("halves")).toEqual([5, 10]);
  });

  test("union: a tag beside a union says which field to read", () => {
    const Tagged = struct({ tag: u32, data: union({ int: i32, float: f32 }) });
    const isZero = (data) => {
      const place = init(Tagged, { tag: "int" in data ? 0 : 1, data });
      return place.unsafeRead(place.read("tag") === 0 ? "data.int" : "data.float") === 0;
    };
    expect([{ int: 0 }, { float: 0 }, { int: 1 }, { float: 42 }].map(isZero)).toEqual([true, true, false, false]);
  });

  test("union-overwrite: a write to part of a field leaves the other bytes", () => {
    const place = init(union({ halves: tuple(u16, u16), whole: u32 }), { whole: 0xdeaddead });
    expect(place.write("halves.0", 0xbeef).unsafeRead("whole")).toBe(0xdeadbeef);
  });
});

describe("validity", () => {
  test("invalid_bool: a transmute checks its result, used or not", () => {
    refused(() => transmute(init(u8, 2), bool), "invalid-value", { message: expect.stringContaining("bytes 02") });
  });

  test("invalid_enum_tag: 42 is none of four members", () => {
    const Suit = enumOf(i32, { A: 0, B: 1, C: 2, D: 3 });
    refused(() => transmute(init(i32, 42), Suit), "invalid-value", { message: expect.stringContaining("bytes 2a") });
  });

  test("invalid_enum_op_niche_out_of_range: 12 is neither a bool nor its None", () => {
    const pointer = ptrTo(init(u8, 12)).cast(option(bool));
    refused(() => pointer.read(), "invalid-value", { message: expect.stringContaining("bytes 0c") });
  });

  test("nonzero: 0 is outside the range", () => {
    refused(() => transmute(init(u32, 0), nonZero(u32)), "invalid-value");
  });

  test("uninit_uninhabited_type: never has no value, though it has no byte to leave unwritten", () => {
    refused(() => uninit(never).unsafeAssumeInit(), "invalid-value");
  });

  test("drop_in_place: plain data is dropped without a look at its bytes", () => {
    const byte = init(u8, 13);
    ptrTo(byte).cast(bool).dropInPlace();
    expect(byte.read()).toBe(13);
  });

  test("enums: an empty variant is told from a payload whose values wrap around", () => {
    const Inner = enumOf(u8, { Low: 1, High: 254 });
    const Outer = variants(u8, { First: unit, Second: unit, Carrying: Inner });
    expect(init(Outer, { tag: "Second" }).read().tag).toBe("Second");
    const values = [null, "Low", "High"] as const;
    expect(values.map((value) => init(option(Inner), value).read())).toEqual(values);
  });
});

describe("alignment", () => {
  const has = (needed: number, found: number) => ({
    message: expect.stringMatching(`expected alignment ${needed} .*found ${found};`),
  });

  test("alignment: no offset in a byte array suits a u32", () => {
    const bytes = ptrTo(zeroed(array(u8, 20)));
    for (const offset of [0, 1]) refused(() => bytes.byteAdd(offset).cast(u32).write(42), "misaligned", has(4, 1));
  });

  test("unaligned_ptr1: nor does the start of a u16 array", () => {
    const start = ptrTo(init(array(u16, 3), [2, 3, 4])).cast(u32);
    refused(() => start.read(), "misaligned", has(4, 2));
    expect(start.readUnaligned()).toBe(0x30002);
  });

  test("unaligned_ptr_zst: a read of no bytes still needs its alignment", () => {
    const empty = ptrTo(init(u8, 0)).cast(array(u32, 0));
    refused(() => empty.read(), "misaligned", has(4, 1));
  });

  test("drop_in_place: a drop needs it too, and then runs no hook", () => {
    const dropped = [];
    const pointer = allocate(16, 8).ptr(boxed({ drop: (name) => dropped.push(name) }), 1);
    pointer.writeUnaligned("odd");
    refused(() => pointer.dropInPlace(), "misaligned", has(8, 1));
    expect(dropped).toEqual([]);
  });

  test("intptrcast_alignment_check: the real address earns nothing", () => {
    const place = zeroed(array(u8, 3));
    const toEven = place.bytes().byteOffset % 2;
    refused(() => ptrTo(place).byteAdd(toEven).cast(u16).write(2), "misaligned", has(2, 1));
  });

  test("issue-3200-packed-field-offset: a packed field is read unaligned", () => {
    const Packed = struct({ head: u8, tail: array(u32, 4) }, { packed: true });
    const first = ptrTo(init(Packed, { head: 0, tail: [1, 2, 3, 4] })).field("tail.0");
    expect([sizeOf(Packed), first.readUnaligned(), kindOf(() => first.read())]).toEqual([17, 1, "misaligned"]);
  });
});

describe("bounds", () => {
  const pair = () => ptrTo(init(array(u16, 2), [1, 2])).cast(u16);

  // Miri gets to byte 5 with a wrapping offset, which we lack, so there the pointer itself is refused.
  test("out_of_bounds_read: past the end, whatever the alignment", () => {
    refused(() => pair().byteAdd(5).read(), "out-of-bounds");
    refused(() => pair().byteAdd(3).read(), "out-of-bounds", { range: [3, 5] });
  });

  test("out_of_bounds_write: the same for a write", () => {
    refused(() => pair().byteAdd(5).write(0), "out-of-bounds");
    refused(() => pair().byteAdd(3).write(0), "out-of-bounds", { range: [3, 5] });
  });

  test("ptr_offset_out_of_bounds: one past the end, and no further", () => {
    const start = ptrTo(zeroed(array(i8, 4))).cast(i8);
    expect(start.add(4).add(-1).read()).toBe(0);
    refused(() => start.add(5), "out-of-bounds");
  });

  test("zst_local_oob: a unit has no byte to read", () => {
    refused(() => ptrTo(uninit(unit)).cast(i8).read(), "out-of-bounds", { range: [0, 1] });
  });

  test("copy_overflow: a count whose size in bytes would wrap to 0", () => {
    refused(() => ptrTo(init(i32, 1)).copyTo(ptrTo(init(i32, 2)), 2 ** 63), "out-of-bounds");
  });

  test("copy_overlapping: ranges that share one byte", () => {
    const start = ptrTo(zeroed(array(u8, 16))).cast(u8);
    refused(() => start.copyToNonoverlapping(start.add(1), 2), "overlap", { range: [1, 2] });
  });
});

describe("freed memory", () => {
  test("dangling_pointer_deref: a pointer outlives its memory", () => {
    const memory = allocate(4, 4);
    const pointer = memory.ptr(i32);
    pointer.write(42);
    memory.free();
    refused(() => pointer.read(), "use-after-free");
  });

  test("deallocate-twice: the second free is the fault", () => {
    const memory = allocate(1, 1);
    memory.free();
    refused(() => memory.free(), "use-after-free");
  });
});
