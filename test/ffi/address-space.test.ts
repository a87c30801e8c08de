// An address space knows every block, and a call holds what it was given.
import * as m from "maybe-uninit";
import { func, out, ref } from "maybe-uninit/ffi";
import { expect, test, vi } from "vitest";
import { Heap } from "../../src/arena/heap.js";
import { kindOf } from "../support/refusal.js";
import { bound, fakeModule } from "./module.js";

const { array, cstring, i32, struct, u8, u32, unit, wasm32 } = m;
const { pointer, voidPointer } = wasm32;

test("a pointer into an arena that the library did not make has that block's bounds and life", () => {
  const { f, c } = bound(func([voidPointer()], pointer(u8)), (_, address) => address);
  const heap = m.arena({ memory: c.memory, alloc: c.malloc, free: c.free });
  const ptr = f(heap.address(heap.init(u8, 5)));
  expect([ptr.read(), kindOf(() => ptr.unsafeLoad(64))]).toEqual([5, "out-of-bounds"]);
  heap.drop();
  expect(kindOf(() => ptr.unsafeLoad())).toBe("use-after-free");
});

test("so has one that another arena follows", () => {
  const { lib } = fakeModule();
  using one = lib.arena();
  const other = lib.arena();
  const ptr = one.ptr(u8, other.address(other.init(u8, 5)));
  expect(one.address(ptr.unsafeLoad())).toBe(ptr.address);
  other.drop();
  expect(kindOf(() => ptr.unsafeLoad())).toBe("use-after-free");
});

test("of an arena inside another's block, the inner block counts", () => {
  const { f, c, lib } = bound(func([voidPointer()], pointer(u8)), (_, address) => address);
  using outer = lib.arena();
  const start = outer.address(outer.zeroed(array(u8, 256)));
  f(start);
  using inner = m.arena({ memory: c.memory, alloc: () => start + 8, free() {} });
  expect(kindOf(() => f(inner.address(inner.init(u8, 1))).unsafeLoad(2))).toBe("out-of-bounds");
});

test("a look-up asks no arena, however many are open", () => {
  const { f, c, lib } = bound(func([], ref(cstring())), () => 16);
  c.bytes[16] = 120;
  const arenas = Array.from({ length: 1000 }, () => lib.arena());
  for (const arena of arenas) arena.init(u8, 0);
  using find = vi.spyOn(Heap.prototype, "find");
  expect(f()).toBe("x");
  expect(find).toHaveBeenCalledTimes(1);
  for (const arena of arenas) arena.drop();
});

test("what a callback frees ends at once, and stays allocated until the call that uses it ends", () => {
  const Job = struct({ name: pointer(cstring()) });
  const signature = func([pointer(Job), func([], unit), out(ref(cstring()))], unit);
  const { f, c, lib } = bound(signature, (c, job, callback, name) => {
    c.callPointer(callback);
    c.view.setUint32(name, c.view.getUint32(job, true), true);
  });
  const heap = lib.arena();
  const job = heap.init(Job, { name: heap.string("still here") });
  const during = () => {
    heap.drop();
    expect(kindOf(() => job.read())).toBe("use-after-free");
  };
  expect([f(job, during), c.live.size]).toEqual([["still here"], 0]);
});

test("a callback that drops itself can be called until its call ends", () => {
  const Tick = func([], i32);
  const { f, lib } = bound(func([Tick], i32), (c, tick) => c.callPointer(tick) + c.callPointer(tick));
  const tick = lib.callback(Tick, () => (tick.drop(), 2));
  expect([f(tick), kindOf(() => f(tick))]).toEqual([4, "use-after-free"]);
});

test("no read writes to C's memory, and none shows its padding", () => {
  const { f, c } = bound(func([], pointer(struct({ a: u8, b: u32 }))), () => 16);
  c.bytes.set([1, 9, 9, 9, 2, 0, 0, 0], 16);
  expect([...f().unsafeLoad().bytes()]).toEqual([1, 0, 0, 0, 2, 0, 0, 0]);
  expect(c.slice(16, 4)).toEqual([1, 9, 9, 9]);
  c.bytes.fill(0, 17, 20);
  f().unsafeLoad().bytes()[0] = 7;
  expect(c.bytes[16]).toBe(7);
});
