import { describe } from "vitest";
import { testMoves, testRule } from "./harness.js";
import { withObjects } from "./objects-library.js";

const TOO_LATE = {
  "a freed place": `
    const heap = lib.arena(), p = heap.init(Point, { x: 1, y: 2 });
    heap.free(p); // moved
    await slow.byPointer(p); // lint: freed`,
  "an awaited object that was dropped": `
    const db = await slow.open();
    db.drop(); // moved
    await slow.exec(db); // lint: objectEnded`,
  "an object that C took over": `
    const db = await slow.open();
    await slow.close(db); // moved
    await slow.exec(db); // lint: takenOver`,
  "an awaited object inside a dropped one": `
    const db = await slow.open(), [, row] = await slow.prepareOut(db);
    db.drop(); // moved
    c.step(row); // lint: objectEnded`,
  "a call that is chained onto another": `
    function run() {
      using db = c.open(); // moved
      return slow.exec(db).then(() => slow.exec(db)); // lint: unawaited
    }
    await run();`,
};

const IN_TIME = {
  "a promise that is awaited": `
    using db = await slow.open(), other = c.open(), heap = lib.arena();
    await slow.exec(db);
    const later = slow.byPointer(heap.init(Point, { x: 1, y: 2 }));
    yes && (await slow.exec(db));
    await Promise.all([later, slow.exec(db), slow.exec(other)]);
    await slow.exec(db).then(String).finally(() => {});`,
  "a promise that is returned": `
    const pass = (db: Borrowed<typeof Db>) => slow.exec(db);
    function run() {
      using db = c.open(), heap = lib.arena();
      if (yes) return also ? pass(db) : slow.exec(db).then(Math.abs);
      const result = slow.byPointer(heap.init(Point, { x: 1, y: 2 }));
      return result;
    }
    await run();`,
  "a drop while the call runs": `
    const db = c.open(), result = slow.exec(db);
    db.drop();
    await result;`,
  "promises in a list": `
    using heap = lib.arena();
    const all: Promise<number>[] = [];
    for (const x of [1, 2]) all.push(slow.byPointer(heap.init(Point, { x, y: 2 })));
    await Promise.all(all);`,
  "a call that is left to run": `
    function start(db: Borrowed<typeof Db>) {
      using heap = lib.arena(), other = c.open();
      slow.exec(db); slow.count();
      void slow.exec(other);
    }
    start(c.open());`,
  "a call that takes its object over": `
    const db = c.open();
    slow.close(db);`,
};

describe("no-use-after-move", () => testMoves(withObjects(TOO_LATE), withObjects(IN_TIME)));

describe("a promise that nothing waits for", () =>
  void testRule(
    "no-use-after-move",
    withObjects({
      ...Object.fromEntries(
        [
          "slow.exec(db)",
          "slow.exec(db).then(console.log)",
          "const result = slow.exec(db)",
          "yes && slow.exec(db)",
        ].map((call) => [
          call,
          `async function run() {
              using db = c.open(); // moved
              ${call}; // lint: floating
              await 0;
              if (also) return;
            }`,
        ]),
      ),
      "a block of an arena, at the top level": `
        using heap = lib.arena(); // moved
        slow.byPointer(heap.init(Point, { x: 1, y: 2 })); // lint: floating`,
      "a callback, dropped by a finally": `
        const tick = lib.callback(Tick, () => {});
        try {
          slow.run(tick); // lint: floating
        } finally {
          tick.drop(); // moved
        }`,
      "a function that C may call after its place has ended": `
        function run() {
          using heap = lib.arena(); // moved
          const p = heap.init(u8, 1);
          return slow.run(() => void p.read()); // lint: unawaited
        }`,
    }),
  ));

describe("must-use", () =>
  void testRule(
    "must-use",
    withObjects({
      "lost objects": `
        await slow.open(); // lint: lostObject
        slow.open(); // lint: lostObject
        const [code] = await slow.openOut(); // lint: lostObject
        c.exec(await slow.open()); // lint: lostObject`,
      "tested outputs": `if (await slow.count()) risky(); // lint: testedOutputs`,
      "results that are kept": `
        using db = await slow.open(), other = (await slow.openOut())[1];
        const later = slow.open(), [, n] = await slow.count();
        slow.open().then((made) => made.drop());
        await slow.exec(db); await slow.prepare(db); void (await slow.count());`,
    }),
  ));

describe("must-use, with a suggestion", () => {
  const { lost, kept } = withObjects({
    lost: "await slow.count(); // lint: lostOutputs",
    kept: "void await slow.count(); // lint: lostOutputs",
  });
  testRule("must-use", { "lost outputs": [lost, { discard: kept }] });
});

describe("no-forged-init", () =>
  void testRule(
    "no-forged-init",
    withObjects({
      "an unwritten place as an any": `await slow.byPointer(lib.arena().uninit(Point) as any); // lint: any`,
      "a promise of an object": `const db = Promise.resolve(8) as unknown as Promise<Owned<typeof Db>>; // lint: object`,
    }),
  ));
