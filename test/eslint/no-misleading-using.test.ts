import { arena, u8 } from "maybe-uninit";
import { expect, test } from "vitest";
import { testRule } from "./harness.js";

testRule("no-misleading-using", {
  "each way to get a block": `
    const heap = arena();
    using a = heap.init(u8, 1); // lint: freesNothing
    using b = heap.zeroed(array(u8, Number(yes))); // lint: freesNothing
    using c = heap.string("text"); // lint: freesNothing
    using d = heap.uninit(Point); // lint: freesNothing
    using e = heap.uninit(Point).write("x", 1).write("y", 2); // lint: freesNothing
    using f = yes ? null : heap.init(Job, { name: heap.string("a"), tries: 1 }); // lint: freesNothing`,
  "boxed values to drop": `
    const heap = arena();
    using a = heap.init(Text, "a"), b = heap.uninit(Pair), c = heap.uninit(array(Pair, 2));`,
  "a layout that may have boxed values": `
    function run<T extends Layout>(heap: Arena, layout: T, any: Layout) {
      using a = heap.uninit(any), b = heap.uninit(layout);
    }`,
  "the remedies, and a place from no arena": `
    using heap = arena(), loose = init(u8, 1);
    const p = heap.init(u8, 1);
    heap.free(p);`,
});

test("the using of a place does leave its block", () => {
  const heap = arena();
  heap.init(u8, 1)[Symbol.dispose]();
  expect(heap.blocks()).toHaveLength(1);
});
