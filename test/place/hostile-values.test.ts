import { array, init, maybeUninit, nonZero, ptrTo, refine, struct, u8, u16, uninit, zeroed } from "maybe-uninit";
import { expect, test } from "vitest";
import { picture } from "../raw/states.js";
import { kindOf } from "../support/refusal.js";
import { tracked } from "../support/resources.js";

const claiming = (bytes, facts) => Object.defineProperties(bytes, Object.getOwnPropertyDescriptors(facts));

test("a typed array is taken for what it is, whatever its properties say", () => {
  const Four = array(u8, 4);
  const [place, neighbour] = [uninit(Four), init(Four, [1, 2, 3, 4])];
  const long = claiming(new Uint8Array(16).fill(9), { length: 4 });
  expect(kindOf(() => place.write(long))).toBe("invalid-value");
  expect(kindOf(() => init(struct({ a: Four }), { a: long }))).toBe("invalid-value");
  place.write(claiming(Uint8Array.of(5, 6, 7, 8), { byteLength: 16, buffer: long.buffer }));
  expect([place.read(), neighbour.read()]).toEqual([
    [5, 6, 7, 8],
    [1, 2, 3, 4],
  ]);
  const disguised = claiming(Uint16Array.of(1, 2, 3, 300), { [Symbol.toStringTag]: "Uint8Array" });
  expect(kindOf(() => place.write(disguised))).toBe("invalid-value");
});

test.each([
  ["assumeInit", (place) => place.assumeInit()],
  ["take", (place) => place.take("pair")],
  ["replace", (place) => place.replace("pair", { held: "new", level: 1 })],
])("a test that drops the place during %s ends its boxed value once", (_, move) => {
  const { Resource, dropped } = tracked();
  let armed = false;
  const Level = refine(u8, (level) => (armed && level === 2 && place.drop(), true), "a level");
  const place = init(struct({ pair: struct({ held: Resource, level: Level }) }), { pair: { held: "old", level: 2 } });
  armed = true;
  expect([kindOf(() => move(place)), dropped]).toEqual(["use-after-move", ["old"]]);
});

test("a place that holds no value does not replace one that an inner handle knows of", () => {
  const Count = nonZero(u16);
  const place = uninit(struct({ slot: maybeUninit(struct({ count: Count, rest: u16 })) }));
  const inner = place.at("slot").write({ count: 5, rest: 1 });
  const source = zeroed(struct({ count: Count, rest: u16 }));
  place.write("slot", source);
  expect(inner.read()).toEqual({ count: 5, rest: 0 });

  // Half of a zero would join the other half of 5 to make a zero.
  ptrTo(source.drop()).cast(u8).write(0);
  place.write("slot", source);
  expect(inner.read()).toEqual({ count: 5, rest: 0 });
  expect(picture(uninit(maybeUninit(Count)).write(zeroed(Count)))).toBe("00 00");
});
