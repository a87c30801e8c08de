// The callee is a JavaScript stand-in for a WebAssembly module's exports, so each program also runs.
import { describe } from "vitest";
import { testMoves, testRule, testVerdicts } from "./harness.js";

const LIBRARY =
  `import { func, inOut, out, ref, wasmLibrary, type Callback, type CallbackFunction } from "maybe-uninit/ffi";
  const memory = new WebAssembly.Memory({ initial: 1 }), table = new WebAssembly.Table({ element: "anyfunc", initial: 1 });
  let top = 0;
  const { pointer, voidPointer } = wasm32, Tick = func([], unit);
  const functions = {
    byValue: func([Point], unit), byRef: func([ref(Point)], unit), byPointer: func([option(pointer(Point))], unit),
    byVoid: func([voidPointer()], unit), room: func([pointer(maybeUninit(Point)), voidPointer({ room: true })], unit),
    byte: func([ref(u8)], unit), text: func([ref(cstring())], unit), job: func([ref(Job)], unit), sum: func([u32], i32),
    on: func([Tick], unit), run: func([Tick], unit), get: func([out(u8)], i32, { ok: (code) => code === 0 }), grow: func([inOut(u8)], unit),
    list: func([u32], ref(u8, { count: "0" })), triple: func([], ref(array(u8, 3))),
  };
  const stubs = Object.fromEntries(Object.keys(functions).map((name) => [name, () => 8]));
  const lib = wasmLibrary({ ...stubs, run: (index: number) => table.get(index)(), memory, table, malloc: () => (top += 16), free() {} });
  const c = lib.bind(functions), value = { x: 1, y: 2 };`.replaceAll("\n", "");

const withLibrary = (programs: Record<string, string>) =>
  Object.fromEntries(Object.entries(programs).map(([name, code]) => [name, `${LIBRARY}\n${code}`]));

const TOO_LATE = {
  "a place that leaves a library's arena": `
    function make() {
      using heap = lib.arena(); // moved
      return heap.init(Point, value); // lint: arenaEnded
    }
    c.byRef(make());`,
  "a freed place, passed in each way": `
    const heap = lib.arena(), p = heap.init(Point, value), { byRef } = c;
    heap.free(p); // moved
    c.byValue(p); // lint: freed
    byRef(p); // lint: freed
    c.byPointer(p); // lint: freed
    c.byVoid(p); // lint: freed
    c.room(p, null); // lint: freed`,
  "a pointer to a freed place": `
    const heap = lib.arena(), p = heap.init(Point, value), first = ptrTo(p);
    heap.drop(); // moved
    c.byPointer(first); // lint: arenaEnded`,
  "a released place": `
    const heap = lib.arena(), p = heap.init(Point, value);
    heap.release(p); // moved
    c.byPointer(p); // lint: released`,
  "a freed place in a struct's value": `
    const heap = lib.arena(), name = heap.string("a");
    heap.free(name); // moved
    c.job({ name, tries: 1 }); // lint: freed`,
  ...Object.fromEntries(
    ["byValue", "byRef", "byPointer", "byVoid"].map((name) => [
      `a dropped place ${name}`,
      `const p = lib.arena().init(Point, value);
      c.${name}(p);
      p.drop(); // moved
      c.${name}(p); // lint: dropped`,
    ]),
  ),
  "a dropped array, for a ref to its elements": `
    const list = init(array(u8, 2), [1, 2]);
    list.drop(); // moved
    c.byte(list); // lint: dropped`,
  "a place with a slot that was taken": `
    const p = point();
    p.take("x"); // moved
    c.byRef(p); // lint: taken`,
  "an outParam's place as an input": `
    const p = lib.arena().init(Point, value);
    outParam(p, () => (c.byPointer(p), true)); // moved, lint: lent`,
  "a dropped callback": `
    const tick = lib.callback(Tick, () => {});
    if (yes) tick.drop(); // moved
    c.on(tick); // lint: callbackEnded`,
  "the address of a dropped callback": `
    const tick = lib.callback(Tick, () => {});
    tick[Symbol.dispose](); // moved
    c.on(tick.address); // lint: callbackEnded`,
  "a callback that leaves its using": `
    function make() {
      using tick = lib.callback(Tick, () => {}); // moved
      if (yes) return { tick }; // lint: callbackEnded
      return () => c.on(tick); // lint: callbackEnded
    }
    const made = make();
    typeof made === "function" ? made() : c.on(made.tick);`,
  "a dropped callback that is passed on": `
    const listen = (given: Callback<typeof Tick>) => c.on(given), tick = lib.callback(Tick, () => {});
    tick.drop(); // moved
    listen(tick); // lint: callbackEnded`,
  "a callback that outlives its arena": `
    function make() {
      using heap = lib.arena(); // moved
      const p = heap.init(u8, 1);
      return lib.callback(Tick, () => void p.read()); // lint: captured
    }
    c.run(make());`,
};

const IN_TIME = {
  "text from an arena of no library, which a ref copies": `c.text(arena().string("a"));`,
  "places and callbacks under using": `
    function run() {
      using heap = lib.arena(), tick = lib.callback(Tick, () => void heap.string("a"));
      const p = heap.init(Point, value);
      c.on(tick);
      c.on(tick.address);
      c.byPointer(p);
      return c.sum(heap.address(p));
    }
    run();`,
  "a dropped place as room, and written again": `
    const p = lib.arena().init(Point, value);
    p.drop();
    c.room(p, p);
    outParam(p, () => (c.room(p, p), true));
    c.byPointer(p);`,
  "a place that was read out, and a part that is left": `
    const p = point();
    p.assumeInit();
    c.byRef(p);
    p.take("x");
    c.byte(p.at("y"));`,
  "a callback that is dropped twice, or replaced": `
    let tick = lib.callback(Tick, () => {});
    for (let turn = 0; turn < 2; turn++) {
      tick.drop();
      tick.drop();
      tick = lib.callback(Tick, () => {});
      c.on(tick);
    }`,
  "a callback that its caller drops": `
    function make() {
      const heap = lib.arena(), p = heap.init(u8, 1), tick = lib.callback(Tick, () => void p.read());
      return { tick, address: tick.address, close: () => (tick.drop(), heap.drop()) };
    }
    c.on(make().tick);`,
  "the address of a released block": `
    function give() {
      using heap = lib.arena();
      const p = heap.init(Point, value), address = heap.address(p);
      heap.release(p);
      c.byVoid(address);
    }
    give();`,
  "a function of the user's with a callback's type": `
    const Look = func([pointer(Point)], unit), look: CallbackFunction<typeof Look> = () => {};
    look(ptrTo(point()));`,
};

describe("a use that comes too late", () => testMoves(withLibrary(TOO_LATE), withLibrary(IN_TIME)));

const OUT_OF_REACH = {
  "a place from no arena": `
    const p = init(Point, value);
    c.byPointer(p); // lint: outOfReach
    c.byVoid(zeroed(u8)); // lint: outOfReach
    c.room(uninit(Point), null); // lint: outOfReach`,
  "a place from an arena of no library": `
    const heap = arena();
    function run() {
      c.job({ name: heap.string("a"), tries: 1 }); // lint: outOfReach
      c.byPointer(arena().init(Point, value)); // lint: outOfReach
    }
    run();`,
  "a place from another arena of the library, given to an arena": `
    using a = lib.arena(), b = lib.arena();
    a.address(b.string("a")); // lint: otherArena`,
};

const WITHIN_REACH = {
  "places that are copied": `
    c.byValue(init(Point, value));
    c.byRef(init(Point, value));
    c.byte(init(u8, 1));
    c.byte(init(array(u8, 2), [1, 2]));
    c.byRef(init(array(Point, 1), [value]));
    c.text(arena().string("a"));`,
  "other arenas over the same memory": `
    const again = wasmLibrary({ memory, malloc: () => (top += 16), free() {} });
    c.byPointer(again.arena().init(Point, value));
    c.byPointer(arena({ memory, alloc: () => (top += 16), free() {} }).init(Point, value));
    ((heap: Arena) => c.byPointer(heap.init(Point, value)))(lib.arena());`,
};

describe("a place that C cannot reach", () =>
  testMoves(withLibrary(OUT_OF_REACH), withLibrary(WITHIN_REACH), /^invalid-value(,invalid-value)*$/));

describe("what the run time cannot see", () =>
  void testRule(
    "no-use-after-move",
    withLibrary({
      "the address of a freed block": `
        const heap = lib.arena(), p = heap.init(Point, value), address = heap.address(p);
        c.byVoid(address);
        heap.free(p); // moved
        c.byVoid(address); // lint: freed`,
      "the bytes of a freed block": `
        const heap = lib.arena(), bytes = heap.init(Point, value).bytes();
        heap.drop(); // moved
        c.byVoid(bytes); // lint: freedView`,
      "an address that outlives its callback": `
        function make() {
          using tick = lib.callback(Tick, () => {}); // moved
          return tick.address; // lint: callbackEnded
        }`,
      "an address that is kept past a drop": `
        const tick = lib.callback(Tick, () => {}), address = tick.address;
        tick.drop(); // moved
        c.on(address); // lint: callbackEnded`,
    }),
  ));

const discarded = (call: string): [string, Record<string, string>] => [
  `${LIBRARY}\n${call}; // lint: lostOutputs`,
  { discard: `${LIBRARY}\nvoid ${call}; // lint: lostOutputs` },
];

describe("results", () =>
  void testRule("must-use", {
    "outputs that are thrown away": discarded("c.get()"),
    "an inOut that is thrown away": discarded("c.grow(1)"),
    ...withLibrary({
      "outputs as a condition": `
        if (c.get()) risky(); // lint: testedOutputs
        while (yes && !c.get()) risky(); // lint: testedOutputs`,
      "a callback that is thrown away": "lib.callback(Tick, () => {}); // lint: lostCallback",
      "calls without outputs": "c.sum(1); c.byRef(value); c.list(2); c.triple(); if (c.sum(1)) risky();",
      "outputs that are used":
        "void c.get(); const kept = yes && c.get(); if (c.get()[0]) c.on(lib.callback(Tick, risky));",
    }),
  }));

const FORGED = {
  "a cast to any": "c.byRef(uninit(Point) as any); // lint: any",
  "a cast to never": "c.byValue(uninit(Point) as never); // lint: cast",
  "an any in a constant": "const p: any = lib.arena().uninit(Point);\nc.byVoid(p); // lint: any",
  "a cast to Init": "c.byPointer(lib.arena().uninit(Point) as Init<typeof Point>); // lint: cast",
  "a member that was replaced": `
    const b = { front: uninit(Point) };
    write(b.front, value);
    Object.assign(b, { front: uninit(Point) });
    c.byRef(b.front); // lint: replaced`,
};

const NOT_FORGED = {
  "an any that is a value": "c.byRef(JSON.parse(JSON.stringify(value))); c.sum(1 as any);",
  "an any as room": "c.room(lib.arena().uninit(Point) as any, null); c.room(lib.arena().uninit(Point) as never, null);",
};

describe("casts", () => testVerdicts("no-forged-init", withLibrary(FORGED), withLibrary(NOT_FORGED)));
