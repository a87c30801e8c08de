import {
  aligned,
  allocate,
  array,
  bool,
  boxed,
  init,
  maybeUninit,
  memoryOver,
  option,
  ptrTo,
  struct,
  tuple,
  u8,
  u16,
  u32,
  u64,
  uninit,
  unit,
  variants,
  zeroed,
} from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { memoryPicture, picture } from "./states.js";

describe("mistakes with a 4,096-byte chunk", () => {
  const Chunk = struct({ buffer: maybeUninit(array(u8, 4080)), length: u16, next: u64 });
  const elements = (layout) => ptrTo(uninit(Chunk).at("buffer")).cast(layout);

  test("a pointer to the first element does not reach the second, and one to the array does", () => {
    const place = init(array(u32, 2), [1, 2]);
    const error = refusal(() => ptrTo(place.at(0)).add(1).read());
    expect(error).toMatchObject({ kind: "out-of-bounds", range: [4, 8] });
    expect(error.message).toContain("reaches only its place");
    expect(kindOf(() => ptrTo(place.at(1)).add(-1))).toBe("out-of-bounds");
    expect(ptrTo(place).cast(u32).add(1).read()).toBe(2);
  });

  test("a byte array is not aligned as a chunk", () => {
    const setLength = (chunk) => chunk.cast(Chunk).field("length").write(0);
    expect(kindOf(() => setLength(ptrTo(uninit(array(u8, 4096)))))).toBe("misaligned");
    const memory = allocate(4096, 8);
    setLength(memory.ptr(u8));
    expect(memory.ptr(u16, 4080).read()).toBe(0);
  });

  test("an element may not need more alignment than the chunk has", () => {
    expect(kindOf(() => elements(aligned(u8, 16)).write(1))).toBe("misaligned");
    const element = elements(aligned(u8, 8));
    element.write(1);
    expect(element.read()).toBe(1);
  });

  test("an element may not be larger than the buffer", () => {
    expect(kindOf(() => elements(array(u8, 4081)).write(new Uint8Array(4081)))).toBe("out-of-bounds");
    const largest = elements(array(u8, 4080));
    largest.write(new Uint8Array(4080).fill(7));
    expect(largest.field(4079).read()).toBe(7);
  });

  test("add counts chunks, and byteAdd bytes", () => {
    const chunk = ptrTo(uninit(Chunk).write("length", 9));
    expect(kindOf(() => chunk.add(4080))).toBe("out-of-bounds");
    expect(chunk.byteAdd(4080).cast(u16).read()).toBe(9);
  });

  test("remove may not shift one element too many in a full chunk", () => {
    const [length, index] = [1020, 3];
    const first = elements(u32);
    for (let n = 0; n < length; n++) first.add(n).write(n);
    const shift = (count: number) => first.add(index + 1).copyTo(first.add(index), count);
    expect(kindOf(() => shift(length - index))).toBe("out-of-bounds");
    expect(first.add(index).read()).toBe(3);
    shift(length - index - 1);
    expect([first.add(index).read(), first.add(length - 2).read()]).toEqual([4, 1019]);
  });
});

describe("state", () => {
  test("padding is no u8, also after a typed write over zeros, but is a maybeUninit(u8)", () => {
    const Padded = tuple(u8, u16);
    for (const place of [uninit(Padded), zeroed(Padded)]) {
      const pointer = ptrTo(place);
      pointer.write([1, 2]);
      expect(kindOf(() => pointer.cast(u8).add(1).read())).toBe("uninit-read");
      expect(picture(pointer.cast(maybeUninit(u8)).add(1).read())).toBe("__");
    }
  });

  test("a write forgets what the variant before it left", () => {
    const memory = allocate(8, 4);
    const pointer = memory.ptr(variants(u8, { Long: u32, Short: u8 }));
    pointer.write({ tag: "Long", value: 0x11223344 });
    pointer.write({ tag: "Short", value: 5 });
    expect(memoryPicture(memory)).toBe("01 __ __ __ 05 __ __ __");
  });

  test("copies and swaps carry each byte's state, padding and invalid values too", () => {
    const memory = allocate(8, 2);
    const [low, high] = [0, 4].map((offset) => memory.ptr(tuple(bool, u16), offset));
    memory.ptr(u8).writeBytes(9, 3);
    low.swap(high);
    expect(memoryPicture(memory)).toBe("__ __ __ __ 09 09 09 __");
    memory.ptr(u8, 4).copyTo(memory.ptr(u8, 3), 4);
    expect(memoryPicture(memory)).toBe("__ __ __ 09 09 09 __ __");
    expect(kindOf(() => high.read())).toBe("invalid-value");
  });

  test("where a swap overlaps, the first pointer's bytes win", () => {
    const place = init(array(u8, 4), [0, 1, 2, 3]);
    const three = ptrTo(place).cast(array(u8, 3));
    three.swap(three.byteAdd(1));
    expect(place.read()).toEqual([1, 0, 1, 2]);
  });

  test("a pointer writes an unwritten maybeUninit exactly, where a place would keep what it has", () => {
    const place = init(maybeUninit(u8), 7);
    expect(picture(place.write(uninit(u8)))).toBe("07");
    ptrTo(place).write(uninit(u8));
    expect(picture(place)).toBe("__");
  });

  test("elements step by their stride, and the last needs no gap behind it", () => {
    const memory = allocate(5, 4);
    memory.ptr(aligned(u8, 4)).writeBytes(1, 2);
    expect(memory.ptr(aligned(u8, 4)).add(1).read()).toBe(1);
  });

  test("any number of empty elements fits, even one past the end", () => {
    const end = allocate(1, 1).ptr(unit, 1);
    end.copyToNonoverlapping(end.add(2 ** 60), 2 ** 60);
    expect(end.read()).toBeUndefined();
  });

  test("two memories over one buffer overlap where their bytes do", () => {
    const bytes = Uint8Array.of(1, 2, 3, 4);
    const [whole, tail] = [bytes, bytes.subarray(2)].map(memoryOver);
    whole.unsafeLoad(u32);
    const error = refusal(() => whole.ptr(u8, 1).copyToNonoverlapping(tail.ptr(u8), 2));
    expect(error).toMatchObject({ kind: "overlap", range: [0, 2] });
    whole.ptr(u8).copyToNonoverlapping(tail.ptr(u8), 2);
    expect([...bytes]).toEqual([1, 2, 1, 2]);
  });

  test("neighbouring small allocations do not overlap", () => {
    const [from, to] = [init(u8, 1), init(u8, 2)];
    ptrTo(from).copyToNonoverlapping(ptrTo(to), 1);
    expect(to.read()).toBe(1);
  });
});

describe("a refused operation changes nothing", () => {
  const Pair = struct({ a: u16, b: bool });
  test.each<[string, string, (pointer) => unknown]>([
    ["a bad last field", "invalid-value", (p) => p.write({ a: 1, b: 2 })],
    ["a bad unaligned value", "invalid-value", (p) => p.byteAdd(1).writeUnaligned({ a: 1 })],
    ["a misaligned write", "misaligned", (p) => p.byteAdd(1).write({ a: 1, b: true })],
    ["a misaligned fill", "misaligned", (p) => p.byteAdd(1).writeBytes(0, 1)],
    ["a misaligned copy of nothing", "misaligned", (p) => p.copyTo(p.byteAdd(1), 0)],
    ["a misaligned swap", "misaligned", (p) => p.swap(p.byteAdd(3))],
    ["a long fill", "out-of-bounds", (p) => p.writeBytes(0, 3)],
    ["a long copy", "out-of-bounds", (p) => p.copyTo(p.add(1), 2)],
    ["a copy that is both misaligned and long", "out-of-bounds", (p) => p.byteAdd(1).copyTo(p.add(2), 1)],
    ["a swap with the end", "out-of-bounds", (p) => p.swap(p.add(2))],
    ["an overlap", "overlap", (p) => p.copyToNonoverlapping(p.byteAdd(2), 1)],
    ["a byte of 256", "invalid-value", (p) => p.writeBytes(256, 1)],
    ["a byte as text", "invalid-value", (p) => p.writeBytes("1", 1)],
    ["a negative count", "out-of-bounds", (p) => p.writeBytes(0, -1)],
    ["no count", "out-of-bounds", (p) => p.copyTo(p.add(1))],
    ["half an element", "out-of-bounds", (p) => p.add(0.5)],
    ["a step of NaN", "out-of-bounds", (p) => p.byteAdd(NaN)],
    ["a bigint step past the end", "out-of-bounds", (p) => p.add(2n ** 64n + 1n)],
    ["an unknown field", "out-of-bounds", (p) => p.field("c")],
    ["a place for a pointer", "invalid-value", (p) => p.copyTo(uninit(Pair), 1)],
    ["a pointer to another layout", "invalid-layout", (p) => p.swap(p.cast(u8))],
    ["a cast to no layout", "invalid-layout", (p) => p.cast("u8")],
  ])("%s is %s", (_, kind, misuse) => {
    const memory = allocate(8, 2);
    memory.ptr(u8, 1).writeBytes(0xee, 5);
    expect(kindOf(() => misuse(memory.ptr(Pair)))).toBe(kind);
    expect(memoryPicture(memory)).toBe("__ ee ee ee ee ee __ __");
  });

  test("a misaligned access is told a way out that exists for it", () => {
    const memory = allocate(16, 1);
    const advice = (action) => refusal(action).message.split(", or ")[1];
    expect(advice(() => memory.ptr(u32).read())).toContain("readUnaligned");
    expect(advice(() => memory.ptr(u32).writeBytes(0, 1))).toContain("cast to u8");
    expect(advice(() => memory.uninit(u32))).toContain("writeUnaligned");
    expect(advice(() => memory.unsafeLoad(u32))).toContain("decode(");
    expect(advice(() => memory.ptr(option(boxed())).dropInPlace())).toContain("readUnaligned");
  });
});
