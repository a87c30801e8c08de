import koffi from "koffi";
import {
  aligned,
  arena,
  array,
  bool,
  boxed,
  cstring,
  f64,
  memoryOver,
  option,
  ptrTo,
  struct,
  u8,
  u32,
  u64,
  uninit,
  unit,
  wasm32,
  wasm64,
} from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { KOFFI, SPACES, strictAllocator, wasmArena } from "./spaces.js";

const Pair = struct({ tag: u8, value: u32 });

describe.each(SPACES)("in $name", ({ open, abi }) => {
  test("a block is a place", () => {
    const heap = open();
    const pair = heap.uninit(Pair).write("tag", 1);
    expect(refusal(() => heap.address(pair))).toMatchObject({ kind: "uninit-read", path: "value" });
    expect([...pair.write("value", 2).bytes()]).toEqual([1, 0, 0, 0, 2, 0, 0, 0]);
    expect(Number(heap.address(pair.at("value"))) - Number(heap.address(pair))).toBe(4);
    expect([...heap.init(array(f64, 2), [1.5, 2]).view()]).toEqual([1.5, 2]);
  });

  test("addresses are aligned, distinct and not null, for blocks of no bytes too", () => {
    const heap = open();
    const addresses = [1, 2, 64, 1, 8192, 4].flatMap((align) => {
      const address = heap.address(heap.init(aligned(u8, align), 1));
      expect(BigInt(address) % BigInt(align)).toBe(0n);
      return [address, heap.address(heap.uninit(unit))];
    });
    expect(new Set([...addresses, 0, 0n]).size).toBe(addresses.length + 2);
  });

  test.each([
    ["größe", undefined, "6772c3b6c39f6500"],
    ["", undefined, "00"],
    ["é", { encoding: "latin1" }, "e900"],
    ["A😀", { encoding: "utf-16" }, "41003dd800de0000"],
    ["😀", { encoding: "utf-32" }, "00f6010000000000"],
    ["x".repeat(5000), undefined, `${"78".repeat(5000)}00`],
  ])("string %# has its units and a NUL", (text, options, hex) => {
    const place = open().string(text, options);
    expect(Buffer.from(place.bytes()).toString("hex")).toBe(hex);
    expect(place.read()).toBe(text);
  });

  test("a refused value leaves no block", () => {
    const heap = open();
    expect(refusal(() => heap.init(Pair, { tag: 1, value: -1 }))).toMatchObject({
      kind: "invalid-value",
      path: "value",
    });
    for (const text of ["a\0b", "\ud800", 5]) expect(kindOf(() => heap.string(text))).toBe("invalid-value");
    expect(kindOf(() => heap.string("€", { encoding: "latin1" }))).toBe("invalid-value");
    expect(kindOf(() => heap.uninit(cstring()))).toBe("invalid-layout");
    expect(kindOf(() => heap.uninit(array(u8, 2 ** 33)))).toBe("limit");
    expect(heap.blocks()).toEqual([]);
  });

  test("every handle of a freed block ends, also once its address is reused", () => {
    const heap = open();
    const old = heap.init(Pair, { tag: 1, value: 2 });
    const [part, pointer] = [old.at("value"), ptrTo(old)];
    heap.free(old);
    const fresh = heap.uninit(Pair);
    const uses = [
      () => old.read("tag"),
      () => old.write("tag", 1),
      () => part.write(7),
      () => pointer.read(),
      () => pointer.address,
      () => heap.address(old),
      () => heap.release(old),
      () => heap.free(old),
    ];
    expect(uses.map(kindOf)).toEqual(uses.map(() => "use-after-free"));
    expect(kindOf(() => fresh.unsafeRead("value"))).toBe("uninit-read");
  });

  test("drop ends the blocks and the arena, and may be repeated", () => {
    const heap = open();
    const place = heap.init(u8, 1);
    heap.drop();
    heap[Symbol.dispose ?? Symbol.for("Symbol.dispose")]();
    const uses = [() => place.read(), () => heap.uninit(u8), () => heap.string(""), () => heap.ptr(u8, 8)];
    expect(uses.map(kindOf)).toEqual(uses.map(() => "use-after-free"));
    expect(heap.blocks()).toEqual([]);
  });

  test("free and release take only a whole block of this arena", () => {
    const heap = open();
    const pair = heap.init(Pair, { tag: 1, value: 2 });
    for (const place of [pair.at("tag"), pair.at("value"), open().init(u8, 1), uninit(u8), 8]) {
      expect([kindOf(() => heap.free(place)), kindOf(() => heap.release(place))]).toEqual([
        "invalid-value",
        "invalid-value",
      ]);
    }
    expect(kindOf(() => heap.address(open().init(u8, 1)))).toBe("invalid-value");
    expect(pair.read()).toEqual({ tag: 1, value: 2 });
  });

  test("a released block outlives its handles and its arena", () => {
    const heap = open();
    const pair = heap.uninit(Pair).write("tag", 1);
    expect(kindOf(() => heap.release(pair))).toBe("uninit-read");
    const address = heap.release(pair.write("value", 2));
    expect([kindOf(() => pair.read()), kindOf(() => heap.free(pair))]).toEqual(["use-after-free", "use-after-free"]);
    const loaded = heap.ptr(Pair, address).unsafeLoad();
    expect(heap.address(loaded)).toBe(address);
    expect(refusal(() => heap.free(loaded)).message).toContain("foreign memory");
    heap.drop();
    expect(loaded.read()).toEqual({ tag: 1, value: 2 });
  });

  test("a ring can be released node by node", () => {
    const heap = open();
    const Link = struct({ next: option(abi.pointer(() => Link)) });
    const first = heap.init(Link, { next: null });
    const second = heap.init(Link, { next: first });
    first.write("next", second);
    const address = heap.release(first);
    heap.release(second);
    const next = (pointer) => pointer.unsafeLoad().read("next");
    expect(next(next(heap.ptr(Link, address))).address).toBe(address);
  });

  test("boxed values are dropped with their block, and are never handed over", () => {
    const heap = open();
    const dropped = [];
    const Owner = boxed({ drop: (child) => dropped.push(child.read()) && heap.free(child) });
    const owner = heap.init(Owner, heap.init(u8, 7));
    expect(kindOf(() => heap.address(owner))).toBe("invalid-layout");
    expect(kindOf(() => heap.address(heap.init(abi.pointer(Owner), owner)))).toBe("invalid-layout");
    heap.drop();
    expect(dropped).toEqual([7]);
  });

  test("a pointer from an address is bounded by its block, and dies with it", () => {
    const heap = open();
    heap.init(array(u8, 3), [9, 9, 9]);
    const numbers = heap.init(array(u32, 3), [1, 2, 3]);
    heap.init(array(u8, 3), [9, 9, 9]);
    const second = heap.ptr(u32, heap.address(numbers.at(1)));
    expect(second.add(-1n).unsafeLoad(3n).read()).toEqual([1, 2, 3]);
    expect([kindOf(() => second.unsafeLoad(3)), kindOf(() => second.add(-2))]).toEqual([
      "out-of-bounds",
      "out-of-bounds",
    ]);
    expect(kindOf(() => second.unsafeLoad(2 ** 52))).toBe("out-of-bounds");
    expect(kindOf(() => second.byteAdd(1).unsafeLoad())).toBe("misaligned");
    expect(kindOf(() => second.cast(bool).unsafeLoad())).toBe("invalid-value");
    heap.free(numbers);
    expect(kindOf(() => second.unsafeLoad())).toBe("use-after-free");
  });

  test("0 is null, and what is no address is refused", () => {
    const heap = open();
    expect([0, 0n, null].map((address) => heap.ptr(u8, address))).toEqual([null, null, null]);
    for (const address of [1.5, NaN, "8", undefined, 2n ** 64n, -(2 ** 32)])
      expect(kindOf(() => heap.ptr(u8, address))).toBe("out-of-bounds");
    expect(Number(heap.ptr(u8, -8).address)).toBe(2 ** 32 - 8);
  });

  test("blocks lists the live blocks and their links", () => {
    const heap = open();
    const Names = struct({ names: array(option(abi.pointer(cstring())), 4) });
    const [kept, gone] = [heap.string("kept"), heap.string("gone")];
    const addresses = [heap.address(kept), heap.address(gone)];
    heap.init(Names, { names: [kept, gone, null, heap.ptr(cstring(), 60_000)] });
    heap.free(gone);
    const [text, holder, ...others] = heap.blocks();
    expect([text.id, text.size, text.place.unsafeRead(), holder.id, others]).toEqual([1, 5, "kept", 3, []]);
    expect(holder.links).toMatchObject([
      { path: "names.0", offset: 0, address: addresses[0], target: 1, dangling: false },
      { path: "names.1", address: addresses[1], target: 2, dangling: true },
      { path: "names.3", target: undefined, dangling: false },
    ]);
  });
});

test("the options name one kind of arena, completely", () => {
  const { options } = strictAllocator();
  const wrong = [
    null,
    {},
    { ...options, free: undefined },
    { ...options, memory: undefined },
    { ...options, malloc: options.alloc },
    { ...options, ...KOFFI },
    { addressOf: koffi.address },
  ];
  expect(wrong.map((given) => kindOf(() => arena(given)))).toEqual(wrong.map(() => "invalid-value"));
});

describe("in WebAssembly memory", () => {
  test("a new block shows nothing of what the allocator left there", () => {
    const { heap, bytesAt } = wasmArena();
    expect([...bytesAt(ptrTo(heap.uninit(Pair)).address, 8)]).toEqual(new Array(8).fill(0));
  });

  test.each([{ initial: 1 }, { initial: 1, maximum: 64, shared: true }])("blocks follow growth of %j", (descriptor) => {
    const { heap, live } = wasmArena(descriptor);
    const early = heap.uninit(Pair).write("tag", 1);
    const late = heap.init(Pair, {
      tag: 3,
      get value() {
        return heap
          .uninit(array(u8, 1_000_000))
          .fill(() => 4)
          .read(999_999);
      },
    });
    expect(kindOf(() => early.unsafeRead())).toBe("uninit-read");
    expect([early.write("value", 2).read(), late.read()]).toEqual([
      { tag: 1, value: 2 },
      { tag: 3, value: 4 },
    ]);
    heap.drop();
    expect(live.size).toBe(0);
  });

  test.each([
    [0, "limit", []],
    [undefined, "invalid-value", []],
    [18, "misaligned", [[18, 8, 4]]],
    [65_532, "out-of-bounds", [[65_532, 8, 4]]],
    [-8, "out-of-bounds", [[2 ** 32 - 8, 8, 4]]],
  ])("a result of %s from alloc is %s", (result, kind, freed) => {
    const calls = [];
    const memory = new WebAssembly.Memory({ initial: 1 });
    const heap = arena({ memory, alloc: () => result, free: (...args) => calls.push(args) });
    expect(kindOf(() => heap.uninit(Pair))).toBe(kind);
    heap.drop();
    expect(calls).toEqual(freed);
  });

  test("a block above 2 GiB works, though alloc returns it as a negative number", () => {
    const memory = new WebAssembly.Memory({ initial: 32_769 });
    const heap = arena({ memory, alloc: () => (2 ** 31 + 8) | 0, free() {} });
    const Self = struct({ value: u32, self: option(wasm32.pointer(() => Self)) });
    const place = heap.init(Self, { value: 5, self: null });
    expect(heap.address(place.write("self", place))).toBe(2 ** 31 + 8);
    expect([...new Uint32Array(memory.buffer, 2 ** 31 + 8, 2)]).toEqual([5, 2 ** 31 + 8]);
    expect(heap.ptr(Self, (2 ** 31 + 8) | 0).read().value).toBe(5);
  });

  test("a 64-bit allocator gets and gives bigint addresses", () => {
    const { options, live } = strictAllocator();
    const heap = arena({
      memory: options.memory,
      alloc: (size, align) => BigInt(options.alloc(size, align)),
      free: (address, size, align) => options.free(Number(address + 0n), size, align),
    });
    const holder = heap.init(wasm64.pointer(u64), heap.init(u64, 7n));
    expect([heap.address(holder), holder.read().address]).toEqual([24n, 16n]);
    heap.drop();
    expect(live.size).toBe(0);
  });

  test("an allocator that drops its arena loses no block", () => {
    const { options, live } = strictAllocator();
    const heap = arena({ ...options, alloc: (size, align) => (heap.drop(), options.alloc(size, align)) });
    expect(kindOf(() => heap.uninit(u8))).toBe("use-after-free");
    expect(live.size).toBe(0);
  });

  test("foreign memory is bounded by the memory's end, for text too", () => {
    const { heap, bytesAt, memory } = wasmArena();
    bytesAt(60_000, 5536).fill(65);
    const text = heap.ptr(cstring(), 60_000);
    expect(kindOf(() => text.unsafeLoad())).toBe("out-of-bounds");
    expect(kindOf(() => heap.ptr(u32, 65_536).unsafeLoad())).toBe("out-of-bounds");
    const loaded = text.unsafeLoad(3);
    memory.grow(1);
    expect([loaded.read(), text.unsafeLoad().read().length]).toEqual(["AAA", 5536]);
  });

  test("a pointer into foreign memory moves either way, and knows what was written through it", () => {
    const { heap, view } = wasmArena();
    const pointer = heap.ptr(u32, 5000);
    expect(refusal(() => pointer.read()).message).toContain("unsafeLoad");
    pointer.add(1).write(7);
    view().setUint32(4996, 6, true);
    expect([pointer.add(-1).unsafeLoad().read(), pointer.add(1).read()]).toEqual([6, 7]);
    expect(kindOf(() => pointer.add(-2000))).toBe("out-of-bounds");
    expect(kindOf(() => pointer.copyToNonoverlapping(heap.ptr(u32, 5004), 2))).toBe("overlap");
  });

  test("a Ptr of the same memory may be stored, from another arena or a Memory", () => {
    const { heap, options, memory } = wasmArena();
    const lasting = arena(options);
    const shared = lasting.init(u32, 7);
    const holder = heap.init(wasm32.pointer(u32), ptrTo(shared));
    expect(holder.read().read()).toBe(7);
    heap.address(holder);
    lasting.drop();
    expect(kindOf(() => heap.address(holder))).toBe("use-after-free");
    expect(holder.write(memoryOver(memory).ptr(u32, 4000)).read().address).toBe(4000);
  });
});

describe("in native memory", () => {
  test("the address is the real one", () => {
    const heap = arena(KOFFI);
    const pair = heap.init(Pair, { tag: 1, value: 2 });
    new Uint32Array(koffi.view(heap.address(pair), 8))[1] = 9;
    expect(pair.read("value")).toBe(9);
  });

  test("text is scanned no further than the page that holds its NUL", () => {
    const foreign = new Uint8Array(5 * 4096).fill(65);
    const page = -Number(koffi.address(foreign) % 4096n) + 4096;
    foreign[page + 2 * 4096 - 1] = 0;
    let furthest = 0n;
    const heap = arena({
      ...KOFFI,
      bytesAt(address, length) {
        // The arena also looks at one byte of its own, which may lie anywhere.
        const isForeign = address < koffi.address(foreign) + BigInt(foreign.length);
        if (isForeign && address + BigInt(length) > furthest) furthest = address + BigInt(length);
        return koffi.view(address, length);
      },
    });
    const start = koffi.address(foreign) + BigInt(page);
    expect(
      heap
        .ptr(cstring(), start + 100n)
        .unsafeLoad()
        .read(),
    ).toHaveLength(2 * 4096 - 101);
    expect(furthest).toBe(start + 2n * 4096n);
  });

  test("an address beyond 2^53 keeps every bit, and is not touched", () => {
    const heap = arena({ ...KOFFI, bytesAt: () => expect.unreachable() });
    const holder = heap.init(wasm64.pointer(u32), heap.ptr(u32, -1n));
    heap.address(holder);
    expect([holder.read().address, holder.read().byteAdd(-2).address]).toEqual([2n ** 64n - 1n, 2n ** 64n - 3n]);
  });

  test("an address too large for the pointer is refused", () => {
    const heap = arena(KOFFI);
    expect(refusal(() => heap.init(wasm32.pointer(u8), heap.ptr(u8, 2n ** 32n))).message).toContain("32 bits");
  });
});

test("in its own space, an address leads only to a block", () => {
  const heap = arena();
  const place = heap.init(u32, 1);
  const address = heap.address(place);
  heap.free(place);
  expect(kindOf(() => heap.ptr(u32, address).unsafeLoad())).toBe("use-after-free");
  expect(kindOf(() => heap.ptr(cstring(), 4000).unsafeLoad())).toBe("out-of-bounds");
  expect(heap.address(heap.init(u32, 2))).toBe(address);
});
