import { setImmediate } from "node:timers/promises";
import { array, init, struct, u8, uninit } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { messagesOf, tracked } from "../support/resources.js";

const KEY = Symbol();
const write = (value) => (slot) => slot.write(value);
const fail = () => {
  throw new Error("initializer");
};

test("a slot is written once, and dies with its loan", () => {
  let slot, proof;
  const place = uninit(u8).initWith((lent) => {
    expect(kindOf(() => lent.write(300))).toBe("invalid-value");
    [slot, proof] = [lent, lent.write(1)];
    expect([kindOf(() => lent.write(2)), proof.read()]).toEqual(["use-after-move", 1]);
    return proof;
  });
  expect([kindOf(() => slot.write(3)), kindOf(() => proof.read()), place.read()]).toEqual([
    "use-after-move",
    "use-after-move",
    1,
  ]);
  expect(kindOf(() => place.initWith((lent) => ((slot = lent), proof)))).toBe("foreign-proof");
  expect([kindOf(() => slot.write(3)), place.read()]).toEqual(["use-after-move", 1]);
});

test("a proof cannot be made from a real one's class or prototype", () => {
  for (const forge of [
    (proof) => Object.create(proof),
    (proof) => new proof.constructor({}),
    (proof) => new Proxy(proof, {}),
  ]) {
    const place = uninit(u8);
    expect([kindOf(() => place.initWith((slot) => forge(slot.write(1)))), place.isInit()]).toEqual([
      "foreign-proof",
      false,
    ]);
  }
});

test("a sibling's proof is foreign, and names the field", () => {
  let first;
  const error = refusal(() =>
    uninit(struct({ a: u8, b: u8 })).initWith((slot) =>
      slot.fields({ a: (a) => (first = a.write(1)), b: () => first }),
    ),
  );
  expect(error).toMatchObject({ kind: "foreign-proof", path: "b" });
});

test("a failure at any depth drops what was written, and nothing else", () => {
  const { Resource, dropped } = tracked();
  const place = uninit(
    struct({ kept: Resource, lent: struct({ a: Resource, list: array(Resource, 4), z: Resource }) }),
  ).write("kept", "kept");
  const list = (slot) =>
    slot.elements((element, index) => {
      const proof = element.write(index);
      return index < 2 ? proof : fail();
    });
  expect(
    messagesOf(() => place.initWith("lent", (slot) => slot.fields({ z: write("z"), list, a: write("a") }))),
  ).toEqual(["initializer"]);
  expect([dropped, kindOf(() => place.unsafeRead("lent.a")), place.read("kept")]).toEqual([
    [0, 1, 2, "a"],
    "uninit-read",
    "kept",
  ]);
});

test("an initializer may recover from a failed part", () => {
  const place = uninit(struct({ a: u8, b: u8 })).initWith((slot) => {
    expect(() => slot.fields({ a: write(1), b: fail })).toThrow("initializer");
    return slot.write({ a: 2, b: 3 });
  });
  expect(place.read()).toEqual({ a: 2, b: 3 });
});

test("an initializer that is refused as a leak leaves the old value", () => {
  const { Resource, dropped } = tracked();
  const place = init(array(Resource, 1), ["old"]);
  expect([
    kindOf(() => place.initWith(write(["new"]))),
    kindOf(() => place.initWith((slot) => slot.elements(write("new")))),
  ]).toEqual(["leak", "leak"]);
  expect([place.read(), dropped]).toEqual([["old"], []]);
});

test("a loan spans await, and is redeemed once", async () => {
  const { Resource, dropped } = tracked();
  const place = uninit(struct({ file: Resource }));
  {
    using loan = place.lend(KEY, "file");
    const { slot, redeem } = loan;
    await setImmediate();
    const proof = slot.write("a");
    expect(kindOf(() => redeem(uninit(Resource).lend(KEY).slot.write("b")))).toBe("foreign-proof");
    expect([redeem(proof).read(), kindOf(() => redeem(proof))]).toEqual([{ file: "a" }, "use-after-move"]);
  }
  expect([place.isInit(), dropped]).toEqual([true, []]);
});

test("a loan that ends unredeemed drops its write", () => {
  const { Resource, dropped } = tracked();
  const place = uninit(Resource);
  const loan = place.lend(KEY);
  const proof = loan.slot.write("a");
  loan[Symbol.dispose]();
  loan.drop();
  expect([dropped, place.isInit(), kindOf(() => loan.redeem(proof))]).toEqual([["a"], false, "use-after-move"]);
});

test("a loan that ends in the middle of its own write keeps nothing", () => {
  const { Resource, dropped } = tracked();
  const loan = uninit(array(Resource, 3)).lend(KEY);
  expect(kindOf(() => loan.slot.elements((slot, index) => (index === 2 && loan.drop(), slot.write(index))))).toBe(
    "use-after-move",
  );
  expect(dropped).toEqual([0, 1]);
});

test("bad arguments are refused before anything is lent", () => {
  const place = uninit(array(u8, 1));
  for (const use of [() => place.initWith(1), () => place.lend("key"), () => place.initWith((slot) => slot.elements())])
    expect(kindOf(use)).toBe("invalid-value");
});

test("an async initializer is told to use lend", () => {
  expect(() => uninit(u8).initWith(async (slot) => slot.write(1))).toThrow(/foreign-proof.*use lend/);
});
