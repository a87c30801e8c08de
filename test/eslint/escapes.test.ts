import { expect, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { lintAll, PRELUDE, testMoves } from "./harness.js";

const HELPERS = `
  type Byte = Init<typeof u8>;
  const tick = () => new Promise<void>((resolve) => setTimeout(resolve));
  const late = async (p: Byte) => { await tick(); return p.read(); };
  const early = async (p: Byte) => { const value = p.read(); await tick(); return value; };`;

const under = (body: string, then = "await make();") => `${HELPERS}
  function make() {
    using heap = arena(); // moved
    const p = heap.init(u8, 1);
    ${body}
  }
  ${then}`;

const WRONG = {
  "a returned closure": under("return () => p.read(); // lint: captured", "make()();"),
  "a closure in a constant": under("const get = () => p.read();\nreturn get; // lint: captured", "make()();"),
  "a closure over the arena": under("return (n: number) => heap.init(u8, n); // lint: captured", "make()(1);"),
  "a method of a returned object": under("return { get() { return p.read(); } }; // lint: captured", "make().get();"),
  "a declared function": under("function get() { return p.read(); }\nreturn get; // lint: captured", "make()();"),
  "a function that is declared after the return": under(
    "return { get }; // lint: captured\nfunction get() { return p.read(); }",
    "make().get();",
  ),
  "a closure that calls another": under(
    "const get = () => p.read();\nreturn () => get() + 1; // lint: captured",
    "make()();",
  ),
  "a closure that is called after its block": `
    let get;
    {
      using heap = arena(); // moved
      const p = heap.init(u8, 1);
      get = () => p.read();
    }
    get(); // lint: captured`,
  "a place in an object that a constant holds": under(
    "const made = { p };\nreturn made; // lint: arenaEnded",
    "make().p.read();",
  ),
  "a mapped list of places": under(
    'return ["a"].map((text) => heap.string(text)); // lint: arenaEnded',
    "make()[0].read();",
  ),

  "a place under its own using, in a closure or a promise": `${HELPERS}
    function make() {
      using p = init(u8, 1); // moved
      if (yes) return late(p); // lint: unawaited
      return () => p.read(); // lint: captured
    }
    const made = await make();
    if (typeof made === "function") made();`,
  "a promise returned without await": under("return late(p); // lint: unawaited"),
  "a promise in a constant": under("const reading = late(p);\nreturn reading; // lint: unawaited"),
  "a promise with a then": under("return late(p).then(String); // lint: unawaited"),
  "promises together": under("return Promise.all([late(p), tick()]); // lint: unawaited"),
  "a place in a then": under("return tick().then(() => p.read()); // lint: unawaited"),
  "an async closure": under("return (async () => { await tick(); p.read(); })(); // lint: unawaited"),
  "a timer in a new promise": under(
    "return new Promise((resolve) => tick().then(() => resolve(p.read())).catch(resolve)); // lint: unawaited",
    "throw await make();",
  ),
  "a function that passes the place on": under(
    "const relay = (q: Byte) => late(q);\nreturn relay(p); // lint: unawaited",
  ),
  "a function that waits in a loop": under(
    "async function poll(q: Byte) { for (let i = 0; i < 2; i++) { q.read(); await tick(); } }\nreturn poll(p); // lint: unawaited",
  ),
  "a function whose body is out of sight": under(
    "const sink: { send(q: Byte): Promise<number> } = { send: late };\nreturn sink.send(p); // lint: unawaited",
  ),
  "a promise that is awaited after its block": `${HELPERS}
    let reading;
    {
      using heap = arena(); // moved
      reading = late(heap.init(u8, 1));
    }
    await reading; // lint: unawaited`,
};

const RIGHT = {
  "a closure over a value": under(
    "const value = p.read(); return (): ReturnType<typeof p.isInit> => !!value;",
    "make()();",
  ),
  "closures that run in time": under("const get = () => p.read(); return [get(), [0].map(() => p.read())];"),
  "a closure that only drops the arena": under("return () => heap.drop();", "make()();"),
  "a closure over a variable that gets a copy": under(
    "let q = p; const get = () => q.read(); q = init(u8, p.read()); return get;",
    "make()();",
  ),
  "closures that write a dropped place again": `
    function make() {
      using p = init(u8, 1);
      return { set: () => p.write(2), get: () => p.read() };
    }
    const cell = make();
    cell.set();
    cell.get();`,
  "a closure that owns its arena": `
    function make() {
      const heap = arena(), p = heap.init(u8, 1);
      return { get: () => p.read(), close: () => heap.drop() };
    }
    make().get();`,
  "a closure that is only compared or removed": `
    const listeners = new Set<() => number>();
    const heap = arena(), p = heap.init(u8, 1), get = () => p.read();
    listeners.add(get);
    heap.drop();
    listeners.delete(get);`,
  "a promise that is awaited": `${HELPERS}
    async function make() {
      using heap = arena();
      const p = heap.init(u8, 1), reading = late(p);
      if (yes) return await late(p), await reading;
      await reading;
      return reading;
    }
    await make();`,
  "a function that reads before it waits": under("return early(p).then(String);"),
  "a function that passes the place to such a one": under(
    "const relay = async (q: Byte) => early(q); return relay(p);",
  ),
  "a function that waits only where it leaves": under(
    "async function send(q: Byte) { if (yes) { await tick(); return 0; } return q.read(); } return send(p);",
  ),
  "a function that reads in what it awaits": under(
    "async function send(q: Byte) { await Promise.resolve(q.read()); } return send(p);",
  ),
  "an async closure that reads at once": under("return (async () => { p.read(); await tick(); })();"),
  "a new promise that reads at once": under("return new Promise((resolve) => resolve(p.read()));"),
  "a promise of a value, and of a place from no arena": under("return Promise.all([p.read(), late(init(u8, 1))]);"),
};

testMoves(WRONG, RIGHT);

test("an async function in another file is judged by its body", () => {
  const helpers = `${PRELUDE}${HELPERS} export { early, late };`;
  const calling = (name: string) => `import { ${name} } from "helpers"; import { arena, u8 } from "maybe-uninit";
    () => { using heap = arena(); return ${name}(heap.init(u8, 1)); };`;
  const results = lintAll(["early", "late"].map(calling), plugin.configs.recommended, { helpers });
  expect(results.map(({ messages }) => messages.map(({ messageId }) => messageId))).toEqual([[], ["unawaited"]]);
});
