// Handles, `void *`, named layouts, zeroed blocks and the arena that only follows addresses.
import { inspect } from "node:util";
import * as m from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { SPACES } from "./spaces.js";

const { arena, array, init, option, sizeOf, struct, u8, u32, wasm32, x86_64 } = m;
const P = struct({ x: u8, y: u32 });

describe.each(["handle", "voidPointer"])("%s holds an address", (kind) => {
  const [Narrow, Wide] = [wasm32, x86_64].map((abi) => (kind === "handle" ? abi.handle("db") : abi.voidPointer()));
  const roundTrip = (layout, values) => values.map((value) => init(layout, value).read());

  test("as the ABI's integer, with null for 0 and negative ones from the top", () => {
    expect(roundTrip(Narrow, [null, 0, 7, -1])).toEqual([0, 0, 7, 2 ** 32 - 1]);
    expect(roundTrip(Wide, [null, 7n, 7, -1, -1n])).toEqual([0n, 7n, 7n, 2n ** 64n - 1n, 2n ** 64n - 1n]);
    expect(init(Wide, 0x0102n).bytes()).toEqual(init(x86_64.ptr, 0x0102n).bytes());
    expect(init(m.bigEndian(Wide), 0x0102n).bytes()).toEqual(init(m.bigEndian(x86_64.ptr), 0x0102n).bytes());
    expect(m.zeroed(struct({ at: Wide })).read()).toEqual({ at: 0n });
  });

  test.each([2 ** 32, 1n, 0.5, "1", undefined, {}])("and refuses %s in 32 bits", (value) => {
    expect(kindOf(() => init(Narrow, value))).toBe("invalid-value");
  });

  test("and passes for that integer, in its byte order and with its alignment", () => {
    const built = (int) =>
      [int, m.bigEndian(int), m.aligned(int, 16)].flatMap((storage) =>
        [
          init(option(m.nonZero(storage)), 0x0102),
          init(m.enumOf(storage, { one: 1 }), "one"),
          init(m.bitfields(storage, { low: 3, high: 5 }), { low: 1, high: 2 }),
          init(m.variants(storage, { a: u8, b: u8 }), { tag: "b", value: 3 }),
        ].map((place) => [...place.bytes()]),
      );
    expect(built(Narrow)).toEqual(built(u32));
    expect(m.alignOf(m.nonZero(m.aligned(Narrow, 16)))).toBe(16);
    expect(kindOf(() => init(m.nonZero(Wide), 0n))).toBe("invalid-value");

    const pair = init(array(Wide, 2), [1n, null]);
    expect(pair.view()).toEqual(BigUint64Array.of(1n, 0n));
    pair.view()[1] = 5n;
    expect(pair.read()).toEqual([1n, 5n]);
    expect(kindOf(() => init(array(m.bigEndian(Wide), 1), [1n]).view())).toBe("invalid-layout");
  });

  test("and an option of it is C's NULL, while a struct around it has no pattern to spare", () => {
    expect([sizeOf(option(Wide)), sizeOf(option(struct({ at: Wide })))]).toEqual([8, 16]);
    expect(roundTrip(option(Narrow), [null, 0, 7])).toEqual([null, null, 7]);
  });
});

test("a void pointer with a count passes for no integer, which would lose its check", () => {
  const data = wasm32.voidPointer({ count: "size" });
  expect(kindOf(() => m.nonZero(data))).toBe("invalid-layout");
  expect(kindOf(() => init(struct({ data, size: u32 }), { data: null, size: 0 }).view())).toBe("invalid-layout");
});

describe.each(SPACES)("in $name", ({ abi, open }) => {
  const Chunk = struct({ data: abi.voidPointer({ count: "size" }), size: u32 });
  const Room = struct({ data: abi.voidPointer({ count: "size", room: true }), size: u32 });

  test.each([
    ["a place", (place) => place],
    ["a Ptr", m.ptrTo],
  ])("a void pointer is followed to %s", (_, pass) => {
    const heap = open();
    const target = heap.uninit(P).write("x", 1);
    const handOver = (layout, size) => heap.address(heap.init(layout, { data: pass(target), size }));
    expect(refusal(() => handOver(Chunk, 8))).toMatchObject({ kind: "uninit-read", path: "data.y" });
    expect(handOver(Room, 8)).toBeTruthy();
    expect(kindOf(() => handOver(Room, 9))).toBe("out-of-bounds");

    const chunk = heap.init(Chunk, { data: pass(target.write("y", 2)), size: 8 });
    expect(chunk.read("data")).toBe(heap.address(target));
    expect(heap.address(chunk)).toBeTruthy();
    heap.free(target);
    expect(refusal(() => heap.address(chunk))).toMatchObject({ kind: "use-after-free", path: "data" });
    expect(heap.address(chunk.write("data", null))).toBeTruthy();
  });

  test("a void pointer's count is checked for a plain address too, and its place must be of the arena", () => {
    const heap = open();
    const data = heap.address(heap.init(u32, 1));
    expect(heap.address(heap.init(Chunk, { data, size: 4 }))).toBeTruthy();
    expect(kindOf(() => heap.address(heap.init(Chunk, { data, size: 5 })))).toBe("out-of-bounds");
    expect(refusal(() => heap.init(Chunk, { data: init(u32, 1), size: 4 })).message).toContain("no arena");
  });

  test("zeroed writes what zero suits", () => {
    const heap = open();
    expect(heap.zeroed(array(P, 300)).read(299)).toEqual({ x: 0, y: 0 });
    const place = heap.zeroed(struct({ n: u32, odd: m.refine(u8, (value) => value < 9, "a digit") }));
    expect(refusal(() => heap.address(place))).toMatchObject({ kind: "uninit-read", path: "odd" });
    expect(heap.address(place.write("odd", 1))).toBeTruthy();
  });
});

test("an arena with no allocator follows addresses, and allocates nothing", () => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const heap = arena({ memory });
  heap.ptr(P, 8).write({ x: 1, y: 2 });
  expect([...new Uint32Array(memory.buffer, 8, 2)]).toEqual([1, 2]);
  expect([kindOf(() => heap.uninit(P)), kindOf(() => heap.string(""))]).toEqual(["limit", "limit"]);
  expect(refusal(() => arena({ memory, alloc: () => 8 })).path).toBe("free");
});

describe.each(["struct", "union"])("a named %s", (kind) => {
  const named = (name) => m[kind]({ a: u32 }, { name });

  test("shows its name, escaped", () => {
    expect(inspect(named("stat"))).toMatch(new RegExp(`^${kind} stat, 4 bytes`));
    expect(inspect(m.uninit(m.bigEndian(named("a\nb"))))).toMatch(new RegExp(`^${kind} a\\\\nb, 4 bytes`));
    expect([kindOf(() => named(1)), kindOf(() => named(""))]).toEqual(["invalid-layout", "invalid-layout"]);
  });

  test("does not pass for one of another name, and does for one without", () => {
    const heap = arena();
    const point = (to, from) => heap.init(wasm32.pointer(named(to)), heap.init(named(from), { a: 1 }));
    expect(refusal(() => point("a", "b")).message).toContain(`expected ${kind} a, found ${kind} b`);
    for (const holder of [point("a", "a"), point("a", undefined), point(undefined, "b")])
      expect(heap.address(holder)).toBeGreaterThan(0);
  });
});
