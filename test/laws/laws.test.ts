// What every kind of layout obeys, alone and nested.
import * as m from "maybe-uninit";
import { afterEach, describe, expect, test } from "vitest";
import { codecOf } from "../../src/codec/layout-value.js";
import { Place } from "../../src/place/place.js";
import { type Random, seeded } from "../support/random.js";
import { flattenErrors } from "../support/resources.js";
import { KINDS, readOf, type Sample, world } from "./kinds.js";
import { heat, outcome, placeOver, plainOf, SEED, someWrite, spoiled, stateOf } from "./observe.js";

afterEach(() => {
  world.onUserCode = () => {};
});

const isUnwritten = (place) => m.inspect(place).map(({ value }) => value === null);
const leavesOf = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(leavesOf) : [value]);

function factsHold({ layout, value, empty }: Sample, random: Random) {
  const { size, needsWrite, refined, dense, uniform, alwaysValid, owns, boxes, numberType } = codecOf(layout);
  expect(m.uninit(layout).isInit()).toBe(!needsWrite);
  expect(isUnwritten(m.zeroed(layout)).includes(true)).toBe(refined);
  if (empty) return;
  const [first, second] = [m.init(layout, value(random)), m.init(layout, value(random))];
  const { store } = Place.regionOf(first);
  const held = store.ledger?.slots(0, size).length ?? 0;
  expect(held).toBeGreaterThanOrEqual(boxes);
  expect(owns || held === 0).toBe(true);
  if (dense) expect(m.inspect(first).filter(({ padding }) => padding)).toEqual([]);
  if (numberType)
    expect([...new globalThis[`${numberType}Array`](first.bytes().slice().buffer)]).toEqual(leavesOf(first.read()));
  if (alwaysValid)
    m.fromBytes(
      layout,
      Uint8Array.from({ length: size }, () => random.below(256)),
    );
  if (!uniform) return;
  world.onUserCode = () => expect.unreachable("user code ran in a uniform read");
  expect(isUnwritten(first)).toEqual(isUnwritten(second));
  for (const [byte, unwritten] of isUnwritten(first).entries()) {
    if (unwritten) continue;
    store.unmark(byte, byte + 1);
    expect(first.isInit()).toBe(false);
    first.write(second.read());
  }
  world.onUserCode = () => {};
}

/** Writes parts and lone bytes, and gives all that a program could see after each step. */
function partlyWritten(sample: Sample, seed: number, dirt: number) {
  const random = seeded(seed);
  const { place } = placeOver(sample.layout, dirt);
  const size = m.sizeOf(sample.layout);
  world.serial = 0;
  return Array.from({ length: 6 }, (_, step) => {
    const byte = step ? random.below(size || 1) : 0;
    const written = outcome(() =>
      step === 0 || random.chance(30)
        ? m.ptrTo(place).cast(m.u8).add(byte).write(1)
        : void place.write(...someWrite(sample, random)),
    );
    return [written, stateOf(place), outcome(() => place.read()), outcome(() => place.bytes().slice())];
  });
}

function roundTrips(sample: Sample, random: Random) {
  const { place, buffer } = placeOver(sample.layout, 0xaa);
  const value = sample.value(random);
  if (!sample.empty) expect(plainOf(place.write(value).read(), () => "place")).toEqual(readOf(sample, value));
  for (let attempt = 0; attempt < 4; attempt++) {
    const before = [stateOf(place), buffer.join(), world.dropped.length];
    const args = someWrite(sample, random);
    const refused = outcome(() => place.write(...args.with(-1, spoiled(args.at(-1), random)))).error;
    if (refused) expect([stateOf(place), buffer.join(), world.dropped.length]).toEqual(before);
  }
}

/** A value whose every property is a getter that runs user code. */
function withGetters(value) {
  if (
    typeof value !== "object" ||
    !value ||
    ![Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value))
  )
    return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, item] of Object.entries(value))
    Object.defineProperty(copy, key, { enumerable: true, get: () => (world.onUserCode(), withGetters(item)) });
  return copy;
}

const INTRUSIONS = {
  drop: ({ place }) => place.drop(),
  take: ({ place, moved }) => moved(place.take("0.held")[0]),
  free: ({ memory }) => memory.free(),
  grow: ({ wasm }) => wasm.grow(1),
};

const OPERATIONS = {
  write: ({ place, make }) => place.drop().write([make(), make()]),
  assign: ({ place, make }) => place.at(1).drop().assign(make()),
  fill: ({ place, make }) => place.drop().fill(() => (world.onUserCode(), make())),
  updateEach: ({ place }) => place.updateEach((value) => (world.onUserCode(), value)),
  assumeInit: ({ place, moved }) => moved(place.assumeInit()),
  take: ({ place, moved }) => moved(place.take(0)[0]),
  replace: ({ place, moved, make }) => moved(place.replace(0, make())),
  isInit: ({ place }) => place.isInit(),
};

const GUARD = 64;
const [[, boxedSamples]] = KINDS.filter(([name]) => name === "boxed");
const [BOXED] = boxedSamples(0);

function survivesReentry(sample: Sample, random: Random) {
  const held = random.chance(60) ? BOXED : { layout: m.u8, value: () => 1 };
  const Pair = m.array(m.struct({ held: held.layout, subject: sample.layout }), 2);
  if (random.chance(50)) heat(Pair);
  const wasm = new WebAssembly.Memory({ initial: Math.ceil((m.sizeOf(Pair) + 2 * GUARD) / 65_536), maximum: 100 });
  const guards = () => [0, GUARD + m.sizeOf(Pair)].map((start) => new Uint8Array(wasm.buffer, start, GUARD));
  for (const guard of guards()) guard.fill(0xaa);
  const memory = m.memoryOver(wasm);
  const make = () => withGetters({ held: held.value(random), subject: sample.value(random) });
  const ended = (world.dropped = []);
  // A place in the value owns what it holds, so dropping it ends those.
  const moved = (value) =>
    ended.push(...leavesOf(plainOf([value], (place) => (place.drop(), 0))).filter((leaf) => /^box /.test(leaf)));
  const scene = { wasm, memory, make, moved, place: memory.uninit(Pair, GUARD).write([make(), make()]) };
  const tolerating = (action) => {
    try {
      action();
    } catch (error) {
      if (!flattenErrors(error).every((each) => each instanceof m.MemoryError)) throw error;
    }
  };
  let countdown = random.below(6);
  const intrude = random.pick(Object.values(INTRUSIONS));
  world.onUserCode = () => void (countdown-- === 0 && tolerating(() => intrude(scene)));
  tolerating(() => random.pick(Object.values(OPERATIONS))(scene));
  world.onUserCode = () => {};
  tolerating(() => memory.free());
  expect(ended).toEqual([...new Set(ended)]);
  expect(guards().every((guard) => guard.every((byte) => byte === 0xaa))).toBe(true);
}

describe.each(KINDS)("%s", (_name, samplesOf) => {
  const each = (law: (sample: Sample, random: Random) => void) => () => {
    const random = seeded(SEED);
    for (const sample of samplesOf(SEED)) law(sample, random);
  };

  test("its facts agree with what it does", each(factsHold));

  test(
    "no old byte shows, however little is written",
    each((sample, random) => {
      const seed = random.below(1e9);
      expect(partlyWritten(sample, seed, 0xaa)).toEqual(partlyWritten(sample, seed, 0x55));
    }),
  );

  test("a value round-trips, and a refused write changes nothing", each(roundTrips));

  test(
    "user code that re-enters ends no value twice, and touches nothing outside the place",
    each((sample, random) => {
      for (let attempt = 0; attempt < 3 && !sample.empty; attempt++) survivesReentry(sample, random);
    }),
  );
});
