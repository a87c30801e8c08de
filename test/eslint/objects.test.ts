// The callee is a JavaScript stand-in for a WebAssembly module's exports, so each program also runs.
import { describe, expect, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { lintAll, PRELUDE, testMoves, testRule } from "./harness.js";
import { OBJECTS, withObjects } from "./objects-library.js";

const TOO_LATE = {
  "each use of a dropped object": `
    const db = c.open(), same = db;
    if (yes) db.drop(); // moved
    if (also) c.exec(same); // lint: objectEnded
    db.address; // lint: objectEnded`,
  "an object that leaves its using": `
    function make() {
      using db = c.open(); // moved
      return db; // lint: objectEnded
    }
    c.exec(make());`,
  "an object in a literal, and in a closure": `
    function make() {
      using db = c.open(); // moved
      if (yes) return { db }; // lint: objectEnded
      return () => c.exec(db); // lint: captured
    }
    const made = make();
    typeof made === "function" ? made() : c.exec(made.db);`,
  "a dropped parameter": `
    function finish(db: Owned<typeof Db>) {
      db[Symbol.dispose](); // moved
      c.exec(db); // lint: objectEnded
    }
    finish(c.open());`,
  "a dropped object that is passed on": `
    const run = (db: Borrowed<typeof Db>) => c.exec(db), [, db] = c.openOut();
    db?.drop(); // moved
    if (db) run(db); // lint: objectEnded`,
  "a drop in a loop": `
    const db = c.open();
    for (const _ of [1, 2]) {
      c.exec(db); // lint: objectEnded, in an earlier iteration
      db.drop(); // moved
    }`,
  ...Object.fromEntries(
    [
      "c.consume(db)",
      "c.close(db)",
      "c.closeOther(db)",
      "{ const { close } = c; close(db); }",
      "{ const eat = c.consume; eat(db); }",
      "c.swap(db)",
      "c.afterOutput(1, db)",
      "{ using other = c.open(); c.adopt(other, db); }",
    ].map((call) => [
      `taken over by ${call}`,
      `const db = c.open();
      ${call}; // moved
      c.exec(db); // lint: takenOver`,
    ]),
  ),
  "closed twice": `
    const db = c.open();
    c.close(db); // moved
    c.close(db); // lint: takenOver`,
  "taken over by a call that failed": `
    const db = c.open();
    try {
      c.commit(db); // moved
    } catch {
      c.exec(db); // lint: takenOver
    }`,
  ...Object.fromEntries(
    [
      "const row = c.prepare(db)",
      "const row = c.current(db)",
      "const [, row] = c.prepareOut(db)",
      "const row = c.prepareOut(db)[1]",
      "const both = c.prepareOut(db), row = both[1]",
      "const [, , row] = c.prepareSecond(db)",
    ].map((made) => [
      `inside a dropped object: ${made}`,
      `const db = c.open(); ${made};
      db.drop(); // moved
      c.step(row); // lint: objectEnded`,
    ]),
  ),
  "inside an object that is inside one that C took over": `
    const db = c.open(), row = c.prepare(db), name = c.name(row);
    c.consume(db); // moved
    name?.read(); // lint: takenOver`,
  "an inner object that leaves the using of the outer": `
    function make() {
      using db = c.open(); // moved
      return c.prepare(db); // lint: objectEnded
    }
    c.step(make());`,
  ...Object.fromEntries(
    [
      "const reached = image.place",
      "const { place: reached } = image",
      'const reached = image.place.at("size")',
      'const reached = image.place.read("pixels")!',
      "const reached = image.place.read().pixels!",
      "const { pixels } = image.place.read(), reached = pixels!.add(1)",
    ].map((made) => [
      `reached from a dropped object: ${made}`,
      `const image = c.load(); ${made};
      image.drop(); // moved
      reached.read(); // lint: objectEnded`,
    ]),
  ),
  "the place of a dropped object that the caller allocates": `
    const state = c.construct();
    state.drop(); // moved
    state.place; // lint: objectEnded`,
  "a promise that needs the object": `
    async function later(db: Borrowed<typeof Db>) { await 0; return c.exec(db); }
    function run() {
      using db = c.open(); // moved
      return later(db); // lint: unawaited
    }
    await run();`,
};

const IN_TIME = {
  "a second drop, and a drop after C took it over": `
    using db = c.open(), other = c.open();
    db.drop(); db.drop();
    c.consume(other); other.drop();
    console.log(db, String(other));`,
  "a commit, or else a drop": `
    const db = c.open();
    try { risky(); c.consume(db); } finally { db.drop(); }`,
  "a helper that only drops": `
    function quietly(db: Owned<typeof Db> | null) { if (db) db.drop(); }
    const db = c.open();
    try { risky(); c.consume(db); } finally { quietly(db); }`,
  "a destructor after a refused call": `
    const db = c.open();
    try { c.afterOutput(yes ? 1 : 1000, db); } catch { c.close(db); }`,
  "dropped only if the set-up fails": `
    function make() {
      const db = c.open();
      try { risky(); return db; } catch (error) { db.drop(); throw error; }
    }
    function flagged() {
      const db = c.open();
      let done = false;
      try { risky(); done = true; return db; } finally { if (!done) db.drop(); }
    }
    using a = make(), b = flagged();
    c.exec(a); c.exec(b);`,
  "dropped only if it was made here": `
    function run(given?: Owned<typeof Db>) {
      const db = given ?? c.open();
      c.exec(db);
      if (!given) db.drop();
      if (given) c.exec(given);
    }
    using db = c.open();
    run(yes ? db : undefined);`,
  "dropped only if it is not the shared one": `
    using shared = c.open();
    const db = yes ? shared : c.open();
    if (db !== shared) db.drop();
    c.exec(shared);`,
  "a walk that drops all but its start": `
    using start = c.open();
    let db = start;
    for (const _ of [1, 2, 3]) {
      const next = c.open();
      if (db !== start) db.drop();
      db = next;
    }
    c.exec(start); db.drop();`,
  "opened again": `
    let db: Owned<typeof Db> | null = c.open();
    for (const _ of [1, 2]) { db.drop(); db = c.open(); c.exec(db); }
    if (yes) { db.drop(); db = null; }
    if (db) { c.exec(db); db.drop(); }`,
  "opened again by another function": `
    let db = c.open();
    const reopen = () => { db = c.open(); };
    db.drop(); reopen(); c.exec(db); db.drop();`,
  "the object that an inOut gives back": `
    let db: Owned<typeof Db> | null = c.open();
    [db] = c.swap(db);
    if (db) { c.exec(db); db.drop(); }`,
  "a new inner object in each iteration": `
    using db = c.open();
    for (const _ of [1, 2]) { using row = c.prepare(db); c.step(row); c.name(row)?.read(); }
    c.exec(db);`,
  "a holder of what was dropped": `
    function make() { using db = c.open(); return c.watch(db); }
    using row = make();
    c.step(row);`,
  "a result that is not kept, beside one that is": `
    const db = c.open(), [code, free] = c.prepareSecond(db);
    db.drop(); free?.address; console.log(code);`,
  "a holder that is one of two": `
    using second = c.open();
    const first = c.open(), row = c.join(first, second);
    first.drop(); c.step(row);`,
  "values that were read out": `
    function read() {
      using image = c.load(), db = c.open();
      const { size, pixels } = image.place.read(), value = c.get(db);
      return [size, pixels?.read(), value.size, image.place.bytes().slice(), image.place.read("size")];
    }
    read();`,
  "a copy of plain numbers": `
    const state = c.construct(), copy = state.place.read();
    state.drop(); init(Point, copy).read();`,
  "the address of an object that C owns now": `
    const db = c.open(), address = db.address;
    c.consume(db); c.byAddress(address);`,
  "a function with the name of another resource's destructor": `
    using image = c.load();
    lib.bind({ close: func([Image], unit) }).close(image);
    image.place.read();`,
  "objects in a list": `
    const all = [c.open(), c.open()];
    for (const db of all) { c.exec(db); db.drop(); }`,
  "a generator that owns its object": `
    function* rows(db: Borrowed<typeof Db>) { using row = c.prepare(db); for (const _ of [1, 2]) yield c.step(row); }
    using db = c.open();
    [...rows(db)];`,
  "a wrapper that closes later": `
    function make() { const db = c.open(); return { run: () => c.exec(db), close: () => db.drop() }; }
    const made = make(); made.run(); made.close(); made.close();`,
};

describe("no-use-after-move", () => testMoves(withObjects(TOO_LATE), withObjects(IN_TIME)));

describe("what the run time cannot check", () =>
  void testRule(
    "no-use-after-move",
    withObjects({
      ...Object.fromEntries(
        [
          "image.place.bytes()",
          'image.place.at("size").bytes().subarray(1)',
          'image.place.read("pixels")!.unsafeLoad(4).view()',
          '{ pixels: image.place.read("pixels")?.unsafeLoad(4).bytes() }',
        ].map((view) => [
          `a view that is returned: ${view}`,
          `function read() {
            using image = c.load(); // moved
            return ${view}; // lint: objectView
          }`,
        ]),
      ),
      "a view through a kept struct": `
        function read() {
          using db = c.open(); // moved
          const { pixels, size } = c.get(db), bytes = pixels!.unsafeLoad(size).bytes();
          if (yes) return bytes.slice();
          return bytes; // lint: objectView
        }`,
      "a view of an object that C took over": `
        const image = c.load(), bytes = image.place.bytes();
        c.consumeImage(image); // moved
        bytes[0]; // lint: objectView`,
      "the address of a dropped object": `
        const db = c.open(), address = db.address;
        db.drop(); // moved
        c.byAddress(address); // lint: objectEnded`,
    }),
  ));

describe("must-use", () =>
  void testRule(
    "must-use",
    withObjects({
      "lost objects": `
        c.open(); // lint: lostObject
        c.openOut(); // lint: lostObject
        c.construct(); // lint: lostObject
        yes && c.open(); // lint: lostObject
        if (c.open()) risky(); // lint: lostObject
        if (c.open() !== null) risky(); // lint: lostObject
        const [code] = c.openOut(); // lint: lostObject
        const same = c.openOut()[0]; // lint: lostObject
        c.exec(c.open()); // lint: lostObject
        c.exec(c.openOut()[1]!); // lint: lostObject
        c.load().place.read(); // lint: lostObject`,
      "objects that something can drop": `
        using db = c.open(), other = c.openOut()[1];
        const [, third] = c.openOut(), [code, ...rest] = c.openOut(), list = [c.open()];
        const make = () => c.open(), keep = (given: Owned<typeof Db>) => given;
        c.open().drop(); c.consume(c.open()); c.close(c.open()); list.push(c.open()); keep(db); void c.open();`,
      "what needs no drop": `
        using db = c.open();
        c.prepare(db); c.current(db); c.step(c.prepare(db)); c.digest(c.seed());
        c.release(c.load());`,
      "a ref to a tuple": `lib.bind({ pair: func([], ref(tuple(u8, u8))) }).pair();`,
    }),
  ));

describe("no-forged-init", () =>
  void testRule(
    "no-forged-init",
    withObjects({
      "forged objects": `
        declare const lent: Borrowed<typeof Db>;
        const a = lent as Owned<typeof Db>; // lint: object
        const b = 8 as unknown as Borrowed<typeof Db>; // lint: object
        const d = c.load() as unknown as Owned<typeof Db>; // lint: object
        const e: Owned<typeof Db>[] = JSON.parse("[]"); // lint: object
        c.exec(zeroed(Point) as any); // lint: object`,
      "casts that claim no more than is known": `
        declare const lent: Borrowed<typeof Db>, either: Owned<typeof Db> | Owned<typeof Image>;
        const a = c.open() as Borrowed<typeof Db>, b = c.openOut()[1] as Owned<typeof Db>, d = either as Owned<typeof Db>;
        if ("drop" in lent) (lent as Owned<typeof Db>).drop();
        const isOwned = (db: Borrowed<typeof Db>): db is Owned<typeof Db> => "drop" in db;
        const byName = new Map<string, Owned<typeof Db>>(), all: Owned<typeof Db>[] = [];`,
    }),
  ));

test("the declarations may be in another file", () => {
  const bindings = `${PRELUDE}${OBJECTS} export const { open, exec, close } = c;`;
  const program = `import { open, exec, close } from "bindings"; const db = open(); close(db); exec(db);`;
  const [{ messages, compileErrors }] = lintAll([program], plugin.configs.recommended, { bindings });
  expect(compileErrors()).toEqual([]);
  expect(messages.map(({ messageId }) => messageId)).toEqual(["takenOver"]);
});
