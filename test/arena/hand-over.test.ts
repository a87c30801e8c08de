import {
  allocate,
  array,
  bitfields,
  cstring,
  f32,
  i32,
  maybeUninit,
  option,
  outParam,
  ptrTo,
  refine,
  reserved,
  struct,
  u8,
  u16,
  u32,
  u64,
  union,
  variants,
  wasm32,
} from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { wasmArena } from "./spaces.js";

const { pointer } = wasm32;
const Padded = struct({ tag: u8, value: u32 });
const Node = struct({ value: u32, next: option(pointer(() => Node)) });
const Slice = struct({ items: pointer(f32, { count: "count" }), count: i32 });

describe("what a place reaches", () => {
  test("must be written and alive, and the error has the path there", () => {
    const { heap } = wasmArena();
    const last = heap.init(Node, { value: 2, next: null });
    const Lists = struct({ heads: array(pointer(Node), 2) });
    const lists = heap.init(Lists, {
      heads: [heap.init(Node, { value: 0, next: null }), heap.init(Node, { value: 1, next: last })],
    });
    heap.address(lists);
    last.take("value");
    expect(refusal(() => heap.address(lists))).toMatchObject({ kind: "uninit-read", path: "heads.1.next.value" });
    heap.free(last);
    expect(refusal(() => heap.address(lists))).toMatchObject({ kind: "use-after-free", path: "heads.1.next" });
    heap.address(lists.at("heads.0"));
  });

  test("is checked once, cycles and shared targets included", () => {
    const { heap } = wasmArena();
    let checks = 0;
    const Counted = struct({ value: refine(u8, () => ++checks > 0, "any"), next: option(pointer(() => Counted)) });
    const pool = heap.uninit(array(Counted, 10)).fill(() => ({ value: 0, next: null }));
    for (let index = 0; index < 10; index++) pool.at(index).write("next", pool.at((index + 1) % 10));
    const root = heap.uninit(array(pointer(Counted), 50)).fill((index) => pool.at(index % 10));
    checks = 0;
    heap.address(root);
    expect(checks).toBe(10);
  });

  test("is checked for each part of one block that it points to", () => {
    const { heap } = wasmArena();
    const numbers = heap.init(array(u32, 3), [1, 2, 3]);
    const holder = heap.init(array(pointer(u32), 2), [numbers.at(0), numbers.at(2)]);
    numbers.take(1);
    heap.address(holder);
    numbers.take(2);
    expect(refusal(() => heap.address(holder))).toMatchObject({ kind: "uninit-read", path: "1" });
  });

  test("must survive the tests that the hand-over runs", () => {
    const { heap } = wasmArena();
    let onTest = () => {};
    const first = heap.init(u8, 1);
    const Tested = refine(u8, () => (onTest(), true), "any");
    const holder = heap.init(struct({ a: pointer(u8), b: pointer(Tested) }), { a: first, b: heap.init(Tested, 1) });
    onTest = () => heap.free(first);
    expect(kindOf(() => heap.address(holder))).toBe("use-after-free");
  });

  test("includes the NUL of a text", () => {
    const { heap } = wasmArena();
    const text = heap.string("ab");
    const holder = heap.init(pointer(cstring()), text);
    text.write("abc");
    expect(kindOf(() => heap.address(holder))).toBe("out-of-bounds");
    text.drop();
    expect(kindOf(() => heap.address(holder))).toBe("uninit-read");
    heap.address(holder.write(heap.init(cstring(8), "abc")));
  });

  test("includes pointers in a maybeUninit, in room and in foreign memory", () => {
    const { heap } = wasmArena();
    const target = heap.init(Node, { value: 1, next: null });
    const holders = [
      heap.init(struct({ p: maybeUninit(pointer(Node)) }), { p: target }),
      heap.init(pointer(maybeUninit(Node)), heap.uninit(Node).write("next", target)),
      heap.init(pointer(Node), heap.ptr(Node, 9000).unsafeLoad().write("next", target)),
    ];
    holders.forEach((holder) => heap.address(holder));
    heap.free(target);
    expect(holders.map((holder) => kindOf(() => heap.address(holder)))).toEqual(holders.map(() => "use-after-free"));
  });
});

describe("a count", () => {
  test.each([
    [0, undefined],
    [3, undefined],
    [4, "out-of-bounds"],
    [-1, "out-of-bounds"],
  ])("of %i for three elements gives %s", (count, kind) => {
    const { heap } = wasmArena();
    const slice = heap.init(Slice, { items: heap.init(array(f32, 3), [1, 2, 3]), count });
    if (kind) expect(refusal(() => heap.address(slice))).toMatchObject({ kind, path: "items" });
    else expect(heap.address(slice)).toBe(ptrTo(slice).address);
  });

  test("is held to the place that was written, and through a Ptr demands just that many", () => {
    const { heap } = wasmArena();
    const numbers = heap.uninit(array(f32, 4)).fill(0, 3, () => 1);
    const slice = heap.init(Slice, { items: numbers.at(1), count: 2 });
    expect(kindOf(() => heap.address(slice))).toBe("out-of-bounds");
    heap.address(slice.write("items", slice.read("items")));
    expect(refusal(() => heap.address(slice.write("count", 3)))).toMatchObject({
      kind: "uninit-read",
      path: "items.2",
    });
    expect(kindOf(() => heap.address(slice.write("count", 4)))).toBe("out-of-bounds");
    heap.address(slice.assign({ items: slice.read("items").add(3), count: 0 }));
  });

  test.each([
    ["a 64-bit field", { n: u64 }, "n", (n) => ({ n: BigInt(n) })],
    ["a nested field", { head: struct({ n: u8 }) }, "head.n", (n) => ({ head: { n } })],
    ["a bit-field", { bits: bitfields(u8, { low: 2, n: 6 }) }, "bits.n", (n) => ({ bits: { low: 3, n } })],
  ])("may be %s, for nullable room in an array of structs", (_, fields, count, valueOf) => {
    const { heap } = wasmArena();
    const Buffers = array(struct({ ...fields, room: option(pointer(maybeUninit(u16), { count })) }), 2);
    const buffers = (n) =>
      heap.init(Buffers, [
        { ...valueOf(9), room: null },
        { ...valueOf(n), room: heap.uninit(array(u16, 2)) },
      ]);
    heap.address(buffers(2));
    expect(refusal(() => heap.address(buffers(3)))).toMatchObject({ kind: "out-of-bounds", path: "1.room" });
  });

  test("of text is in code units", () => {
    const { heap } = wasmArena();
    const Text = struct({ text: pointer(cstring(), { count: "size" }), size: u32 });
    const text = heap.init(Text, { text: heap.string("é"), size: 3 });
    heap.address(text);
    expect(kindOf(() => heap.address(text.write("size", 4)))).toBe("out-of-bounds");
  });
});

describe("padding", () => {
  test("is zeroed in all that is reached, and only once nothing is refused", () => {
    const { heap, bytesAt } = wasmArena();
    const Holder = struct({ kind: option(u16), pad: reserved(u32), items: pointer(Padded, { count: "n" }), n: u8 });
    const items = heap.uninit(array(Padded, 2));
    const holder = heap.uninit(Holder);
    const [itemBytes, holderBytes] = [bytesAt(ptrTo(items).address, 16), bytesAt(ptrTo(holder).address, 16)];
    holder.write({ kind: null, items: items.fill(() => ({ tag: 1, value: 2 })), n: 3 });
    for (const at of [1, 2, 3, 9, 10, 11]) itemBytes[at] = 0xee;
    for (const at of [1, 2, 3, 4, 7, 13, 15]) holderBytes[at] = 0xee;
    expect(kindOf(() => heap.address(holder))).toBe("out-of-bounds");
    expect(holderBytes[1]).toBe(0xee);
    heap.address(holder.write("n", 2));
    expect([...itemBytes]).toEqual([1, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0]);
    expect([...holderBytes]).toEqual([0, 0, 0, 0, 0, 0, 0, 0, ptrTo(items).address, 0, 0, 0, 2, 0, 0, 0]);
  });

  test("does not include what foreign code wrote to room, but a dropped value is gone", () => {
    const { heap, view, memory } = wasmArena();
    const Stream = struct({ state: maybeUninit(u32), secret: maybeUninit(u32), out: pointer(maybeUninit(u32)) });
    const room = heap.uninit(u32);
    const stream = heap.uninit(Stream).write("out", room).write("secret", 99);
    const written = [heap.address(stream), ptrTo(room).address];
    for (const at of written) view().setUint32(at, 7, true);
    memory.grow(1);
    stream.at("secret").drop();
    const secret = heap.address(stream) + 4;
    expect([...written, secret].map((at) => view().getUint32(at, true))).toEqual([7, 7, 0]);
  });

  test("of foreign memory is left alone", () => {
    const { heap, bytesAt } = wasmArena();
    bytesAt(9000, 8).fill(0xee);
    heap.address(heap.init(pointer(Padded), heap.ptr(Padded, 9000).unsafeLoad()));
    expect(bytesAt(9000, 8)).toEqual(new Uint8Array(8).fill(0xee));
  });
});

describe("a pointer that foreign code changed", () => {
  test("is taken for what it now holds", () => {
    const { heap, view } = wasmArena();
    const [old, other] = [heap.init(u32, 1), heap.init(u32, 2)];
    const holder = heap.init(option(pointer(u32)), old);
    const at = heap.address(holder);
    heap.free(old);
    view().setUint32(9000, 3, true);
    const seen = [heap.address(other), 9000, 0].map((address) => {
      view().setUint32(at, address, true);
      heap.address(holder);
      return holder.read()?.unsafeLoad().read();
    });
    expect(seen).toEqual([2, 3, undefined]);
  });

  test("is refused if it became null where it may not be", () => {
    const { heap, view } = wasmArena();
    const holder = heap.init(pointer(u32), heap.init(u32, 1));
    view().setUint32(heap.address(holder), 0, true);
    expect(kindOf(() => heap.address(holder))).toBe("invalid-value");
  });

  test("still has its count checked within our block", () => {
    const { heap, view } = wasmArena();
    const items = heap.init(array(f32, 3), [1, 2, 3]);
    const slice = heap.init(Slice, { items, count: 3 });
    view().setUint32(heap.address(slice), heap.address(items) + 4, true);
    expect(kindOf(() => heap.address(slice))).toBe("out-of-bounds");
    heap.address(slice.write("count", 2));
  });

  test("still leads to the pointers that we stored behind it", () => {
    const { heap, view } = wasmArena();
    const last = heap.init(Node, { value: 3, next: null });
    const middle = heap.init(Node, { value: 2, next: last });
    const first = heap.init(Node, { value: 1, next: null });
    const second = heap.init(Node, { value: 1, next: null });
    view().setUint32(heap.address(second) + 4, heap.address(middle), true);
    view().setUint32(heap.address(first) + 4, heap.address(second), true);
    heap.free(last);
    expect(refusal(() => heap.address(first))).toMatchObject({ kind: "use-after-free", path: "next.next.next" });
  });

  test("does not count behind a tag that changed", () => {
    const { heap, view } = wasmArena();
    const target = heap.init(u8, 1);
    const holder = heap.init(variants(u8, { Id: u32, Name: pointer(u8) }), { tag: "Name", value: target });
    const at = heap.address(holder);
    heap.free(target);
    expect(kindOf(() => heap.address(holder))).toBe("use-after-free");
    view().setUint8(at, 0);
    heap.address(holder);
  });
});

describe("provenance", () => {
  const Two = array(pointer(u32), 2);
  const Either = union({ small: pointer(u8), p: pointer(u32), n: u32 });
  const raw = (place) => ptrTo(place).cast(pointer(u32));

  /** Each gives a holder whose only pointer to `target` got there in a roundabout way. */
  const routes = {
    "a raw copy": (heap, source) => {
      const holder = heap.uninit(pointer(u32));
      raw(source).copyTo(raw(holder), 1);
      return holder;
    },
    "a copy through other memory": (heap, source) => {
      const [between, holder] = [allocate(16, 4).ptr(pointer(u32), 4), heap.uninit(pointer(u32))];
      raw(source).copyTo(between, 1);
      between.copyTo(raw(holder), 1);
      return holder;
    },
    "an overlapping copy": (heap, source) => {
      const three = heap.init(array(pointer(u32), 3), [heap.init(u32, 0), source.read(), heap.init(u32, 0)]);
      raw(three).copyTo(raw(three).add(1), 2);
      heap.address(three.at(1));
      return three.at(2);
    },
    "a swap": (heap, source) => {
      const holder = heap.init(pointer(u32), heap.init(u32, 0));
      raw(holder).swap(raw(source));
      return holder;
    },
    fill: (heap, source) =>
      heap
        .uninit(array(pointer(u32), 3000))
        .fill(() => source.read())
        .at(2999),
    "a whole value": (heap, source) => heap.init(Two, heap.init(Two, [heap.init(u32, 0), source.read()]).read()),
    "a copy of a union": (heap, source) => heap.init(Either, heap.init(Either, { p: source.read() }).read()),
    "a copy of a maybeUninit": (heap, source) =>
      heap.init(maybeUninit(pointer(u32)), heap.init(maybeUninit(pointer(u32)), source).read()),
    "a kept input": (heap, source) => {
      const holder = heap.init(pointer(u32), source.read());
      outParam(holder, () => false, { keep: true });
      return outParam(holder, () => true, { keep: true, verify: true });
    },
  };

  test.each(Object.keys(routes))("survives %s", (route) => {
    const { heap } = wasmArena();
    const target = heap.init(u32, 7);
    const holder = routes[route](heap, heap.init(pointer(u32), target));
    heap.address(holder);
    heap.free(target);
    heap.init(u32, 8);
    expect(kindOf(() => heap.address(holder))).toBe("use-after-free");
  });

  const overwrites = {
    "a new pointer": (holder, fresh) => holder.write("p", fresh),
    "a whole union": (holder, _, address) => holder.write({ n: address }),
    "a raw number": (holder, _, address) => ptrTo(holder).cast(u32).write(address),
    "raw bytes": (holder, _, address) => ptrTo(holder).cast(u8).writeBytes(address, 1),
    outParam: (holder, _, address) => outParam(holder, ({ bytes }) => !!(bytes[0] = address)),
  };

  test.each(Object.keys(overwrites))("ends with %s of the same address", (way) => {
    const { heap } = wasmArena();
    const old = heap.init(u32, 7);
    const address = heap.address(old);
    const holder = heap.init(Either, { p: old });
    heap.free(old);
    const fresh = heap.init(u32, 8);
    expect(heap.address(fresh)).toBe(address);
    overwrites[way](holder, fresh, address);
    heap.address(holder);
    expect([holder.unsafeRead("p").read(), holder.read().unsafeRead("p").read()]).toEqual([8, 8]);
  });

  test("a pointer that was copied as another type is held to its new one", () => {
    const { heap } = wasmArena();
    const holder = heap.uninit(pointer(u32));
    raw(heap.init(pointer(maybeUninit(u32)), heap.uninit(u32))).copyTo(raw(holder), 1);
    expect(kindOf(() => heap.address(holder))).toBe("uninit-read");
    raw(heap.init(pointer(u8), heap.init(u8, 1))).copyTo(raw(holder), 1);
    expect(kindOf(() => heap.address(holder))).toBe("out-of-bounds");
    const other = wasmArena().heap;
    raw(other.init(pointer(u32), other.init(u32, 1))).copyTo(raw(holder), 1);
    expect(kindOf(() => heap.address(holder))).toBe("invalid-value");
  });
});

test("outParam with keep hands over the pointers that it keeps", () => {
  const { heap } = wasmArena();
  const items = heap.init(array(f32, 1), [1]);
  const slice = heap.uninit(Slice).write("items", items);
  const fill = () => outParam(slice, ({ address }) => address === ptrTo(slice).address, { keep: true });
  expect(fill().read("count")).toBe(0);
  slice.write("count", 2);
  expect(kindOf(fill)).toBe("out-of-bounds");
  heap.free(items);
  expect(kindOf(fill)).toBe("use-after-free");
});
