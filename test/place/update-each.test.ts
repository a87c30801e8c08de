import * as m from "maybe-uninit";
import { afterEach, describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const Particle = m.struct({ alive: m.bool, x: m.f32, speed: m.i16 });
const at = (x) => ({ alive: true, x, speed: 2 });

afterEach(() => m.configure({ codegen: true }));

describe.each([
  [5, true],
  [3000, true],
  [3000, false],
])("%i elements, with codegen %s", (length, codegen) => {
  const xsOf = (place) => place.read().map(({ x }) => x);
  const sequence = (make) => Array.from({ length }, (_, index) => make(index));
  function particles() {
    m.configure({ codegen });
    return m.uninit(m.array(Particle, length)).fill(at);
  }

  test("each element becomes what the callback makes of its copy and its index", () => {
    const place = particles();
    const copies = [];
    expect(
      place.updateEach((particle, index) => (copies.push(particle), (particle.x += particle.speed + index), particle)),
    ).toBe(place);
    copies[3].x = -1;
    expect(xsOf(place)).toEqual(sequence((index) => 2 * index + 2));
  });

  test("a throw or a refused result leaves that element and the later ones as they were", () => {
    const stop = length - 2;
    const [thrown, refused] = [particles(), particles()];
    const failing = (_, index) => (index === stop ? expect.unreachable("stop") : at(-1));
    expect(() => thrown.updateEach(failing)).toThrow("stop");
    const error = refusal(() => refused.updateEach((_, index) => ({ ...at(-1), speed: index === stop ? 0.5 : 2 })));
    expect(error).toMatchObject({ kind: "invalid-value", path: `${stop}.speed` });
    for (const place of [thrown, refused])
      expect(xsOf(place)).toEqual(sequence((index) => (index < stop ? -1 : index)));
  });

  test("the callback sees the elements before it as changed", () => {
    const place = particles();
    place.updateEach((_, index) => at(index ? place.read(`${index - 1}.x`) + 3 : 0));
    expect(xsOf(place)).toEqual(sequence((index) => 3 * index));
  });

  test("an element that is unwritten, or that the callback un-writes, is never passed", () => {
    const last = length - 1;
    for (const when of [-1, 0, 2]) {
      const place = particles();
      if (when < 0) place.take(`${last}.x`);
      const update = (particle, index) => (
        expect(index).toBeLessThan(last),
        index === when && place.take(`${last}.x`),
        particle
      );
      expect(refusal(() => place.updateEach(update))).toMatchObject({ kind: "uninit-read", path: `${last}.x` });
    }
  });
});

test("a path names the array", () => {
  const place = m.init(m.struct({ id: m.u8, items: m.array(m.u8, 2) }), { id: 1, items: [2, 3] });
  expect(place.updateEach("items", (item) => item * 2).read()).toEqual({ id: 1, items: [4, 6] });
});

test("it needs an array of plain data, and a function", () => {
  expect(kindOf(() => m.init(Particle, at(0)).updateEach((value) => value))).toBe("invalid-layout");
  expect(kindOf(() => m.init(m.array(m.boxed(), 1), [1]).updateEach((value) => value))).toBe("invalid-layout");
  expect(kindOf(() => m.init(m.array(m.u8, 1), [1]).updateEach(1))).toBe("invalid-value");
});
