// Random layouts as source text, with what a generator needs to write programs over them.
import type { Random } from "./random.js";

export interface Model {
  source: string;
  /** Source text for a valid value. */
  value: () => string;
  kind: "slot" | "struct" | "array" | "union" | "maybe";
  parts: [key: string | number, model: Model][];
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
    writable: inside.every((part) => part.writable),
    owns: inside.some((part) => part.owns),
    zeroUnknown: inside.some((part) => part.zeroUnknown),
    ...more,
  };
}

const slot = (source: string, value: string, more?: Partial<Model>) => model("slot", source, () => value, [], more);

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
  slot("m.bitfields(m.u16, { a: 3, b: 1 })", "{ a: 5, b: 1 }"),
  slot("m.i686.u64", "9n"),
  slot("m.wasm32.nonNull", "8"),
  slot("m.option(m.nonZero(m.u8))", "null"),
  slot("m.boxed<string>()", '"text"', { owns: true }),
];
const NEVER = slot("m.never", "", { writable: false });
const NAMES = ["a", "b", "c", "len", "x y", "constructor", "-1", "é'"];

const record = (entries: [string | number, string][]) =>
  `{ ${entries.map(([key, text]) => `${JSON.stringify(key)}: ${text}`).join(", ")} }`;

export function randomLayout(random: Random, depth: number, accept: (model: Model) => boolean = () => true): Model {
  for (;;) {
    const candidate =
      depth === 0 || random.chance(15) ? (random.chance(2) ? NEVER : random.pick(SLOTS)) : composite(random, depth);
    if (accept(candidate)) return candidate;
  }
}

function composite(random: Random, depth: number): Model {
  const child = (accept?: (model: Model) => boolean) => randomLayout(random, depth - 1 - random.below(depth), accept);
  const writable = () => child((part) => part.writable);
  const fields = (make: () => Model) => {
    const first = random.below(NAMES.length - 3);
    return NAMES.slice(first, first + 1 + random.below(4)).map((name): [string, Model] => [name, make()]);
  };
  const sources = (parts: [string, Model][]) => record(parts.map(([key, part]) => [key, part.source]));
  const inside = (parts: Model["parts"]) => parts.map(([, part]) => part);

  const struct = () => {
    const parts = fields(child);
    const options = random.pick(["", "", ", { packed: true }", ", { align: 16 }"]);
    return model(
      "struct",
      `m.struct(${sources(parts)}${options})`,
      () => record(parts.map(([key, part]) => [key, part.value()])),
      inside(parts),
      { parts },
    );
  };
  const array = () => {
    const element = child();
    const length = random.pick([0, 1, 2, 3, 3, 4, 5, 12, 21]);
    const parts = Array.from({ length }, (_, index): [number, Model] => [index, element]);
    const value = () =>
      `Array.from({ length: ${length} }, () => ${element.writable ? `m.init(${element.source}, ${element.value()}).read()` : "null as never"})`;
    return model("array", `m.array(${element.source}, ${length})`, value, inside(parts), { parts, owns: element.owns });
  };
  const tuple = () => {
    const parts = fields(child).map(([, part], index): [number, Model] => [index, part]);
    return model(
      "struct",
      `m.tuple(${inside(parts).map((part) => part.source)})`,
      () => `[${inside(parts).map((part) => part.value())}]`,
      inside(parts),
      { parts },
    );
  };
  const union = () => {
    const parts = fields(() => child((part) => part.writable && !part.owns));
    const value = () => record([random.pick(parts)].map(([key, part]) => [key, part.value()]));
    return model("union", `m.union(${sources(parts)})`, value, inside(parts), { parts, zeroUnknown: false });
  };
  const variants = () => {
    const parts = fields(writable);
    const value = () =>
      [random.pick(parts)].map(([key, part]) => `{ tag: ${JSON.stringify(key)} as const, value: ${part.value()} }`)[0];
    return model("slot", `m.variants(m.u8, ${sources(parts)})`, value, inside(parts), { zeroUnknown: true });
  };
  const option = () => {
    const inner = writable();
    return model("slot", `m.option(${inner.source})`, () => (random.chance(30) ? "null" : inner.value()), [inner], {
      zeroUnknown: true,
    });
  };
  const maybe = () => {
    const inner = writable();
    return model("maybe", `m.maybeUninit(${inner.source})`, inner.value, [inner], {
      parts: inner.parts,
      zeroUnknown: false,
    });
  };
  const aligned = () => {
    const inner = child();
    return { ...inner, source: `m.aligned(${inner.source}, 16)` };
  };
  return random.pick([
    struct,
    struct,
    struct,
    struct,
    array,
    array,
    array,
    array,
    tuple,
    union,
    variants,
    option,
    maybe,
    aligned,
  ])();
}
