import { inspect } from "node:util";
import * as m from "maybe-uninit";
import { borrowed, CallError, func, inOut, kept, out, owned, ref, resource } from "maybe-uninit/ffi";
import { afterEach, describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { bound, COLD_AND_HOT, fakeModule } from "./module.js";
import { Db, Hook, objectsLibrary, Query, Stream, StreamData } from "./objects-library.js";

const { cstring, i32, u8, unit, wasm32 } = m;

afterEach(() => m.configure({ codegen: true }));

describe.each([
  ...COLD_AND_HOT.map((each) => [...each, true]),
  ["hot, without generated code", COLD_AND_HOT[1][1], false],
])("%s", (_, warm, codegen) => {
  /** Runs a test on a library that it has already run on many times. */
  function withLibrary(name, body) {
    test(name, () => {
      m.configure({ codegen });
      const library = objectsLibrary();
      const run = (expect) => {
        library.reset();
        body({ ...library, expect });
      };
      const ignoring = new Proxy({}, { get: () => () => {} });
      warm(() => run(() => ignoring));
      run(expect);
    });
  }

  withLibrary("an object is destroyed once, and says how it ended", ({ f, destroyed, expect }) => {
    const db = f.open();
    expect(f.use(db)).toBe(db.address);
    db.drop();
    db.drop();
    expect(destroyed).toEqual(["db1"]);
    expect(refusal(() => f.use(db)).message).toBe("use-after-free at use.0: this db was dropped; use it before that");
  });

  withLibrary("one inside another is destroyed first", ({ f, destroyed, expect }) => {
    const db = f.open();
    const [first, second] = [f.prepare(db, 0), f.prepare(db, 0)];
    first.drop();
    db.drop();
    expect(destroyed).toEqual(["query2", "query3", "db1"]);
    expect(refusal(() => f.useQuery(second)).message).toContain(
      "ended with the db that it lived in, which was dropped",
    );
  });

  withLibrary("its destructor's function takes it over", ({ f, destroyed, expect }) => {
    for (const name of ["close", "commit"]) {
      const db = f.open();
      f.prepare(db, 0);
      f[name](db);
      db.drop();
      expect(refusal(() => f[name](db)).message).toContain(`was taken over by ${name}()`);
    }
    expect(destroyed).toEqual(["query2", "db1", "query4", "db3"]);
  });

  withLibrary("what C keeps lasts as long as its holder", ({ f, c, expect }) => {
    const [db, other] = [f.open(), f.open()];
    f.setText(db, "kept text");
    f.setHook(other, () => 7);
    f.during(db, () => 8);
    expect([f.copy("something else"), f.text(db), f.fire(other)]).toEqual(["something else", "kept text", 7]);
    db.drop();
    other.drop();
    expect(c.live.size).toBe(0);
  });

  withLibrary("a constructor gets zeros, at an address that stays", ({ f, c, destroyed, expect }) => {
    const stream = f.initStream(0);
    expect([c.seen, f.state(stream), stream.place.read()]).toEqual([
      new Array(12).fill(0),
      42,
      { input: null, size: 0 },
    ]);
    stream.drop();
    expect([destroyed, c.live.size]).toEqual([["stream1"], 0]);
  });
});

describe("a parameter takes only a live object of its resource", () => {
  test.each([
    [
      "a plain address",
      (f, db) => db.address,
      "found a plain address; get one from openWith() or nest() or openOther()",
    ],
    ["null", () => null, "or declare the parameter with { nullable: true }"],
    ["another resource's", (f, db) => f.prepare(db, 0), "expected a live db, found a query"],
    ["a place", () => m.init(u8, 0), "found a place"],
    ["another module's", (f, db, other) => other, "another address space"],
  ])("and not %s", (_, make, advice) => {
    const { f } = objectsLibrary();
    using db = f.open();
    using other = objectsLibrary().f.open();
    const error = refusal(() => f.use(make(f, db, other)));
    expect(error).toMatchObject({ kind: "invalid-value", path: "use.0", message: expect.stringContaining(advice) });
  });

  test("a zeroed place is told which function constructs one", () => {
    const { f, lib } = objectsLibrary();
    using heap = lib.arena();
    expect(refusal(() => f.state(heap.zeroed(StreamData))).message).toContain(
      "found a place; get one from initStream()",
    );
  });

  test("a resource that was declared twice is one", () => {
    const { f, lib } = objectsLibrary();
    using db = f.open();
    expect(lib.bind({ use: func([resource(wasm32.handle("db"))], m.u32) }).use(db)).toBe(db.address);
  });

  test("a getter that drops an earlier argument is caught", () => {
    const { f, lib } = objectsLibrary();
    const db = f.open();
    const { use } = lib.bind({ use: func([Db, ref(m.struct({ n: u8 }))], unit) });
    const meddling = {
      get n() {
        db.drop();
        return 1;
      },
    };
    expect(kindOf(() => use(db, meddling))).toBe("use-after-free");
  });
});

describe("holding", () => {
  test("a drop during a call waits for the call", () => {
    const { f, destroyed } = objectsLibrary();
    const db = f.open();
    f.during(db, () => {
      db.drop();
      expect([destroyed, kindOf(() => f.use(db))]).toEqual([[], "use-after-free"]);
      return 0;
    });
    expect(destroyed).toEqual(["db1"]);
  });

  test("a held object cannot be given away, and the refusal changes nothing", () => {
    const { f, destroyed } = objectsLibrary();
    const [db, keeper] = [f.open(), f.open()];
    const inner = f.nest(db);
    const refusals = [
      kindOf(() => f.take(db, db, 0)),
      kindOf(() => f.take(db, inner, 0)),
      kindOf(() => f.take(db, null, -1)),
    ];
    f.during(inner, () => refusals.push(kindOf(() => f.close(db))));
    f.link(keeper, db);
    expect(refusal(() => f.close(db)).message).toContain("since a db keeps it");
    expect([refusals, destroyed, f.use(inner)]).toEqual([
      ["overlap", "overlap", "invalid-value", "overlap"],
      [],
      inner.address,
    ]);
    keeper.drop();
    f.close(db);
    expect(destroyed).toEqual(["db2", "db3", "db1"]);
  });

  test("a kept object is destroyed after its holder", () => {
    const { f, destroyed } = objectsLibrary();
    const [db, keeper] = [f.open(), f.open()];
    f.link(keeper, db);
    db.drop();
    expect(destroyed).toEqual([]);
    keeper.drop();
    expect(destroyed).toEqual(["db2", "db1"]);
  });

  test("objects that hold each other are destroyed when all are dropped", () => {
    const { f, destroyed } = objectsLibrary();
    const ring = [f.open(), f.open(), f.open()];
    ring.forEach((db, index) => (f.link(db, ring[(index + 1) % 3]), f.link(db, db)));
    f.link(ring[0], f.nest(ring[0]));
    ring[0].drop();
    ring[1].drop();
    expect(destroyed).toEqual([]);
    f.during(ring[2], () => (ring[2].drop(), destroyed.length));
    expect(destroyed).toEqual(["db4", "db3", "db2", "db1"]);
  });

  test("a kept place and a kept callback outlast their own end", () => {
    const { f, c, lib } = objectsLibrary();
    const [db, other, heap, hook] = [f.open(), f.open(), lib.arena(), lib.callback(Hook, () => 5)];
    f.setPlace(db, heap.string("in the arena"));
    f.setHook(other, hook);
    heap.drop();
    hook.drop();
    expect([f.text(db), f.fire(other)]).toEqual(["in the arena", 5]);
    expect(kindOf(() => f.setPlace(db, new Uint8Array(1)))).toBe("invalid-value");
    db.drop();
    other.drop();
    expect(c.live.size).toBe(0);
  });

  test("with no holder, only what lasts by itself passes", () => {
    const { f, lib } = objectsLibrary();
    using db = f.open();
    using heap = lib.arena();
    using hook = lib.callback(Hook, () => 5);
    f.setLasting(db, heap.string("lasts"));
    expect(f.text(db)).toBe("lasts");
    f.setLastingHook(db, hook);
    for (const bad of ["text", Buffer.from("bytes"), m.init(cstring(4), "abc")])
      expect(kindOf(() => f.setLasting(db, bad))).toBe("invalid-value");
    expect(kindOf(() => f.setLastingHook(db, () => 5))).toBe("invalid-value");
  });

  test("the result may be the holder, and one that is NULL holds nothing", () => {
    const { f, c } = objectsLibrary();
    expect([f.openWith(""), c.live.size]).toEqual([null, 0]);
    using db = f.openWith("name");
    expect([f.copy("other"), f.text(db)]).toEqual(["other", "name"]);
  });

  test("an object that is given to a holder is never destroyed here, and holds on until that ends", () => {
    const { f, destroyed } = objectsLibrary();
    const [db, keeper] = [f.open(), f.open()];
    const query = f.prepare(db, 0);
    f.adopt(keeper, query);
    db.drop();
    expect([kindOf(() => f.useQuery(query)), destroyed]).toEqual(["use-after-free", []]);
    keeper.drop();
    expect(destroyed).toEqual(["db2", "db1"]);
  });

  test("a chain and a fan of 100,000 end without recursion", () => {
    const { lib } = fakeModule(() => {
      let next = 0;
      return { open: () => ++next, close: () => void closed++, link() {} };
    });
    let closed = 0;
    const f = lib.bind({
      open: func([], owned(Db)),
      nest: func([Db], kept(owned(Db), { by: "0" }), { symbol: "open" }),
      link: func([Db, kept(Db, { by: "0" })], unit),
    });
    const root = f.open();
    for (let index = 0, inner = root, keeper = root; index < 100_000; index++) {
      inner = f.nest(inner);
      f.nest(root);
      const next = f.open();
      f.link(keeper, next);
      if (keeper !== root) keeper.drop();
      keeper = next;
      if (index === 99_999) next.drop();
    }
    root.drop();
    expect(closed).toBe(300_001);
  });

  test("an error in one destructor spares no other", () => {
    const { f, c, lib, objects } = objectsLibrary();
    const db = f.open();
    f.prepare(db, 0);
    using failing = lib.callback(Hook, () => JSON.parse("{"));
    c.onDestroy = () => c.callPointer(failing.address);
    expect(() => db.drop()).toThrow(AggregateError);
    expect(objects.size).toBe(0);
  });
});

describe("a borrowed object", () => {
  test("ends with the owned one at its address, and is not for a destructor", () => {
    const { f } = objectsLibrary();
    const db = f.open();
    const same = f.same(db);
    expect([f.use(same), same.drop, kindOf(() => f.close(same))]).toEqual([db.address, undefined, "invalid-value"]);
    db.drop();
    expect(kindOf(() => f.use(same))).toBe("use-after-free");
  });

  test("ends with the one that it is kept in", () => {
    const { f } = objectsLibrary();
    const db = f.open();
    const part = f.part(db);
    db.drop();
    expect(refusal(() => part.address).message).toContain("this query ended with the db that it lived in");
  });

  test("ends with the callback that gets it, unless it is an owned one", () => {
    const { f } = objectsLibrary();
    using db = f.open();
    const seen = [];
    for (const argument of [db, null]) f.visit(argument, (object) => void seen.push(object));
    expect(seen[0].address).toBe(db.address);
    expect(refusal(() => seen[1].address).message).toContain("was lent to a callback that has returned");
  });
});

describe("what is reached from an object", () => {
  test("counts as written, and ends with it", () => {
    const { f } = objectsLibrary();
    const [db, node] = [f.open(), f.newNode()];
    const { place } = node;
    const [label, name] = [f.label(db), place.read("name")];
    expect([label.read(), place.read("id"), name.read(), db.place]).toEqual(["db1", 7, "seven", undefined]);
    expect(inspect(node)).toBe(`Owned<node> 0x${node.address.toString(16)}`);
    db.drop();
    node.drop();
    for (const use of [
      () => label.read(),
      () => name.unsafeLoad(),
      () => place.read("id"),
      () => place.write("id", 1),
      () => node.place,
    ])
      expect(refusal(use)).toMatchObject({ kind: "use-after-free", message: expect.stringContaining("was dropped") });
  });

  test("holds it while a call uses that", () => {
    const { f, lib, destroyed } = objectsLibrary();
    const db = f.open();
    const { during } = lib.bind({ during: func([wasm32.voidPointer(), Hook], i32) });
    expect(during(f.label(db).byteAdd(-8), () => (db.drop(), destroyed.length))).toBe(0);
    expect(destroyed).toEqual(["db1"]);
  });

  test("the pointers that were written to its place are handed over, and its padding is left alone", () => {
    const { f, lib } = objectsLibrary();
    using stream = f.initStream(0);
    using heap = lib.arena();
    const input = heap.init(m.array(u8, 2), [1, 2]);
    stream.place.assign({ input, size: 2 }).bytes();
    expect(f.state(stream)).toBe(42);
    stream.place.write("size", 3);
    expect(refusal(() => f.state(stream))).toMatchObject({ kind: "out-of-bounds", path: "state.0.input" });
    heap.free(input);
    expect(kindOf(() => f.state(stream))).toBe("use-after-free");
  });

  describe("a pointer that C has moved", () => {
    function moved() {
      const { c, f, lib } = objectsLibrary();
      const [stream, heap] = [f.initStream(0), lib.arena()];
      const input = heap.init(m.array(u8, 4), [1, 2, 3, 4]);
      stream.place.assign({ input, size: 1 });
      const moveTo = (address) => c.view.setUint32(stream.address, address, true);
      return { f, stream, heap, start: heap.address(input), moveTo };
    }

    test("along its target ends with that", () => {
      const { f, stream, heap, start, moveTo } = moved();
      moveTo(start + 2);
      expect([f.state(stream), stream.place.read("input").read()]).toEqual([42, 3]);
      heap.drop();
      expect(refusal(() => f.state(stream))).toMatchObject({ kind: "use-after-free", path: "state.0.input" });
      expect(kindOf(() => stream.place.read("input").read())).toBe("use-after-free");
      stream.place.write("input", null);
      expect(f.state(stream)).toBe(42);
      stream.drop();
    });

    test("elsewhere outlives it, even if C is later given its bytes", () => {
      const { f, stream, heap, start, moveTo } = moved();
      moveTo(40_000);
      heap.drop();
      expect(f.state(stream)).toBe(42);
      moveTo(start + 2);
      expect(f.state(stream)).toBe(42);
      stream.drop();
    });
  });

  test("one that points into itself can be given away", () => {
    const { f, lib, destroyed } = objectsLibrary();
    const stream = f.initStream(0);
    stream.place.write("input", m.ptrTo(stream.place).cast(u8));
    lib.bind({ end_stream: func([Stream], unit) }).end_stream(stream);
    expect(destroyed).toEqual(["stream1"]);
  });

  test("an arena's pointer takes its place", () => {
    const { f, lib } = objectsLibrary();
    const stream = f.initStream(0);
    using heap = lib.arena();
    const holder = heap.init(wasm32.pointer(StreamData), stream.place);
    stream.drop();
    expect(kindOf(() => heap.address(holder))).toBe("use-after-free");
  });
});

test("a destructor may take a pointer to the pointer, and a function may name another", () => {
  const { f, destroyed } = objectsLibrary();
  f.newNode().drop();
  const node = f.newNode();
  expect(f.freeNode(node)).toEqual([null]);
  node.drop();
  f.openOther().drop();
  expect(destroyed).toEqual(["node1", "node2", "db3"]);
});

describe("a call that fails", () => {
  test("throws its code and its text, and destroys no output", () => {
    const { f, c, destroyed } = objectsLibrary();
    const db = f.open();
    expect(() => f.prepare(db, 5)).toThrow(CallError);
    expect(() => f.prepare(db, 5)).toThrow(
      expect.objectContaining({
        name: "CallError",
        functionName: "prepare",
        code: 5,
        message: "prepare returned 5: error 5",
      }),
    );
    expect(f.tryPrepare(db, 5)).toEqual([5, undefined]);
    expect(() => f.initStream(1)).toThrow(CallError);
    db.drop();
    expect([destroyed, c.live.size]).toEqual([["db1"], 0]);
  });

  test("with no ok, is one that gives NULL", () => {
    for (const result of [wasm32.handle("db"), m.option(wasm32.pointer(u8)), ref(cstring()), Db]) {
      const { f } = bound(func([i32], result, { throws: true }), (_, address) => address);
      expect(() => f(0)).toThrow(expect.objectContaining({ code: null, message: "f returned NULL" }));
      expect(f(16)).not.toBe(null);
    }
  });

  test("one that succeeds gives its only output, or several, or its result", () => {
    const giving = (...outputs) => bound(func(outputs, i32, { ok: () => true, throws: true }), () => 9).f();
    expect([giving(), giving(out(u8)), giving(out(u8), out(m.bool))]).toEqual([9, 0, [0, false]]);
  });

  test("what a call made is dropped if a callback's error keeps it from the caller", () => {
    let closed = 0;
    const { lib } = fakeModule((c) => ({ open: (hook) => (c.callPointer(hook), 8), close: () => void closed++ }));
    expect(() => lib.bind({ open: func([Hook], owned(Db)) }).open(() => JSON.parse("{"))).toThrow(SyntaxError);
    expect(closed).toBe(1);
  });

  test("a destructor that is missing is refused before anything is made", () => {
    const { f, calls } = bound(func([], owned(Db)), () => 8);
    expect([refusal(f).path, calls]).toEqual(["f.return.drop", []]);
  });
});

test.each([
  ["a number as a resource", () => resource(i32), "a handle, an abi.pointer(T) or a struct"],
  ["a layout as owned", () => owned(wasm32.handle("db")), "what resource(…) gives"],
  ["borrowed twice", () => borrowed(owned(Db)), "what resource(…) gives"],
  ["indirect with no drop", () => resource(wasm32.handle("db"), { indirect: true }), "the option drop"],
  ["an object in a struct", () => m.struct({ db: Db }), "a layout"],
  ["kept around out", () => kept(out(Db), { by: "0" }), "out(kept(…))"],
  ["a holder that is no object", () => func([i32, kept(Hook, { by: "0" })], unit), "gives an object"],
  ["a holder that is itself", () => func([kept(Db, { by: "0" })], unit), "another parameter"],
  ["a holder that C takes over", () => func([owned(Db), kept(Hook, { by: "0" })], unit), "takes it over"],
  ["a kept result with no holder", () => func([Db], kept(Query)), "{ by }"],
  ["results inside each other", () => func([out(kept(Db, { by: "return" }))], kept(Db, { by: "0" })), "inside itself"],
  ["an inOut of a struct's object", () => inOut(Stream), "that C allocates"],
  ["throws with no way to fail", () => func([], i32, { throws: true }), "add ok"],
  ["throws that would lose an object", () => func([out(i32)], owned(Db), { throws: true }), "would be lost"],
  ["a struct's object as an owned result", () => bound(func([], owned(Stream))).f(), "only out(owned(…))"],
  ["drop on a parameter", () => bound(func([ref(cstring(), { drop: "free" })], unit)).f(""), "that C gives"],
])("%s is refused", (_, declare, advice) => {
  expect(refusal(declare)).toMatchObject({ kind: "invalid-layout", message: expect.stringContaining(advice) });
});
