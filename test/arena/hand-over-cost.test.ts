// The hand-over's cost in steps: runs of a `refine` test, and bytes of text or state that are looked at.
import { arena, array, cstring, ptrTo, refine, struct, u8, u32, wasm32 } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { Place } from "../../src/place/place.js";
import { refusal } from "../support/refusal.js";

const { pointer } = wasm32;
const COUNT = 2000;

const ORDERS = {
  ascending: (index) => index,
  descending: (index) => COUNT - 1 - index,
  scattered: (index) => (index * 769) % COUNT,
  shared: () => 0,
};

/** Counts each look at a byte of a place's store, and at a word of its state. */
function countLooks(place) {
  const { store } = Place.regionOf(place);
  const counter = { looks: 0 };
  const counting = (array) =>
    new Proxy(array, { get: (_, key) => (/^\d/.test(String(key)) && counter.looks++, array[key]) });
  Object.assign(store, { bytes: counting(store.bytes), bits: counting(store.bits) });
  return counter;
}

describe.each(Object.keys(ORDERS))("pointers in %s order", (order) => {
  const startOf = ORDERS[order];

  test("into overlapping runs check each element once", () => {
    let checks = 0;
    const Item = refine(u8, () => ++checks > 0, "any");
    const Slice = struct({ items: pointer(Item, { count: "n" }), n: u32 });
    const heap = arena();
    const first = ptrTo(heap.uninit(array(Item, COUNT)).fill(() => 1)).cast(Item);
    const slices = heap
      .uninit(array(Slice, COUNT))
      .fill((index) => ({ items: first.add(startOf(index)), n: COUNT - startOf(index) }));
    checks = 0;
    heap.address(slices);
    expect(checks).toBe(COUNT);
  });

  test.each([
    ["strings side by side", (byte) => (byte % 64 === 63 ? 0 : 97)],
    ["the endings of one string", (byte) => (byte === COUNT * 64 - 1 ? 0 : 97)],
  ])("into %s look at each byte a few times at most", (_, byteAt) => {
    const heap = arena();
    const bytes = heap.uninit(array(u8, COUNT * 64)).fill(byteAt);
    const Text = struct({ text: pointer(cstring(), { count: "n" }), n: u32 });
    const first = ptrTo(bytes).cast(cstring());
    const table = heap
      .uninit(array(Text, COUNT))
      .fill((index) => ({ text: first.add(startOf(index) * 64), n: (COUNT - startOf(index)) * 64 }));
    const counter = countLooks(bytes);
    heap.address(table);
    expect(counter.looks).toBeGreaterThan(63);
    expect(counter.looks).toBeLessThan(COUNT * 64 * 2);
  });
});

test("an error in the rest of a run names the element's index from its own pointer", () => {
  const heap = arena();
  const Slice = struct({ items: pointer(u8, { count: "n" }), n: u32 });
  const items = ptrTo(heap.uninit(array(u8, 9)).fill(0, 7, () => 1)).cast(u8);
  const slices = heap.init(array(Slice, 2), [
    { items, n: 5 },
    { items: items.add(2), n: 7 },
  ]);
  expect(refusal(() => heap.address(slices))).toMatchObject({ kind: "uninit-read", path: "1.items.5" });
});
