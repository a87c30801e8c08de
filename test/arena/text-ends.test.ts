// A zero byte at the end of a target is not always the NUL of its text.
import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { refusal } from "../support/refusal.js";

test("wide text that fills its field is refused, though its last byte is 0", () => {
  const heap = m.arena();
  const options = { encoding: "utf-16" };
  const text = heap.init(m.cstring(2, options), "ab");
  const holder = heap.init(m.wasm32.pointer(m.cstring(options)), text);
  expect(refusal(() => heap.address(holder)).message).toMatch(/ends in a NUL/);
  text.write("a");
  expect(heap.address(holder)).toBeGreaterThan(0);
});

test("a pointer just past a NUL leads to no text", () => {
  const heap = m.arena();
  const start = m.ptrTo(heap.string("a")).cast(m.u8);
  const holder = heap.init(m.wasm32.pointer(m.cstring()), start.add(2).cast(m.cstring()));
  expect(refusal(() => heap.address(holder)).message).toMatch(/ends in a NUL/);
  expect(heap.address(holder.write(start.add(1).cast(m.cstring())))).toBeGreaterThan(0);
});
