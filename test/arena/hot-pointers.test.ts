// A routine stores a pointer without a draft, and must leave the same links as the plain path.
import * as m from "maybe-uninit";
import { afterEach, expect, test } from "vitest";
import { codecOf } from "../../src/codec/layout-value.js";
import { heat, outcome, takePath } from "../laws/observe.js";

afterEach(() => takePath("generated"));

function story(fast: boolean) {
  takePath(fast ? "generated" : "plain");
  const Holder = m.struct({ id: m.u8, target: m.option(m.wasm32.pointer(m.u16)) });
  const Holders = m.array(Holder, 2000);
  heat(Holders);
  const memory = new WebAssembly.Memory({ initial: 4 });
  let top = 0;
  const heap = m.arena({ memory, alloc: () => (top += 16_384), free() {} });
  const [first, second] = [heap.init(m.u16, 1), heap.init(m.u16, 2)];
  const [holder, holders] = [heap.uninit(Holder), heap.uninit(Holders)];
  const holding = (target) => ({ id: 1, target });
  const firstAddress = heap.address(first);
  const steps = [
    () => holder.write(holding(first)).read().target.read(),
    () => holder.write(holding(m.arena().init(m.u16, 3))),
    () => holder.write(holding(heap.init(m.u8, 3))),
    () => m.init(Holder, holding(first)),
    () => heap.address(holders.fill(() => holding(first))),
    () => heap.address(holders.write(Array(2000).fill(holding(m.ptrTo(second))))),
    () => holders.read()[1999].target.read(),
    () => (heap.free(second), heap.address(holders)),
    () => holder.write(holding(second)),
    () => {
      // Once null has replaced a pointer, its old address is what foreign code wrote.
      const at = heap.address(holder.write(holding(null)));
      heap.free(first);
      new DataView(memory.buffer).setUint32(at + 4, firstAddress, true);
      return heap.address(holder) === at;
    },
  ];
  return { outcomes: steps.map(outcome), compiled: codecOf(Holder).cache.write };
}

test("hot layouts link, refuse and forget pointers as cold ones do", () => {
  const [hot, cold] = [story(true), story(false)];
  expect([typeof hot.compiled, cold.compiled]).toEqual(["function", undefined]);
  expect(hot.outcomes).toEqual(cold.outcomes);
  expect(hot.outcomes.map(({ error }) => error?.split(" ")[0])).toEqual([
    ...[undefined, "invalid-value", "invalid-value", "invalid-value", undefined, undefined, undefined],
    ...["use-after-free", "use-after-free", undefined],
  ]);
});

test.each(["generated", "interpreted", "plain"])("on the %s path, a number over a pointer ends its link", (path) => {
  takePath(path);
  const Either = m.union({ target: m.wasm32.pointer(m.u8), bits: m.u32 });
  const heap = m.arena();
  const target = heap.init(m.u8, 1);
  const place = heap.uninit(Either);
  const links = () => heap.blocks()[1].links.length;
  for (const writes of [1, 2100, 1]) {
    place.write("target", target);
    expect(links()).toBe(1);
    for (let count = 0; count < writes; count++) place.write("bits", heap.address(target));
    expect(links()).toBe(0);
  }
});
