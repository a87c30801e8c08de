// Inside an argument, a field takes what a parameter of its type takes.
import * as m from "maybe-uninit";
import { func, inOut, ref } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { bound, COLD_AND_HOT, refused } from "./module.js";

const { array, cstring, option, struct, u8, u16, u32, u64, unit, wasm32 } = m;
const { pointer, voidPointer } = wasm32;
const word = (c, address) => c.view.getUint32(address, true);

describe.each(COLD_AND_HOT)("%s", (_, warm) => {
  /** C reports the bytes of a `{ data, size }` that lies at `offset`, and adds 1 to each. */
  const touching = (parameter, offset = 0) =>
    bound(func([parameter], unit), (c, address) => {
      const [data, size] = [word(c, address + offset), word(c, address + offset + 4)];
      c.seen = c.slice(data, size);
      for (let index = 0; index < size; index++) c.bytes[data + index]++;
    });

  test.each([
    ["a ref", (layout) => ref(layout)],
    ["a struct by value", (layout) => layout],
    ["an inOut", (layout) => inOut(layout)],
  ])("a pointer in %s is lent a typed array, up to its count", (_, declare) => {
    for (const data of [
      pointer(u8, { count: "size" }),
      option(pointer(u8, { count: "size" })),
      voidPointer({ count: "size" }),
    ]) {
      const made = touching(declare(struct({ data, size: u32 })));
      warm(() => made.f({ data: new Uint8Array(2), size: 2 }));
      const bytes = Uint8Array.of(1, 2, 3);
      made.f({ data: bytes, size: 2 });
      expect([made.c.seen, [...bytes]]).toEqual([
        [1, 2],
        [2, 3, 3],
      ]);
      expect(refused(made, { data: bytes, size: 4 })).toBe("out-of-bounds at f.0.data");
      expect([...bytes]).toEqual([2, 3, 3]);
    }
  });

  const Slice = () => struct({ data: pointer(u8, { count: "size" }), size: u32 });

  test.each([
    ["a struct", () => struct({ n: u32, in: Slice() }), 4, (slice) => ({ n: 0, in: slice }), "in.data"],
    ["a tuple", () => m.tuple(u32, Slice()), 4, (slice) => [0, slice], "1.data"],
    ["an array", () => array(Slice(), 1), 0, (slice) => [slice], "0.data"],
    ["a list", Slice, 0, (slice) => [slice], "0.data"],
    ["an option", () => option(Slice()), 0, (slice) => slice, "data"],
    [
      "a variant",
      () => m.variants(u32, { None: unit, Some: Slice() }),
      4,
      (value) => ({ tag: "Some", value }),
      "value.data",
    ],
    ["a union", () => m.union({ n: u32, slice: Slice() }), 0, (slice) => ({ slice }), ""],
    [
      "a tail",
      () => struct({ n: u32, all: m.flexible(Slice(), "n") }),
      4,
      (slice) => ({ n: 1, all: [slice] }),
      "all.0.data",
    ],
  ])("that holds inside %s", (_, layout, offset, around, path) => {
    const made = touching(ref(layout()), offset);
    warm(() => made.f(around({ data: new Uint8Array(1), size: 1 })));
    made.f(around({ data: Uint8Array.of(7, 8), size: 2 }));
    expect(made.c.seen).toEqual([7, 8]);
    expect(refused(made, around({ data: new Uint8Array(2), size: 3 }))).toBe(
      `out-of-bounds at f.0${path && `.${path}`}`,
    );
  });

  test("an array of other numbers is refused", () => {
    const made = touching(ref(Slice()));
    warm(() => made.f({ data: new Uint8Array(1), size: 1 }));
    expect(refused(made, { data: new Uint16Array(1), size: 1 })).toBe("invalid-value at f.0.data");
    expect(refused(made, { data: "text", size: 1 })).toBe("invalid-value at f.0.data");
  });

  test("a char * takes a string, beside a place that is still handed over", () => {
    const Entry = struct({ name: pointer(cstring(), { count: "length" }), length: u32, id: pointer(u16) });
    const made = bound(func([ref(Entry)], unit), (c, entry) => void (c.seen = c.text(word(c, entry))));
    using heap = made.lib.arena();
    const id = heap.init(u16, 1);
    warm(() => made.f({ name: "a", length: 1, id }));
    made.f({ name: "größe", length: 7, id });
    expect(made.c.seen).toBe("größe");
    expect(refused(made, { name: "ab", length: 4, id })).toBe("out-of-bounds at f.0.name");
    expect(refused(made, { name: "a\0b", length: 1, id })).toBe("invalid-value at f.0.name");
    expect(refused(made, { name: "ab", length: 2, id: heap.uninit(u16) })).toBe("uninit-read at f.0.id");
  });

  test("a list of strings passes for text pointers", () => {
    const made = bound(func([ref(option(pointer(cstring())))], unit), (c, list) => {
      c.seen = [];
      for (; word(c, list); list += 4) c.seen.push(c.text(word(c, list)));
    });
    warm(() => made.f(["a", null]));
    const many = Array.from({ length: 300 }, (_, index) => `item ${index}`);
    for (const list of [["a", "", "é"], many]) {
      made.f([...list, null]);
      expect(made.c.seen).toEqual(list);
    }
  });

  test("64 bits take a safe number", () => {
    const Wide = struct({ a: u64, b: array(m.i64, 1), c: m.nonZero(u64), d: m.refine(u64, (n) => n < 9n, "small") });
    const made = bound(func([ref(Wide)], unit), (c, address) => {
      c.seen = [0, 8, 16, 24].map((offset) => c.view.getBigInt64(address + offset, true));
    });
    const good = { a: 2 ** 53 - 1, b: [-2], c: 3n, d: 4 };
    warm(() => made.f(good));
    made.f(good);
    expect(made.c.seen).toEqual([2n ** 53n - 1n, -2n, 3n, 4n]);
    for (const [key, bad] of [
      ["a", 2 ** 53],
      ["a", -1],
      ["a", 0.5],
      ["c", 0],
      ["d", 9],
    ])
      expect(refused(made, { ...good, [key]: bad })).toBe(`invalid-value at f.0.${key}`);
  });
});

test("a write to a place takes none of these", () => {
  const Entry = struct({ name: option(pointer(cstring())), n: u64 });
  const { f, lib } = bound(func([ref(Entry)], unit));
  f({ name: "a", n: 1 });
  using heap = lib.arena();
  expect(refusal(() => heap.init(Entry, { name: "a", n: 1n })).path).toBe("name");
  expect(refusal(() => heap.init(Entry, { name: null, n: 1 })).path).toBe("n");
});

test("nor does a callback's answer, which outlives it", () => {
  const Named = struct({ name: pointer(cstring()), n: u32 });
  const { f } = bound(func([func([], Named)], unit), (c, callback) => c.callPointer(callback, 16));
  expect(refusal(() => f(() => ({ name: "a", n: 1 })))).toMatchObject({
    kind: "invalid-value",
    path: "f.0.return.name",
  });
});

test("a pointer that C leaves in an inOut ends with what the field was lent", () => {
  const { f } = bound(func([inOut(pointer(cstring()))], unit), (c, cursor) => void c.bytes[cursor]++);
  expect(kindOf(() => f("text")[0].unsafeLoad())).toBe("use-after-free");
});

test("views of the module's memory, in fields and twice, survive its growth", () => {
  const made = bound(
    func([ref(cstring()), pointer(u8), pointer(u8), ref(pointer(u8))], unit),
    (c, _, first, second, field) => {
      c.seen = [first, second, word(c, field)];
    },
  );
  made.c.grows = true;
  const view = made.c.bytes.subarray(32, 40);
  made.f("grows", view, view, [view]);
  expect(made.c.seen).toEqual([32, 32, 32]);
});
