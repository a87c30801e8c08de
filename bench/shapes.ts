// Seeded random record shapes, so that no shape is tuned for. Each knows the DataView code that a
// careful person would write for it, as source text.
import * as m from "../dist/index.js";
import { type Random, seeded } from "../test/support/random.js";

export interface Shape {
  readonly layout: m.Layout;
  readonly value: (index: number) => unknown;
  /** Statements that store `value` at the offset `at` of `view` and `bytes`. */
  readonly store: (value: string, at: string) => string;
  /** The expression that loads it. */
  readonly load: (at: string) => string;
  /** Present on a plain number: `"Uint8"`, `"Float32"` and so on. */
  readonly type?: string;
  readonly fields?: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly offset: number;
  readonly shape: Shape;
}

const number = (layout: m.Layout, type: string, value: Shape["value"], little = true): Shape => ({
  layout,
  value,
  store: (value, at) => `view.set${type}(${at}, ${value}, ${little});`,
  load: (at) => `view.get${type}(${at}, ${little})`,
  ...(little && { type }),
});

const U8 = number(m.u8, "Uint8", (index) => index & 255);
const U16 = number(m.u16, "Uint16", (index) => index & 65535);
const U32 = number(m.u32, "Uint32", (index) => index * 3);
const F32 = number(m.f32, "Float32", (index) => index + 0.5);
const F64 = number(m.f64, "Float64", (index) => index + 0.1);
const WORDS = [U32, F32, number(m.i32, "Int32", (index) => 7 - index)];
const NUMBERS = [
  ...WORDS,
  U8,
  U16,
  F64,
  number(m.i8, "Int8", (index) => (index & 127) - 64),
  number(m.i16, "Int16", (index) => 100 - (index & 1023)),
];
const COLOURS = ["Red", "Green", "Blue"];
const SCALARS: Shape[] = [
  ...NUMBERS,
  number(m.u64, "BigUint64", (index) => BigInt(index) << 20n),
  number(m.bigEndian(m.u32), "Uint32", (index) => index, false),
  {
    layout: m.bool,
    value: (index) => index % 3 === 0,
    store: (value, at) => U8.store(`${value} ? 1 : 0`, at),
    load: (at) => `${U8.load(at)} !== 0`,
  },
  {
    layout: m.enumOf(m.u8, { Red: 0, Green: 1, Blue: 2 }),
    value: (index) => COLOURS[index % 3],
    store: (value, at) => U8.store(`${value} === "Red" ? 0 : ${value} === "Green" ? 1 : 2`, at),
    load: (at) => `COLOURS[${U8.load(at)}]`,
  },
];

const text = (size: number): Shape => ({
  layout: m.cstring(size),
  value: (index) => `item ${index}`.slice(0, size - 1),
  store: (value, at) => `storeText(bytes, ${at}, ${size}, ${value});`,
  load: (at) => `loadText(bytes, ${at}, ${size})`,
});

const flags = (low: number): Shape => ({
  layout: m.bitfields(m.u16, { low, high: 16 - low }),
  value: (index) => ({ low: index & 1, high: index & 7 }),
  store: (value, at) => U16.store(`${value}.low | ${value}.high << ${low}`, at),
  load: (at) => `{ low: ${U16.load(at)} & ${2 ** low - 1}, high: ${U16.load(at)} >> ${low} }`,
});

function variant(first: Shape, second: Shape): Shape {
  const start = Math.max(m.alignOf(first.layout), m.alignOf(second.layout));
  const arm = (tag: number, shape: Shape, value: string, at: string) =>
    `{ ${U8.store(`${tag}`, at)} ${shape.store(`${value}.value`, `${at} + ${start}`)} }`;
  return {
    layout: m.variants(m.u8, { A: first.layout, B: second.layout }),
    value: (index) => (index % 3 ? { tag: "A", value: first.value(index) } : { tag: "B", value: second.value(index) }),
    store: (value, at) => `if (${value}.tag === "A") ${arm(0, first, value, at)} else ${arm(1, second, value, at)}`,
    load: (at) =>
      `${U8.load(at)} === 0 ? { tag: "A", value: ${first.load(`${at} + ${start}`)} } : { tag: "B", value: ${second.load(`${at} + ${start}`)} }`,
  };
}

function optional(shape: Shape): Shape {
  const start = m.alignOf(shape.layout);
  return {
    layout: m.option(shape.layout),
    value: (index) => (index % 4 ? shape.value(index) : null),
    store: (value, at) =>
      `${U8.store(`${value} === null ? 0 : 1`, at)} if (${value} !== null) ${shape.store(value, `${at} + ${start}`)}`,
    load: (at) => `${U8.load(at)} ? ${shape.load(`${at} + ${start}`)} : null`,
  };
}

/** The short ASCII loops that beat TextEncoder and TextDecoder, which they fall back on. */
const HELPERS = `
  const COLOURS = ${JSON.stringify(COLOURS)}, encoder = new TextEncoder(), decoder = new TextDecoder();
  function storeText(bytes, at, size, text) {
    let length = 0;
    for (let code; length < text.length && (code = text.charCodeAt(length)) < 128; length++) bytes[at + length] = code;
    if (length < text.length) length = encoder.encodeInto(text, bytes.subarray(at, at + size)).written;
    while (length < size) bytes[at + length++] = 0;
  }
  function loadText(bytes, at, size) {
    let end = at;
    while (end < at + size && bytes[end]) end++;
    return decoder.decode(bytes.subarray(at, end));
  }`;

let serial = 0;

/** A function of its own for each shape, as a program has a call site of its own for each struct. */
export function program<Result = () => unknown>(scope: Record<string, unknown>, source: string): Result {
  const make = new Function(...Object.keys(scope), `// ${serial++}\n${HELPERS} return ${source};`);
  return make(...Object.values(scope)) as Result;
}

function record(shapes: readonly Shape[]): Shape {
  // Names of its own, or the engine would give unrelated records one hidden class.
  const names = shapes.map((_, index) => `${"abcdefghijklmnop"[index]}${serial}`);
  const layout = m.struct(Object.fromEntries(shapes.map((shape, index) => [names[index]!, shape.layout])));
  const fields = shapes.map((shape, index) => ({
    name: names[index]!,
    shape,
    offset: m.offsetOf(layout, names[index]!),
  }));
  const members = fields.map(({ name }, index) => `${name}: shapes[${index}].value(index)`);
  return {
    layout,
    fields,
    value: program({ shapes }, `(index) => ({ ${members.join()} })`),
    store: (value, at) =>
      fields.map(({ name, shape, offset }) => shape.store(`${value}.${name}`, `${at} + ${offset}`)).join("\n"),
    load: (at) =>
      `{ ${fields.map(({ name, shape, offset }) => `${name}: ${shape.load(`${at} + ${offset}`)}`).join()} }`,
  };
}

const picks = (random: Random, from: readonly Shape[], count: number): Shape[] =>
  Array.from({ length: count }, () => random.pick(from));

const shuffled = (random: Random, shapes: Shape[]): Shape[] =>
  shapes
    .map((shape) => ({ shape, key: random.below(1000) }))
    .sort((a, b) => a.key - b.key)
    .map(({ shape }) => shape);

/** Every other shape keeps to 32-bit numbers, which all the peers have. */
const FAMILIES = {
  five: (random: Random, index: number) => record(picks(random, index % 2 ? NUMBERS : WORDS, 5)),
  scalars(random: Random, index: number) {
    const from = index % 2 ? SCALARS : WORDS;
    const nested = random.chance(50) ? [record(picks(random, from, 2 + random.below(3)))] : [];
    return record(shuffled(random, [...picks(random, from, 3 + random.below(6)), ...nested]));
  },
  rich: (random: Random) =>
    record(
      shuffled(random, [
        ...picks(random, NUMBERS, 1 + random.below(3)),
        text(8 + 4 * random.below(7)),
        flags(1 + random.below(12)),
        variant(random.pick(NUMBERS), record(picks(random, NUMBERS, 2))),
        optional(random.pick(NUMBERS)),
      ]),
    ),
  particles(random: Random) {
    const float = random.pick([F32, F64]);
    return record(shuffled(random, [float, float, float, float, ...picks(random, [U8, U16, U32], random.below(3))]));
  },
};

export function shapesOf(family: keyof typeof FAMILIES, count: number, seed: number): Shape[] {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, index) => FAMILIES[family](random, index));
}
