import { execFileSync } from "node:child_process";
import {
  array,
  arrayAssumeInit,
  boxed,
  init,
  maybeUninit,
  option,
  struct,
  u8,
  uninit,
  unit,
  variants,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";
import { kindOf, refusal } from "../support/refusal.js";
import { messagesOf, tracked } from "../support/resources.js";

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

test("of 1,000 slots with 500 written, exactly those are dropped, ascending", () => {
  const { Resource, dropped } = tracked();
  const place = uninit(array(Resource, 1000)).fill(250, 500, String).fill(0, 250, String);
  place.drop().drop();
  expect(dropped).toEqual(upTo(500).map(String));
});

test("a fill that throws half-way drops what it wrote, once", () => {
  const { Resource, dropped } = tracked();
  const place = uninit(array(Resource, 20)).write(19, "kept");
  expect(() => place.fill((index) => (index < 10 ? index : JSON.parse("{")))).toThrow(SyntaxError);
  expect([dropped, kindOf(() => place.unsafeRead(0))]).toEqual([upTo(10), "uninit-read"]);
  place.drop();
  expect(dropped).toEqual([...upTo(10), "kept"]);
});

test("a first write drops nothing, and a second is refused as a leak", () => {
  const { Resource, dropped } = tracked();
  const place = uninit(struct({ id: u8, files: array(Resource, 2) })).write("files.1", "a");
  expect(refusal(() => place.write({ id: 1, files: ["b", "c"] }))).toMatchObject({ kind: "leak", path: "files.1" });
  expect([dropped, place.at("id").isInit(), place.replace("files.1", "d"), place.read("files.1")]).toEqual([
    [],
    false,
    "a",
    "d",
  ]);
  expect(init(boxed(), "no hook").write("so no leak").read()).toBe("so no leak");
});

test("an owned value comes out once, and plain data stays", () => {
  const { Resource, dropped } = tracked();
  const make = () => init(struct({ id: u8, file: Resource }), { id: 1, file: "a" });
  for (const move of [(place) => place.assumeInit(), (place) => place.take("file")]) {
    const place = make();
    expect([place.read("file"), place.read("file")]).toEqual(["a", "a"]);
    move(place);
    expect([kindOf(() => move(place)), place.isInit(), place.read("id")]).toEqual(["use-after-move", false, 1]);
    place.drop();
  }
  expect(dropped).toEqual([]);
  const place = make();
  place.drop();
  expect([kindOf(() => place.read()), dropped, place.write({ id: 2, file: "b" }).read("file")]).toEqual([
    "use-after-move",
    ["a"],
    "b",
  ]);
});

test("a failed assumeInit moves nothing", () => {
  const { Resource } = tracked();
  const place = uninit(struct({ file: Resource, id: u8 })).write("file", "a");
  const other = init(Resource, "b");
  expect(kindOf(() => place.unsafeAssumeInit())).toBe("uninit-read");
  expect(kindOf(() => arrayAssumeInit([other, place]))).toBe("uninit-read");
  expect(kindOf(() => arrayAssumeInit([other, other]))).toBe("use-after-move");
  expect([place.write("id", 1).assumeInit(), other.assumeInit()]).toEqual([{ file: "a", id: 1 }, "b"]);
});

test("a hook that throws stops no other, and no error is swallowed", () => {
  const { Resource, dropped } = tracked([1, 3]);
  const place = init(array(Resource, 5), upTo(5));
  expect(messagesOf(() => place.drop())).toEqual(["drop 1", "drop 3"]);
  expect([messagesOf(() => place.drop()), dropped]).toEqual([[], upTo(5)]);
  expect(
    messagesOf(() =>
      place.fill((index) => {
        if (index === 2) throw new Error("fill");
        return index;
      }),
    ),
  ).toEqual(["fill", "drop 1"]);
});

test("a hook finds its slot unwritten, and may drop the place again", () => {
  const seen = [];
  const place = init(
    array(boxed({ drop: (value) => (seen.push([value, place.at(value).isInit()]), place.drop()) }), 2),
    [0, 1],
  );
  place.drop();
  expect(seen).toEqual([
    [0, false],
    [1, false],
  ]);
});

test("only the live case of an option or of variants is owned", () => {
  const { Resource, dropped } = tracked();
  const place = init(struct({ a: option(Resource), b: variants(u8, { None: unit, Some: Resource }) }), {
    a: null,
    b: { tag: "Some", value: "b" },
  });
  expect(kindOf(() => place.write("b", { tag: "None" }))).toBe("leak");
  expect(place.write("a", "a").replace("b", { tag: "None" })).toEqual({ tag: "Some", value: "b" });
  place.drop();
  expect(dropped).toEqual(["a"]);
});

test("a value in a maybeUninit moves with its place", () => {
  const { Resource, dropped } = tracked();
  const Slot = struct({ slot: maybeUninit(Resource) });
  const first = uninit(Slot).write("slot", "a");
  const moved = first.assumeInit();
  const second = init(Slot, moved);
  first.drop();
  moved.slot.drop();
  expect([dropped, second.at("slot").unsafeRead()]).toEqual([[], "a"]);
  second.drop();
  expect(dropped).toEqual(["a"]);
});

test("using drops at the end of the block", () => {
  const { Resource, dropped } = tracked();
  {
    using place = uninit(array(Resource, 2));
    place.write(1, "a");
    expect(dropped).toEqual([]);
  }
  expect(dropped).toEqual(["a"]);
});

const runNode = (flags, program) =>
  execFileSync(process.execPath, [...flags, "-e", program], { cwd: ROOT, encoding: "utf8" }).trim();

test("nothing keeps a value alive after its place is gone, or after it has left", () => {
  const program = `const { boxed, init } = require("maybe-uninit");
    const Any = boxed();
    const watch = (use) => { const value = {}; return [new WeakRef(value), use(init(Any, value))]; };
    const cases = [watch((place) => place), watch(() => null), watch((place) => place.drop()), watch((place) => (place.assumeInit(), place))];
    setTimeout(() => { gc(); console.log(cases.map(([ref]) => ref.deref() !== undefined).join()); });`;
  expect(runNode(["--expose-gc"], program)).toBe("true,false,false,false");
});

test("everything works on a host without Symbol.dispose", () => {
  const program = `const source = require("fs").readFileSync("dist/core.cjs", "utf8");
    const host = require("vm").createContext({ module: {} });
    const run = (code) => require("vm").runInContext(code, host);
    run("globalThis.Symbol = new Proxy(Symbol, { get: (real, key) => (key === 'dispose' ? undefined : real[key]) })");
    run(source);
    console.log(run(\`const m = module.exports, log = [];
      const place = m.init(m.boxed({ drop: (value) => log.push(value) }), "dropped");
      place.drop();
      m.arrayVec(m.u8, 1).drop();
      [log, "undefined" in place].join()\`));`;
  expect(runNode([], program)).toBe("dropped,false");
});
