import { array, boxed, option, refine, struct, tuple, u8, uninit } from "maybe-uninit";
import { expect, test } from "vitest";
import { picture } from "../raw/states.js";
import { kindOf, refusal } from "../support/refusal.js";
import { tracked } from "../support/resources.js";

const Triple = struct({ a: u8, b: u8, c: option(u8) });

test("it writes the fields given, in any order, and no others", () => {
  expect(picture(uninit(Triple).assign({ c: 3, a: 1 }))).toBe("01 __ 01 03");
  expect(picture(uninit(tuple(u8, u8)).assign({ 1: 2 }))).toBe("__ 02");
});

test("a refused field, or a key that is none, leaves every field as it was", () => {
  const place = uninit(Triple).write("a", 9);
  expect(refusal(() => place.assign({ a: 1, b: 256 }))).toMatchObject({ kind: "invalid-value", path: "b" });
  expect(refusal(() => place.assign({ a: 1, d: 2 }))).toMatchObject({ kind: "out-of-bounds", path: "d" });
  expect(kindOf(() => uninit(struct({ t: Triple })).assign({ "t.a": 1 }))).toBe("out-of-bounds");
  expect(picture(place)).toBe("09 __ __ __");
});

test("a field that would leak stops the others", () => {
  const { Resource, dropped } = tracked();
  const place = uninit(struct({ first: Resource, second: Resource })).write("second", "held");
  expect(refusal(() => place.assign({ first: "a", second: "b" }))).toMatchObject({ kind: "leak", path: "second" });
  place.drop();
  expect(dropped).toEqual(["held"]);
});

test("undefined is refused, unless it is a value of the field", () => {
  const place = uninit(Triple);
  expect(kindOf(() => place.assign({ a: 1, b: undefined }))).toBe("invalid-value");
  expect(picture(place)).toBe("__ __ __ __");
  expect(
    uninit(struct({ any: boxed() }))
      .assign({ any: undefined })
      .isInit(),
  ).toBe(true);
  const Defined = refine(boxed(), (value) => value !== undefined, "a value");
  expect(kindOf(() => uninit(struct({ any: Defined })).assign({ any: undefined }))).toBe("invalid-value");
});

test("a class's getters count, and what every object inherits does not", () => {
  class Source {
    get a() {
      return 5;
    }
  }
  expect(picture(uninit(struct({ a: u8, constructor: u8 })).assign(new Source()))).toBe("05 __");
});

test("it needs a struct, and an object", () => {
  expect(kindOf(() => uninit(array(u8, 1)).assign({ 0: 1 }))).toBe("invalid-layout");
  expect(kindOf(() => uninit(Triple).assign(null))).toBe("invalid-value");
});
