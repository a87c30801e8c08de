// Programs that between them take every fast path, with good values, bad values and bad bytes. Each
// makes its layouts anew, and gives all that a user could see.
import * as m from "maybe-uninit";
import { Place } from "../../src/place/place.js";
import { seeded } from "../support/random.js";
import { calls, hasLibc, nativeCalls } from "./calls.js";
import { KINDS, type Sample, world } from "./kinds.js";
import { asText, heat, heatPaths, outcome, placeOver, SEED, someWrite, spoiled } from "./observe.js";

type Scene = Pick<ReturnType<typeof placeOver>, "place" | "buffer">;
type Step = [scene: Scene, action: () => unknown];

/** For each step: its source, what it gave, and then the bytes and the state of the whole memory. */
const observed = (steps: Step[]): string[][] =>
  steps.map(([{ place, buffer }, action]) => {
    const result = asText(outcome(action));
    const { bits } = Place.regionOf(place).store;
    return [`${action}`, result, Buffer.from(buffer).toString("hex"), Buffer.from(bits.buffer).toString("hex")];
  });

function stepsOnOne(sample: Sample, seed: number): Step[] {
  const random = seeded(seed);
  const { layout } = sample;
  const size = m.sizeOf(layout);
  const scene = placeOver(layout, 0xaa);
  const { place, memory, buffer, offset } = scene;
  const vec = m.arrayVec(layout, 2);
  const good = () => sample.value(random);
  const bad = () => spoiled(good(), random);
  const corrupt = () => buffer.fill(0xff, offset + random.below(size || 1), offset + size);
  const markAll = () => memory.unsafeLoad(m.array(m.u8, size), offset);
  const byPath = () => {
    const args = someWrite(sample, random);
    const path = args.slice(0, -1);
    return [
      () => void place.write(...args),
      () => (heatPaths(layout), place.read(...path)),
      () => place.drop().read(...path),
      () => void place.write(...path, spoiled(args.at(-1), random)),
      () => place.write(...args).read(...path),
      () => (corrupt(), place.read(...path)),
    ];
  };
  return [
    () => place.read(),
    () => place.write(good()).read(),
    () => place.write(bad()).isInit(),
    () => m.decode(layout, buffer, offset),
    () => m.decode(layout, buffer.subarray(0, offset + size - 1), offset),
    () => (place.drop(), markAll(), place.write(good()).assumeInit()),
    () => place.drop().isInit(),
    () => memory.unsafeLoad(layout, offset).read(),
    () => (markAll(), memory.unsafeLoad(layout, offset).isInit()),
    () => (markAll(), memory.ptr(layout, offset).unsafeLoad().isInit()),
    () => (place.drop(), memory.ptr(layout, offset).unsafeLoad().isInit()),
    () => void memory.uninit(layout, offset),
    () => void memory.uninit(layout, offset + 1),
    () => void memory.unsafeLoad(layout, offset + 1),
    () => void memory.unsafeLoad(layout, buffer.length),
    () => (place.drop().write(good()), corrupt(), place.read()),
    () => m.decode(layout, buffer, offset),
    () => memory.unsafeLoad(layout, offset).isInit(),
    ...byPath(),
    ...byPath(),
    ...byPath(),
    () => [m.init(layout, good()), m.uninit(layout), m.init(layout, good())],
    () => (vec.push(good()), vec.push(bad()), [...vec]),
  ].map((action) => [scene, action]);
}

function stepsOnMany(sample: Sample, seed: number, length: number): Step[] {
  const random = seeded(seed);
  const Many = m.array(sample.layout, length);
  heat(Many);
  const scene = placeOver(Many, 0xaa);
  const { place, buffer, offset } = scene;
  const size = m.sizeOf(Many);
  const values = Array.from({ length: 9 }, () => sample.value(random));
  const [bad, badIndex] = [spoiled(values[0], random), random.below(length)];
  const good = (index) => values[index % 9];
  const flawed = (index) => (index === badIndex ? bad : good(index));
  const all = (produce) => Array.from({ length }, (_, index) => produce(index));
  return [
    () => void place.fill(flawed),
    () => place.drop().fill(good).read(),
    () => void place.updateEach((_, index) => flawed(index + 1)),
    () => void place.updateEach((value) => value),
    () => (place.at(length >> 1).drop(), place.read()),
    () => void place.updateEach((value) => value),
    () => place.write(length >> 1, good(0)).read(length >> 1),
    ...[length, -1, 0.5].flatMap((index) => [() => place.at(index), () => place.read(index)]),
    () => void place.drop().fill((index) => (index === 5 && place.at(3).drop(), good(index))),
    () => void place.drop().write(all(flawed)),
    () => place.write(all(good)).isInit(),
    () => (buffer.fill(0xff, offset + random.below(size || 1), offset + size), [place.isInit(), place.read()]),
  ].map((action) => [scene, action]);
}

const everyOperation = (samples: Sample[]): string[][] =>
  samples.flatMap((sample, index) => {
    world.serial = 0;
    // The state of a long array is set and tested by whole words, and such arrays take the time.
    const length = index === 0 && m.sizeOf(sample.layout) <= 32 ? 300 : 9;
    const onMany = stepsOnMany(sample, SEED + index, length);
    return observed([...stepsOnOne(sample, SEED + index), ...onMany]);
  });

function paddedRecords(): string[][] {
  const fields: [string, Sample][] = [
    ["negative", { layout: m.i8, value: (random) => -1 - random.below(128) }],
    ["small", { layout: m.u8, value: (random) => random.below(256) }],
    ["wide", { layout: m.f64, value: (random) => random.below(1000) / 8 }],
    ["signed", { layout: m.i32, value: (random) => -random.below(1000) }],
    ["flag", { layout: m.bool, value: (random) => random.chance(50) }],
  ];
  const layout = m.struct(Object.fromEntries(fields.map(([key, field]) => [key, field.layout])));
  const inOrder = (order) => (random) => Object.fromEntries(order.map(([key, field]) => [key, field.value(random)]));
  return everyOperation(
    [fields, fields.toReversed()].map((order) => ({ layout, parts: fields, value: inOrder(order) })),
  );
}

function misalignedRecords(): string[][] {
  const Many = m.array(m.struct({ wide: m.f64, word: m.u32 }), 9);
  heat(Many);
  return [1, 4].flatMap((shift) => {
    const buffer = new Uint8Array(m.sizeOf(Many) + shift).subarray(shift);
    const place = m.memoryOver(buffer).uninit(Many);
    return observed([[{ place, buffer }, () => place.fill((word) => ({ wide: word / 3, word })).read()]]);
  });
}

function longTypedArrays(): string[][] {
  const numbers = Uint32Array.from({ length: 2 ** 14 }, (_, index) => index);
  const scene = placeOver(m.array(m.u32, numbers.length), 0xaa);
  const { place } = scene;
  return observed(
    [
      () => place.write(numbers.subarray(1)).isInit(),
      () => place.write(numbers).isInit(),
      () => (place.at(1001).drop(), place.isInit()),
    ].map((action) => [scene, action]),
  );
}

function texts(): string[][] {
  const layout = m.cstring(400);
  heat(layout);
  const scene = placeOver(layout, 0xaa);
  const { place, buffer, offset } = scene;
  const heap = m.arena();
  const strings = ["", "plain", "\x7f\x80", "a\0b", "größe ".repeat(20), `\ufeff${"a".repeat(99)}`];
  for (const end of ["", "é", "\0", "\ud800", "a".repeat(100), "a".repeat(101)]) strings.push("a".repeat(300) + end);
  return observed(
    strings
      .flatMap((text) => [
        () => place.write(text).read(),
        () => ((buffer[offset + 1] = 0xe9), place.read()),
        () => heap.string(text),
      ])
      .map((action) => [scene, action]),
  );
}

function packets(): string[][] {
  const Packet = m.struct({ count: m.u8, items: m.flexible(m.u8, "count") });
  const transferred = Uint8Array.of(0);
  structuredClone(transferred.buffer, { transfer: [transferred.buffer] });
  const sources = [Uint8Array.of(2, 5, 6), Uint8Array.of(3, 7, 8, 9), Uint16Array.of(0x0401), transferred];
  return sources.map((source) => [`decode of ${source.length}`, asText(outcome(() => m.decode(Packet, source)))]);
}

export const PROGRAMS: Record<string, () => string[][]> = {
  ...Object.fromEntries(KINDS.map(([name, samplesOf]) => [name, () => everyOperation(samplesOf(SEED))])),
  "padded records": paddedRecords,
  "misaligned records": misalignedRecords,
  "long typed arrays": longTypedArrays,
  texts,
  packets,
  calls,
  ...(hasLibc && { "native calls": nativeCalls }),
};
