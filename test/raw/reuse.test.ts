// `uninit` over borrowed bytes that were in use.
import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf } from "../support/refusal.js";

test.each([0, 1, 31, 32, 33, 70])("a place of %i bytes un-writes just those, wherever it starts", (size) => {
  const memory = m.memoryOver(new ArrayBuffer(128));
  for (const start of [1, 31, 32, 40]) {
    const all = memory.unsafeLoad(m.array(m.u8, 128));
    memory.uninit(m.array(m.u8, size), start);
    const unwritten = all.transpose().flatMap((byte, index) => (byte.isInit() ? [] : [index]));
    expect(unwritten).toEqual(Array.from({ length: size }, (_, index) => start + index));
  }
});

test("it does not lose a boxed value", () => {
  const memory = m.memoryOver(new ArrayBuffer(8));
  const held = memory.uninit(m.boxed({ drop() {} })).write("held");
  expect(kindOf(() => memory.uninit(m.u32))).toBe("leak");
  expect(held.read()).toBe("held");
});

test("it forgets where a copied pointer came from", () => {
  const heap = m.arena();
  const Holder = m.struct({ target: m.wasm32.pointer(m.u8) });
  const memory = m.memoryOver(new ArrayBuffer(16));
  m.ptrTo(heap.init(Holder, { target: heap.init(m.u8, 7) })).copyTo(memory.ptr(Holder), 1);
  const follow = () => memory.unsafeLoad(Holder).read("target").read();
  expect(follow()).toBe(7);
  memory.uninit(Holder);
  expect(kindOf(follow)).toBe("out-of-bounds");
});
