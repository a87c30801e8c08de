// Calls that wait. The stand-in's function suspends until the test lets it go on, so that each state can be looked at.
import * as m from "maybe-uninit";
import { func, kept, out, owned, ref, resource } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { fakeModule } from "./module.js";

const { array, cstring, i32, struct, u8, u32, unit, wasm32 } = m;
const { pointer } = wasm32;
const Hook = func([], i32);
const Db = resource(pointer(struct({ n: u32 }, { name: "db" })), { drop: "close" });

/** `resume(index, body)` runs the rest of a call of `wait`, with the module and C's arguments. */
function waiting(parameters, options?) {
  const [suspended, closed] = [[], []];
  let next = 0;
  const { c, lib } = fakeModule((c) => ({
    wait: (...args) => new Promise((resolve) => suspended.push((body) => resolve(body?.(c, ...args) ?? 0))),
    now: (n) => n,
    visit: (text, _, callback) => c.callPointer(callback, text),
    open: () => (next += 8),
    close: (address) => void closed.push(address),
    keep: (_, hook) => void (c.hook = hook),
  }));
  const { wait } = lib.bindAsync({ wait: func(parameters, i32, options) });
  return { c, lib, wait, closed, resume: (index = 0, body?) => suspended[index](body) };
}

const rejection = (promise) =>
  promise.then(
    () => "resolved",
    (error) => error.kind ?? error.message,
  );

test("it gives what a call does, and one that does not suspend simply runs", async () => {
  const { wait, resume, lib } = waiting([ref(cstring()), out(u32)]);
  const pending = wait("text");
  resume(0, (c, text, length) => (c.view.setUint32(length, c.text(text).length, true), 5));
  expect(await pending).toEqual([5, 4]);
  expect(await lib.bindAsync({ now: func([i32], i32) }).now(3)).toBe(3);
});

test("a refusal is a rejection", async () => {
  const { wait, lib } = waiting([ref(cstring()), u8]);
  expect(await rejection(wait("text", 256))).toBe("invalid-value");
  expect(await rejection(lib.bindAsync({ missing: Hook }).missing())).toBe("invalid-layout");
});

test("calls end in any order", async () => {
  const { wait, resume } = waiting([ref(cstring()), out(ref(cstring()))]);
  const all = ["a", "b", "c"].map((text) => wait(text));
  for (const index of [1, 0, 2]) {
    resume(index, (c, text, same) => void c.view.setUint32(same, text, true));
    expect(await all[index]).toEqual([0, "abc"[index]]);
  }
});

describe("until it settles", () => {
  test("a place that C may write cannot be touched, and what it leads to neither", async () => {
    const Job = struct({ data: pointer(array(u8, 40)) });
    const { wait, resume, lib } = waiting([pointer(Job)]);
    using heap = lib.arena();
    const data = heap.zeroed(array(u8, 40));
    const job = heap.init(Job, { data });
    const pending = wait(job);
    const { now } = lib.bind({ now: func([ref(u8)], i32) });
    const uses = [
      () => job.read(),
      () => data.read(0),
      () => data.write(0, 1),
      () => data.fill(() => 1),
      () => data.bytes(),
      () => data.drop(),
      () => now(data),
    ];
    expect(uses.map(kindOf)).toEqual(uses.map(() => "overlap"));
    expect(refusal(uses[0]).message).toContain("a pending call of wait() may write this memory");
    expect(await rejection(wait(job))).toBe("overlap");
    resume(0, (c, job) => void (c.bytes[c.view.getUint32(job, true)] = 7));
    await pending;
    expect(data.read(0)).toBe(7);
  });

  test("a place that C reads can be read and shared, and not changed", async () => {
    const { wait, resume, lib } = waiting([ref(u8)]);
    using heap = lib.arena();
    const data = heap.init(array(u8, 2), [1, 2]);
    const both = [wait(data), wait(data)];
    const { now } = lib.bind({ now: func([pointer(u8)], i32) });
    const uses = [
      () => data.write(0, 3),
      () => data.write(Uint8Array.of(3, 4)),
      () => data.drop(),
      () => m.ptrTo(data).writeBytes(0, 1),
      () => now(data),
    ];
    resume(0);
    await both[0];
    expect([data.read(), uses.map(kindOf)]).toEqual([[1, 2], uses.map(() => "overlap")]);
    resume(1);
    await both[1];
    expect(data.write(0, 3).read()).toEqual([3, 2]);
  });

  test("so are the places that its object keeps from earlier calls", async () => {
    const { wait, resume, lib } = waiting([Db]);
    const keeping = (what) => func([Db, kept(what, { by: "0" })], unit, { symbol: "keep" });
    const f = lib.bind({ open: func([], owned(Db)), setOutput: keeping(pointer(u8)), setInput: keeping(ref(u8)) });
    using heap = lib.arena();
    using db = f.open();
    const [output, input] = [heap.init(u8, 1), heap.init(u8, 2)];
    f.setOutput(db, output);
    f.setInput(db, input);
    const pending = wait(db);
    const uses = [() => output.read(), () => input.write(3)];
    expect([input.read(), uses.map(kindOf)]).toEqual([2, ["overlap", "overlap"]]);
    resume();
    await pending;
    expect([output.read(), input.write(3).read()]).toEqual([1, 3]);
  });

  test("the arena, the object and the callback may be dropped", async () => {
    const { c, wait, resume, lib, closed } = waiting([pointer(cstring()), Db, Hook]);
    const [heap, db, hook] = [lib.arena(), lib.bind({ open: func([], owned(Db)) }).open(), lib.callback(Hook, () => 3)];
    const pending = wait(heap.string("still here"), db, hook);
    for (const each of [heap, db, hook]) each.drop();
    resume(0, (c, text, _, hook) => c.text(text).length + c.callPointer(hook) + closed.length);
    expect([await pending, closed, c.live.size]).toEqual([13, [8], 0]);
  });

  test("a typed array may be transferred or resized", async () => {
    const { wait, resume } = waiting([pointer(u8), pointer(u8), pointer(u8)]);
    const arrays = [new Uint8Array(4), new Uint8Array(new ArrayBuffer(4, { maxByteLength: 8 })), new Uint8Array(1)];
    const pending = wait(...arrays);
    structuredClone(arrays[0].buffer, { transfer: [arrays[0].buffer] });
    arrays[1].buffer.resize(1);
    resume(0, (c, ...addresses) => addresses.forEach((address) => (c.bytes[address] = 7)));
    await pending;
    expect(arrays.map((each) => each[0])).toEqual([undefined, 0, 7]);
  });

  test("an object is for that call and its own callbacks", async () => {
    const { c, wait, resume, lib } = waiting([Db]);
    const sync = lib.bind({
      open: func([], owned(Db)),
      now: func([Db], i32),
      close: func([Db], unit),
      keep: func([Db, kept(Hook, { by: "0" })], unit),
    });
    using db = sync.open();
    const { place } = db;
    let fromCallback;
    sync.keep(db, () => ((fromCallback = wait(db)), sync.now(db) + place.read("n")));
    const pending = wait(db);
    expect([() => sync.now(db), () => sync.close(db), () => place.read()].map(kindOf)).toEqual([
      "overlap",
      "overlap",
      "overlap",
    ]);
    expect(await rejection(wait(db))).toBe("overlap");
    resume(0, () => c.callPointer(c.hook));
    expect([await rejection(fromCallback), await pending, sync.now(db)]).toEqual(["overlap", 8, 8]);
  });

  test("unless it is thread-safe", async () => {
    const Safe = resource(wasm32.handle("safe"), { threadSafe: true });
    const { wait, resume, lib } = waiting([Safe]);
    const sync = lib.bind({ open: func([], owned(Safe)), now: func([Safe], i32) });
    using safe = sync.open();
    const both = [wait(safe), wait(safe)];
    expect(sync.now(safe)).toBe(8);
    both.forEach((_, index) => resume(index));
    expect(await Promise.all(both)).toEqual([0, 0]);
  });
});

test("a call cannot start with what a running call has", async () => {
  const { wait, lib } = waiting([wasm32.voidPointer(), resource(wasm32.handle("db"))]);
  const Plain = resource(wasm32.handle("db"));
  const Visit = func([pointer(u8)], unit);
  const { open } = lib.bind({ open: func([], owned(Plain)) });
  using db = open();
  using other = open();
  const started = [];
  const { visit } = lib.bind({ visit: func([ref(cstring()), Plain, Visit], unit) });
  visit("text", db, (text) => void started.push(wait(text, other), wait(null, db)));
  expect(await Promise.all(started.map(rejection))).toEqual(["use-after-free", "overlap"]);
});

test("a callback's error rejects its own call and no other, also where they share a lib.callback", async () => {
  const { wait, resume, lib } = waiting([func([i32], i32), i32]);
  const failing = (n) => (n === 1 ? JSON.parse("{") : n);
  using shared = lib.callback(func([i32], i32), failing);
  for (const [round, callback] of [failing, shared].entries()) {
    const all = [0, 1, 2].map((n) => wait(callback, n));
    for (const index of [2, 1, 0]) resume(3 * round + index, (c, pointer, n) => c.callPointer(pointer, n));
    expect((await Promise.allSettled(all)).map(({ value, reason }) => value ?? reason.name)).toEqual([
      0,
      "SyntaxError",
      2,
    ]);
  }
});

test("a callback that two pending calls reach may use the objects of neither", async () => {
  const { c, wait, resume, lib } = waiting([Db]);
  const sync = lib.bind({
    open: func([], owned(Db)),
    now: func([Db], i32),
    keep: func([Db, kept(Hook, { by: "0" })], unit),
  });
  using first = sync.open();
  using second = sync.open();
  const seen = [];
  using shared = lib.callback(Hook, () => seen.push(kindOf(() => sync.now(second))));
  const both = [first, second].map((db) => (sync.keep(db, shared), wait(db)));
  resume(0, () => c.callPointer(c.hook));
  resume(1);
  await Promise.all(both);
  expect(seen).toEqual(["overlap"]);
});

test("bind refuses an export that suspends, and its arguments last until it has returned", async () => {
  const { c, lib, resume } = waiting([]);
  const { wait } = lib.bind({ wait: func([ref(cstring()), Hook], i32) });
  expect(refusal(() => wait("text", () => 7)).message).toContain("bind it with lib.bindAsync");
  const seen = [];
  resume(0, (c, text, hook) => seen.push(c.text(text), c.callPointer(hook)));
  expect(seen).toEqual(["text", 7]);
  await expect.poll(() => c.live.size).toBe(0);
});
