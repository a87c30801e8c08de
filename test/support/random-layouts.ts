// Random layouts as source text, with what a generator needs to write programs over them.
import type { Random } from "./random.js";

export interface Model {
  source: string;
  /** Source text for a valid value. */
  value: () => string;
  kind: "slot" | "struct" | "array" | "union" | "maybe";
  parts: [key: string | number, model: Model][];
  /** The bit-fields, which paths reach though they are no parts, each with a valid value. */
  bits: [name: string, value: string][];
  writable: boolean;
  owns: boolean;
  /** The types cannot tell whether zero is valid here, and so assume that it is not. */
  zeroUnknown: boolean;
}

function model(
  kind: Model["kind"],
  source: string,
  value: Model["value"],
  inside: Model[] = [],
  more: Partial<Model> = {},
): Model {
  return {
    kind,
    source,
    value,
    parts: [],
    bits: [],
    writable: inside.every((part) => part.writable),
    owns: inside.some((part) => part.owns),
    zeroUnknown: inside.some((part) => part.zeroUnknown),
    ...more,
  };
}

export const slot = (source: string, value: string, more?: Partial<Model>) =>
  model("slot", source, () => value, [], more);

const SLOTS = [
  slot("m.u8", "7"),
  slot("m.i16", "-7"),
  slot("m.u32", "70000"),
  slot("m.f64", "0.5"),
  slot("m.i128", "-5n"),
  slot("m.bool", "true"),
  slot("m.char", '"é"'),
  slot("m.unit", "undefined"),
  slot("m.nonZero(m.u16)", "3"),
  slot("m.bigEndian(m.nonZero(m.u32))", "3"),
  slot("m.refine(m.u8, (n) => n < 9, 'small')", "4"),
  slot("m.enumOf(m.u8, { A: 0, B: 4 })", '"B" as const'),
  slot("m.enumOf(m.i32, { A: 2, B: 4 })", '"A" as const'),
  slot("m.cstring(5)", '"ab"'),
  slot("m.cstring(3, { encoding: 'utf-16', lossy: true })", '"ab"'),
  slot("m.enumOf(m.u8, { A: 2 }, { open: true })", "9"),
  slot("m.f16", "1.5"),
  slot("m.blob(3)", "Uint8Array.of(1, 2, 3)"),
  slot("m.bitfields(m.u16, { a: 3, b: 1 })", "{ a: 5, b: 1 }", { bits: [["a", "2"]] }),
  slot("m.bitfields(m.u8, { on: m.bool, n: 3 }, { order: 'msb' })", "{ on: true, n: 1 }", { bits: [["on", "false"]] }),
  slot("m.aarch64.usize", "9n"),
  slot("m.i686.u64", "9n"),
  slot("m.wasm32.nonNull", "8"),
  slot("m.option(m.nonZero(m.u8))", "null"),
  slot("m.boxed<string>()", '"text"', { owns: true }),
];
const NEVER = slot("m.never", "", { writable: false });
const NAMES = ["a", "b", "c", "len", "x y", "constructor", "-1", "é'"];

type Parts = Model["parts"];
type Accept = (model: Model) => boolean;

export const record = (entries: [string | number, string][]) =>
  `{ ${entries.map(([key, text]) => `${JSON.stringify(key)}: ${text}`).join(", ")} }`;
const sources = (parts: Parts) => record(parts.map(([key, part]) => [key, part.source]));
const values = (parts: Parts) => record(parts.map(([key, part]) => [key, part.value()]));
const inside = (parts: Parts) => parts.map(([, part]) => part);

/** A value with the exact type that a read gives, for where no context would keep its literals narrow. */
export const typedValue = (of: Model) => `m.init(${of.source}, ${of.value()}).read()`;

export const structOf = (parts: Parts, options = "") =>
  model("struct", `m.struct(${sources(parts)}${options})`, () => values(parts), inside(parts), { parts });

export function tupleOf(items: Model[]) {
  const source = `m.tuple(${items.map((item) => item.source)})`;
  return model("struct", source, () => `[${items.map((item) => item.value())}]`, items, {
    parts: [...items.entries()],
  });
}

export function arrayOf(element: Model, length: number) {
  const parts: Parts = Array.from({ length }, (_, index) => [index, element]);
  const value = () =>
    `Array.from({ length: ${length} }, () => ${element.writable ? typedValue(element) : "null as never"})`;
  return model("array", `m.array(${element.source}, ${length})`, value, inside(parts), { parts, owns: element.owns });
}

export const maybeOf = (inner: Model) =>
  model("maybe", `m.maybeUninit(${inner.source})`, inner.value, [inner], { parts: inner.parts, zeroUnknown: false });

export function unionOf(random: Random, parts: Parts) {
  const value = () => values([random.pick(parts)]);
  return model("union", `m.union(${sources(parts)})`, value, inside(parts), { parts, zeroUnknown: false });
}

/** A struct that ends in `length` elements, with a field that counts them or without. */
function tailOf(head: Model, element: Model, length: number, counted: boolean): Model {
  const count = slot("m.u8", String(length), { zeroUnknown: counted });
  const tail = `m.flexible(${element.source}${counted ? ', "n"' : ""})`;
  return {
    ...structOf(Object.entries({ head, n: count, tail: arrayOf(element, length) })),
    source: `m.withLength(m.struct({ head: ${head.source}, n: m.u8, tail: ${tail} }), ${length})`,
  };
}

const isPlain: Accept = ({ writable, owns }) => writable && !owns;
const hasBytes: Accept = (of) => isPlain(of) && !/m\.unit|, 0\)/.test(of.source);

/** The layouts that hold one other, each with what it accepts. */
export const WRAPPERS: Record<string, { accepts: Accept; wrap: (inner: Model, random: Random) => Model }> = {
  aligned: { accepts: () => true, wrap: (inner) => ({ ...inner, source: `m.aligned(${inner.source}, 16)` }) },
  bigEndian: {
    // An array's value is made from the element's own layout, and a place of that is none of the reversed one.
    accepts: ({ owns, source }) => !owns && !/pointer|(array|flexible|convert)\(.*(union|maybeUninit)/.test(source),
    wrap: (inner) => ({ ...inner, source: `m.bigEndian(${inner.source})` }),
  },
  maybeUninit: { accepts: ({ writable }) => writable, wrap: maybeOf },
  option: {
    accepts: ({ writable }) => writable,
    wrap: (inner, random) =>
      model("slot", `m.option(${inner.source})`, () => (random.chance(30) ? "null" : inner.value()), [inner], {
        zeroUnknown: true,
      }),
  },
  refine: {
    accepts: hasBytes,
    wrap: (inner) => model("slot", `m.refine(${inner.source}, () => true, "anything")`, inner.value, [inner]),
  },
  convert: {
    accepts: isPlain,
    wrap(inner) {
      const source = `m.convert(${inner.source}, { decode: (held) => ({ held }), encode: ({ held }) => held })`;
      return model("slot", source, () => `{ held: ${typedValue(inner)} }`, [inner]);
    },
  },
};

export function randomLayout(random: Random, depth: number, accept: Accept = () => true): Model {
  for (;;) {
    const candidate =
      depth === 0 || random.chance(15) ? (random.chance(2) ? NEVER : random.pick(SLOTS)) : composite(random, depth);
    if (accept(candidate)) return candidate;
  }
}

function composite(random: Random, depth: number): Model {
  const child = (accept?: Accept) => randomLayout(random, depth - 1 - random.below(depth), accept);
  const fields = (accept?: Accept): Parts => {
    const first = random.below(NAMES.length - 3);
    return NAMES.slice(first, first + 1 + random.below(4)).map((name) => [name, child(accept)]);
  };

  const struct = () => {
    const parts = fields();
    const options = random.pick(["", "", ", { packed: true }", ", { align: 16 }"]);
    if (random.chance(80)) return structOf(parts, options);
    const gap = slot(`m.reserved(${child(isPlain).source})`, "");
    return { ...structOf(parts), source: structOf([["gap", gap], ...parts], options).source };
  };
  const array = () => arrayOf(child(), random.pick([0, 1, 2, 3, 3, 4, 5, 12, 21]));
  const tuple = () => tupleOf(inside(fields()));
  const tail = () => tailOf(child(), child(hasBytes), random.below(4), random.chance(60));
  const union = () => unionOf(random, fields(isPlain));
  const variants = () => {
    const parts = fields(({ writable }) => writable);
    const first = random.below(2);
    const tags = random.chance(50) ? `, { tags: ${record(parts.map(([key], at) => [key, `${first + 3 * at}`]))} }` : "";
    const value = () => {
      const [key, part] = random.pick(parts);
      return `{ tag: ${JSON.stringify(key)} as const, value: ${part.value()} }`;
    };
    return model("slot", `m.variants(m.u8, ${sources(parts)}${tags})`, value, inside(parts), { zeroUnknown: true });
  };
  const wrapper = () => {
    const { accepts, wrap } = random.pick(Object.values(WRAPPERS));
    return wrap(child(accepts), random);
  };
  const often = [struct, array, wrapper];
  return random.pick([...often, ...often, ...often, ...often, tuple, tail, union, variants])();
}
