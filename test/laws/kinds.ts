// Every kind of layout. A new kind joins one of the two lists, and is then held to every law.
import * as m from "maybe-uninit";
import { type Random, seeded } from "../support/random.js";

/** What the user code inside a sample does, and what became of its boxed values. */
export const world = { onUserCode: () => {}, dropped: [], serial: 0 };

export interface Sample {
  layout: m.Layout;
  /** A valid value, which a read gives back unless `read` says what it gives. */
  value: (random: Random) => unknown;
  read?: (value) => unknown;
  /** The paths of its parts. */
  parts?: [key: string | number, sample: Sample][];
  owns?: boolean;
  /** It has no value. */
  empty?: boolean;
}

export const readOf = (sample: Sample, value) => (sample.read ? sample.read(value) : value);

const slot = (layout, ...values): Sample => ({ layout, value: (random) => random.pick(values) });
const userCode = (value) => (world.onUserCode(), value);
const Pointer = m.wasm32.pointer(m.u8);

const SLOTS: Record<string, () => Sample> = {
  u8: () => slot(m.u8, 0, 7, 255),
  i8: () => slot(m.i8, -128, 127),
  u16: () => slot(m.u16, 0, 65_535),
  i16: () => slot(m.i16, -32_768, 5),
  u32: () => slot(m.u32, 1, 2 ** 32 - 1),
  i32: () => slot(m.i32, -(2 ** 31), 9),
  u64: () => slot(m.u64, 0n, 2n ** 64n - 1n),
  i64: () => slot(m.i686.i64, -(2n ** 63n), 3n),
  i128: () => slot(m.i128, -5n, 2n ** 100n),
  f16: () => slot(m.f16, 1.5, -65_504, Infinity),
  f32: () => slot(m.f32, 0.25, -0, NaN),
  f64: () => slot(m.f64, 0.1, -Infinity),
  bool: () => slot(m.bool, true, false),
  char: () => slot(m.char, "a", "😀"),
  unit: () => slot(m.unit, undefined),
  never: () => ({ ...slot(m.never, undefined), empty: true }),
  nonZero: () => slot(m.nonZero(m.u16), 1, 256),
  "wide nonZero": () => slot(m.nonZero(m.bigEndian(m.i64)), -1n, 256n),
  enum: () => slot(m.enumOf(m.i16, { A: -2, '"\n': 4 }), "A", '"\n'),
  "long enum": () =>
    slot(m.enumOf(m.u8, Object.fromEntries([..."abcdefghijklmnopqrst"].map((name, code) => [name, code]))), "a", "t"),
  "open enum": () => slot(m.enumOf(m.u64, { A: 1 }, { open: true }), "A", 7n),
  "bit-fields that leave bytes unused": () => slot(m.bitfields(m.u32, { a: 3 }), { a: 1 }, { a: 7 }),
  "signed bit-fields": () => slot(m.bitfields(m.i32, { a: 3, b: 29 }), { a: -4, b: 2 ** 28 - 1 }, { a: 3, b: -1 }),
  "flags, highest first": () =>
    slot(m.bitfields(m.u8, { ["__proto__"]: m.bool, b: 7 }, { order: "msb" }), { ["__proto__"]: true, b: 5 }),
  "wide bit-fields": () =>
    slot(m.bitfields(m.i64, { a: 40, b: m.bool }), { a: -(2 ** 39), b: true }, { a: 1, b: false }),
  "short bit-fields": () => slot(m.bitfields(m.u32, { a: 20 }, { size: 3 }), { a: 2 ** 20 - 1 }),
  cstring: () => slot(m.cstring(5), "", "ab", "fulls", "é€"),
  "Latin-1": () => slot(m.cstring(4, { encoding: "latin1" }), "café", "a"),
  "lossy UTF-16": () => slot(m.cstring(3, { encoding: "utf-16", lossy: true }), "A😀", ""),
  "UTF-32": () => slot(m.cstring(2, { encoding: "utf-32" }), "😀😀", "a"),
  blob: () => slot(m.blob(3), Uint8Array.of(1, 2, 3), Uint8Array.of(0, 0, 9)),
  pointer: () => ({ ...slot(Pointer, m.decode(Pointer, Uint32Array.of(64))), read: () => "pointer to 64" }),
  boxed: () => ({
    layout: m.boxed({ drop: (value) => userCode(world.dropped.push(value)) }),
    value: () => `box ${world.serial++}`,
    owns: true,
  }),
};

function record(layout, fields: [string, Sample][]): Sample {
  const mapped = (map) => Object.fromEntries(fields.map(([key, field]) => [key, map(field, key)]));
  return {
    layout,
    value: (random) => mapped((field) => field.value(random)),
    read: (value) => mapped((field, key) => readOf(field, value[key])),
    parts: fields,
    owns: fields.some(([, { owns }]) => owns),
  };
}

const list = (layout, items: Sample[]): Sample => ({
  layout,
  value: (random) => items.map((item) => item.value(random)),
  read: (value) => items.map((item, index) => readOf(item, value[index])),
  parts: items.map((item, index) => [index, item]),
  owns: items.some(({ owns }) => owns),
});

const layoutsOf = (fields: [string, Sample][]) => Object.fromEntries(fields.map(([key, { layout }]) => [key, layout]));
const struct = (fields: [string, Sample][], options?) => record(m.struct(layoutsOf(fields), options), fields);
const array = (inner: Sample, length: number) => ({
  ...list(m.array(inner.layout, length), Array(length).fill(inner)),
  owns: inner.owns,
});
const oneSlot = (layout, inner: Sample): Sample => ({ ...inner, layout, parts: undefined });
const plain = (inner: Sample) => !inner.owns;

/** Each gives `false` for an inner layout that it cannot hold. */
const WRAPPERS: Record<string, (inner: Sample, other: Sample) => Sample | false> = {
  struct: (inner, other) =>
    struct([
      ["a", other],
      ["constructor", inner],
      ['"]', SLOTS.u8()],
    ]),
  "packed struct": (inner, other) =>
    struct(
      [
        ["__proto__", other],
        ["b", inner],
      ],
      { packed: true },
    ),
  "reserved field": (inner) => record(m.struct({ gap: m.reserved(m.array(m.u8, 3)), a: inner.layout }), [["a", inner]]),
  tuple: (inner, other) => list(m.tuple(inner.layout, other.layout), [inner, other]),
  "empty array": (inner) => array(inner, 0),
  "short array": (inner) => array(inner, 2),
  "long array": (inner) => array(inner, 9),
  aligned: (inner) => array({ ...inner, layout: m.aligned(inner.layout, 16) }, 2),
  tail(inner) {
    const Counted = m.sizeOf(inner.layout) > 0 && m.struct({ count: m.u8, items: m.flexible(inner.layout, "count") });
    return (
      Counted &&
      record(m.withLength(Counted, 2), [
        ["count", slot(m.u8, 2)],
        ["items", array(inner, 2)],
      ])
    );
  },
  bigEndian(inner) {
    try {
      return { ...inner, layout: m.bigEndian(inner.layout) };
    } catch (error) {
      if (error.kind === "invalid-layout") return false;
      throw error;
    }
  },
  option: (inner) => ({
    ...oneSlot(m.option(inner.layout), inner),
    value: (random) => (random.chance(40) ? null : inner.value(random)),
    read: (value) => (value === null ? null : readOf(inner, value)),
  }),
  variants(inner, other) {
    const cases = { A: inner, '"': other };
    return {
      layout: m.variants(m.u8, layoutsOf(Object.entries(cases)), { tags: { A: 9, '"': 5 } }),
      value: (random) => [random.pick(Object.keys(cases))].map((tag) => ({ tag, value: cases[tag].value(random) }))[0],
      read: ({ tag, value }) => ({ tag, value: readOf(cases[tag], value) }),
      owns: inner.owns || other.owns,
    };
  },
  union: (inner, other) =>
    plain(inner) &&
    plain(other) && {
      layout: m.union({ a: inner.layout, b: other.layout }),
      value: (random) => (random.chance(50) ? { a: inner.value(random) } : { b: other.value(random) }),
      read: () => "place",
      parts: [
        ["a", inner],
        ["b", other],
      ],
    },
  maybeUninit: (inner) => ({ ...inner, layout: m.maybeUninit(inner.layout), read: () => "place" }),
  refine: (inner) =>
    m.sizeOf(inner.layout) > 0 &&
    oneSlot(
      m.refine(inner.layout, () => userCode(true), "anything"),
      inner,
    ),
  convert: (inner) =>
    plain(inner) && {
      layout: m.convert(inner.layout, {
        decode: (held) => userCode({ held }),
        encode: (value) => userCode(value?.held),
      }),
      value: (random) => ({ held: inner.value(random) }),
      read: ({ held }) => ({ held: readOf(inner, held) }),
    },
};

const INHABITED = Object.keys(SLOTS).filter((name) => name !== "never");

type Maker = (random: Random) => Sample;

function nested(random: Random, depth: number): Sample {
  if (depth === 0) return SLOTS[random.pick(INHABITED)]();
  return wrapping(random.pick(Object.values(WRAPPERS)), (random) => nested(random, depth - 1))(random);
}

const wrapping =
  (wrap: (typeof WRAPPERS)[string], inner: Maker): Maker =>
  (random) => {
    for (;;) {
      const sample = wrap(inner(random), nested(random, 0));
      if (sample) return sample;
    }
  };

/** For each kind, the samples of one seed: the kind alone, and within or around others. Equal seeds give twins. */
export const KINDS: [name: string, samples: (seed: number) => Sample[]][] = [
  ...Object.entries(SLOTS).map(([name, make], index) => [
    name,
    (seed) => {
      const random = seeded(seed);
      // A different third of the wrappers for each slot and seed.
      const wrappers = Object.values(WRAPPERS).filter((_, position) => (position + index + seed) % 3 === 0);
      const around = make().empty ? [] : wrappers.map((wrap) => wrap(make(), nested(random, 0)));
      return [make(), ...around.filter(Boolean)];
    },
  ]),
  ...Object.entries(WRAPPERS).map(([name, wrap]) => [
    name,
    (seed) => {
      const random = seeded(seed);
      return [0, 0, 1, 1, 2].map((depth) => wrapping(wrap, (random) => nested(random, depth))(random));
    },
  ]),
];
