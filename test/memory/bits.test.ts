import fc from "fast-check";
import { expect, test } from "vitest";
import { bitsRepeat, repeatBits } from "../../src/memory/bit-patterns.js";
import { copyBits, createBits, findBit, setBits } from "../../src/memory/bits.js";

const SIZE = 1200;
const position = fc.nat(SIZE);
const flags = fc.array(fc.boolean(), { minLength: SIZE, maxLength: SIZE });
const unpack = (bits) => Array.from({ length: SIZE }, (_, at) => Boolean((bits[at >> 5] >> at) & 1));
function pack(model) {
  const bits = createBits(SIZE);
  model.forEach((flag, at) => (bits[at >> 5] |= Number(flag) << at));
  return bits;
}
const check = (property) => fc.assert(property, { seed: 1, numRuns: 150 });

test("setting and finding agree with an array of booleans", () =>
  check(
    fc.property(flags, position, position, position, fc.boolean(), (model, start, end, from, flag) => {
      const bits = pack(model);
      setBits(bits, start, end, flag);
      model = model.slice().fill(flag, start, end);
      expect(unpack(bits)).toEqual(model);
      const found = model.indexOf(!flag, from);
      expect(findBit(bits, from, SIZE, !flag)).toBe(found < 0 ? SIZE : found);
    }),
  ));

test("a copy may overlap in either direction", () =>
  check(
    fc.property(flags, position, position, position, (model, from, to, wanted) => {
      const count = Math.min(wanted, SIZE - from, SIZE - to);
      const bits = pack(model);
      copyBits(bits, from, bits, to, count);
      expect(unpack(bits)).toEqual(model.slice().copyWithin(to, from, from + count));
    }),
  ));

test("a repeated pattern is recognised, and a flaw in it is found", () =>
  check(
    fc.property(
      flags,
      fc.nat(70),
      fc.integer({ min: 1, max: 70 }),
      fc.nat(70),
      fc.nat(),
      (model, start, period, short, flaw) => {
        const end = SIZE - short;
        const bits = pack(model);
        repeatBits(bits, start, period, end);
        expect(unpack(bits)).toEqual(
          model.map((flag, at) => (at >= start && at < end ? model[start + ((at - start) % period)] : flag)),
        );
        expect(bitsRepeat(bits, start, period, end)).toBe(true);
        const at = start + (flaw % (end - start));
        bits[at >> 5] ^= 1 << at;
        expect(bitsRepeat(bits, start, period, end)).toBe(false);
      },
    ),
  ));

test("positions reach 2^32", () => {
  const bits = createBits(2 ** 32);
  setBits(bits, 2 ** 32 - 40, 2 ** 32, true);
  expect(findBit(bits, 2 ** 32 - 100, 2 ** 32, true)).toBe(2 ** 32 - 40);
  expect(findBit(bits, 2 ** 32 - 40, 2 ** 32, false)).toBe(2 ** 32);
  expect(bits[0]).toBe(0);
});
