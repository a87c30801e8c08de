// The order in which objects, and what they hold, come to an end.
import { array, cstring, i32, struct, u8, unit, wasm32 } from "maybe-uninit";
import { func, kept, out, owned, ref } from "maybe-uninit/ffi";
import { expect, test } from "vitest";
import { refusal } from "../support/refusal.js";
import { fakeModule } from "./module.js";
import { Db, Hook, objectsLibrary, Stream } from "./objects-library.js";

test("an object that a callback gives to C holds on until the call ends", () => {
  const { lib } = fakeModule((c) => ({
    open: (text) => text,
    close() {},
    ask: (giver) => c.text(c.callPointer(giver)).length,
  }));
  const { open, ask } = lib.bind({
    open: func([kept(ref(cstring()), { by: "return" })], owned(Db)),
    ask: func([func([], owned(Db))], i32),
  });
  expect(ask(() => open("four"))).toBe(4);
});

test("C cannot take over an object that keeps one inside it", () => {
  const { f, destroyed } = objectsLibrary();
  const db = f.open();
  f.link(db, f.nest(db));
  expect(refusal(() => f.close(db))).toMatchObject({ kind: "overlap" });
  db.drop();
  expect(destroyed).toEqual(["db2", "db1"]);
});

test("C can take over an object that has taken over one inside it", () => {
  const { f, destroyed } = objectsLibrary();
  const db = f.open();
  f.adopt(db, f.prepare(db, 0));
  f.close(db);
  expect(destroyed).toEqual(["db1"]);
});

test("what a ring keeps is destroyed after the ring", () => {
  const { f, destroyed } = objectsLibrary();
  const [outside, first, second, last] = [f.open(), f.open(), f.open(), f.open()];
  f.link(first, second);
  f.link(second, first);
  f.link(first, last);
  f.link(outside, first);
  f.link(outside, last);
  for (const db of [first, second, last, outside]) db.drop();
  expect(destroyed).toEqual(["db1", "db3", "db2", "db4"]);
});

test("what a destructor's callback drops waits for that destructor, if it is kept there", () => {
  const { f, c, destroyed } = objectsLibrary();
  const [keeper, db] = [f.open(), f.open()];
  f.link(keeper, db);
  c.onDestroy = () => db.drop();
  keeper.drop();
  expect(destroyed).toEqual(["db1", "db2"]);
});

test("the bytes of an object that C has put into its outer one outlast that one's destructor", () => {
  const { f, c, lib } = objectsLibrary();
  const { initInside, adopt } = lib.bind({
    initInside: func([out(kept(owned(Stream), { by: "2" })), i32, Db], i32, { symbol: "initStream" }),
    adopt: func([Db, kept(owned(Stream), { by: "0" })], unit, { symbol: "use" }),
  });
  const db = f.open();
  const [, stream] = initInside(0, db);
  const { address } = stream;
  adopt(db, stream);
  const seen = [];
  c.onDestroy = () => seen.push(c.live.has(address));
  db.drop();
  expect(seen).toEqual([true]);
});

test("a new object is dropped if the destructor of an argument makes its call throw", () => {
  const closed = [];
  const { lib } = fakeModule((c) => ({
    open: () => 8,
    derive: (_, hook) => (c.callPointer(hook), 16),
    close: (db) => void (closed.push(db), db === 8 && c.callPointer(failing.address)),
  }));
  using failing = lib.callback(Hook, () => JSON.parse("{"));
  const { open, derive } = lib.bind({ open: func([], owned(Db)), derive: func([Db, Hook], owned(Db)) });
  const db = open();
  expect(() => derive(db, () => (db.drop(), 0))).toThrow(SyntaxError);
  expect(closed).toEqual([8, 16]);
});

test("what one reference holds lasts until the last reference has ended", () => {
  const { lib } = fakeModule(() => {
    let text;
    return { retain: () => 8, close() {}, keep: (_, given) => void (text = given), kept: () => text };
  });
  const f = lib.bind({
    retain: func([], owned(Db)),
    keep: func([Db, kept(ref(cstring()), { by: "0" })], unit),
    kept: func([Db], ref(cstring())),
    close: func([Db], unit),
  });
  const [first, second] = [f.retain(), f.retain()];
  using third = f.retain();
  f.keep(first, "kept");
  first.drop();
  f.close(second);
  expect(f.kept(third)).toBe("kept");
});

test("a pointer that demands nothing is refused once a later argument's getter has ended its target", () => {
  const { f, lib } = objectsLibrary();
  const { use } = lib.bind({ use: func([wasm32.voidPointer(), ref(struct({ n: u8 }))], unit) });
  const [db, heap] = [f.open(), lib.arena()];
  const pastTheEnd = heap.ptr(u8, heap.address(heap.zeroed(array(u8, 2)))).add(2);
  for (const [pointer, owner] of [
    [f.label(db).byteAdd(-8), db],
    [pastTheEnd, heap],
  ]) {
    const meddling = {
      get n() {
        owner.drop();
        return 1;
      },
    };
    expect(refusal(() => use(pointer, meddling))).toMatchObject({ kind: "use-after-free", path: "use.0" });
  }
});
