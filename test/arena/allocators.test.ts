// Allocators and FFIs that fall short of what an arena would like.
import koffi from "koffi";
import * as m from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { KOFFI, strictAllocator } from "./spaces.js";

const { arena, array, struct, u8, u32 } = m;

describe("a malloc that aligns to 8 and no more", () => {
  function open() {
    const { options, live, misuses } = strictAllocator();
    const heap = arena({
      memory: options.memory,
      alloc: (size) => options.alloc(size + 8, 64) + 8,
      free: (address, size) => options.free(address - 8, size + 8, 64),
    });
    return { heap, live, misuses };
  }

  test.each([16, 64, 4096])("holds layouts aligned to %i, which do not overlap and are freed as allocated", (align) => {
    const { heap, live, misuses } = open();
    const Wide = struct({ bytes: array(u8, align) }, { align });
    const places = [1, 2, 3].map((byte) => heap.init(Wide, { bytes: new Uint8Array(align).fill(byte) }));
    expect(places.map((place) => heap.address(place) % align)).toEqual([0, 0, 0]);
    expect(places.map((place) => [...new Set(place.bytes())])).toEqual([[1], [2], [3]]);
    heap.drop();
    expect([live.size, misuses]).toEqual([0, []]);
  });

  test("cannot release one, and the advice is an allocator that can", () => {
    const { heap } = open();
    const place = heap.init(m.u128, 1n);
    const { kind, message } = refusal(() => heap.release(place));
    expect([kind, place.read()]).toEqual(["misaligned", 1n]);

    const { options, live } = strictAllocator();
    const alloc = new Function("aligned_alloc", `return ${message.split("alloc: ")[1]}`)((align, size) =>
      options.alloc(size, align),
    );
    const aligning = arena({ ...options, alloc });
    const address = aligning.release(aligning.init(m.aligned(u32, 64), 1));
    expect(live.get(address)).toBe("64/64");
  });
});

test("a 64-bit module's addresses are bigints before its first block too", () => {
  const { options, live } = strictAllocator();
  const heap = arena({
    memory: options.memory,
    alloc: (size, align) => BigInt(options.alloc(size, align)),
    free: (address, size, align) => options.free(Number(address + 0n), size, align),
  });
  expect([heap.ptr(u8, 64n).address, live.size]).toEqual([64n, 0]);
  expect(arena(options).ptr(u8, 64n).address).toBe(64);
});

describe("an FFI that can only copy foreign memory", () => {
  const COPYING = { addressOf: koffi.address, bytesAt: (address, length) => koffi.view(address, length).slice(0) };
  const Pair = struct({ a: u32, b: u32 });

  test("reads it, afresh at each load", () => {
    const foreign = new Uint32Array(new ArrayBuffer(8192), 0, 2).fill(97);
    const pointer = arena(COPYING).ptr(Pair, koffi.address(foreign));
    expect(pointer.unsafeLoad().read()).toEqual({ a: 97, b: 97 });
    foreign[1] = 2;
    expect(pointer.unsafeLoad().read()).toEqual({ a: 97, b: 2 });
    expect(pointer.cast(m.cstring()).unsafeLoad().read()).toBe("a");
  });

  const Pairs = array(Pair, 8);
  const pair = { a: 1, b: 1 };
  const writes = {
    "a value": (pointer) => pointer.cast(Pair).write(pair),
    "a field": (pointer) => pointer.unsafeLoad().write("0.a", 1),
    "assign": (pointer) => pointer.unsafeLoad().at(0).assign({ a: 1 }),
    "fill": (pointer) => pointer.unsafeLoad().fill(() => pair),
    "updateEach": (pointer) => pointer.unsafeLoad().updateEach(() => pair),
    "a typed array": (pointer) => pointer.cast(array(u32, 1)).write(Uint32Array.of(1)),
    "writeBytes": (pointer) => pointer.cast(u8).writeBytes(1, 1),
    "copyTo": (pointer) => m.ptrTo(m.init(Pair, pair)).copyTo(pointer.cast(Pair), 1),
    "swap": (pointer) => pointer.cast(Pair).swap(m.ptrTo(m.init(Pair, pair))),
    "outParam": (pointer) => m.outParam(pointer.unsafeLoad(), ({ bytes }) => !!(bytes[0] = 1)),
  };

  test.each(Object.keys(writes))("refuses %s there, which a viewing one stores", (name) => {
    const foreign = new Uint32Array(new ArrayBuffer(64));
    const [copying, viewing] = [COPYING, KOFFI].map((ffi) => arena(ffi).ptr(Pairs, koffi.address(foreign)));
    expect(kindOf(() => writes[name](copying))).toBe("invalid-value");
    writes[name](viewing);
    expect(foreign[0]).toBe(1);
  });

  test("writes to its own blocks, by their address too", () => {
    const heap = arena(COPYING);
    const address = heap.address(heap.init(u32, 1));
    heap.ptr(u32, address).write(2);
    expect(koffi.decode(address, "uint32_t")).toBe(2);
  });
});
