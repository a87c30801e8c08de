import type { Random } from "../support/random.js";
import { type AbiName, contains, type Int, int, type Shape } from "./shapes.js";

type Kind = Shape["kind"];

/** What one compiler can declare. A kind that is listed twice comes up twice as often. */
export interface Dialect {
  ints: Int[];
  pointer: Int;
  leaves: Kind[];
  composites: Kind[];
  /** C can put `_Alignas` on a field, and over-align anything in a packed struct. Rust can do neither. */
  alignsFreely: boolean;
  /** A C initializer may leave a field out, as a write leaves out a reserved one. */
  reserves?: boolean;
  /** Big-endian C fills a bit-field's integer from its highest bit. */
  bigEndian?: boolean;
}

const ints = (names: string) => names.split(" ").map(int);
const SMALL = ints("u8 u8 i8 u16 i16 u32 i32");
const pointerOf = (abi: AbiName): Int => ({
  ...int(abi === "wasm32" || abi === "i686" ? "u32" : "u64"),
  name: "usize",
});

export function cDialect(abi: AbiName, compiler: "gcc" | "clang"): Dialect {
  const pointer = pointerOf(abi);
  const words = ["usize", "isize", "long", "ulong"].map((name) => ({
    ...(abi === "win64" && name.endsWith("long") ? int("u32") : pointer),
    name,
    signed: name[0] !== "u",
  }));
  const composites: Kind[] = ["struct", "struct", "struct", "tuple", "array", "union", "variants"];
  return {
    ints: [...SMALL, ...ints(abi === "i686" ? "u64 i64" : "u64 i64 u128 i128"), ...words],
    pointer,
    leaves: ["int", "int", "int", "f16", "f32", "f64", "bool", "char", "ptr", "cstring", "bitfields", "bitfields"],
    // Only gcc has scalar_storage_order.
    composites: compiler === "gcc" ? [...composites, "bigEndian"] : composites,
    alignsFreely: true,
    reserves: true,
  };
}

export function rustDialect(abi: AbiName): Dialect {
  const pointer = pointerOf(abi);
  return {
    ints: [...SMALL, ...ints("u64 i64 u128 i128"), pointer, { ...pointer, name: "isize", signed: true }],
    pointer,
    leaves: ["int", "int", "int", "f32", "f64", "bool", "bool", "char", "unit", "ptr", "nonNull", "nonZero", "enum"],
    composites: ["struct", "struct", "tuple", "array", "union", "variants", "option", "option", "maybeUninit"],
    alignsFreely: false,
  };
}

/** Few kinds of niche, so that they tie, under options, so that the choice among them shows in the bytes. */
export const nicheDialect = (abi: AbiName): Dialect => ({
  ...rustDialect(abi),
  leaves: ["int", "int", "bool", "bool", "bool", "nonZero", "enum", "unit"],
  composites: ["struct", "struct", "struct", "tuple", "array", "option", "option", "variants"],
});

const randomCodes = (random: Random, { bits, signed }: Int) => [
  ...new Set(random.list(1, 5, () => random.integer(bits, signed))),
];

function randomLeaf(random: Random, dialect: Dialect): Shape {
  const kind = random.pick(dialect.leaves);
  const int = random.pick(dialect.ints);
  switch (kind) {
    case "int":
      return int;
    case "ptr":
    case "nonNull":
      return { kind, int: dialect.pointer };
    case "nonZero":
      return { kind, int };
    case "enum":
      return { kind, int, codes: randomCodes(random, int) };
    case "cstring":
      return { kind, length: random.between(1, 9), unitBits: random.pick([8, 8, 16, 32] as const) };
    case "bitfields": {
      // On i686, gcc gives 64-bit bit-fields only as many 32-bit words as they fill.
      if (int.bits > 32 && dialect.pointer.bits === 32) return int;
      const count = random.between(1, 4);
      const widest = Math.min(53, (int.bits / count) | 0);
      // One field at least has the integer's type, which gives C the size.
      const widths = random.list(count, count, (index) =>
        index > 0 && random.oneIn(3) ? ("bool" as const) : random.between(1, widest),
      );
      return { kind, int, widths, order: dialect.bigEndian ? "msb" : "lsb" };
    }
    default:
      return { kind } as Shape;
  }
}

export function randomShape(random: Random, dialect: Dialect, depth: number): Shape {
  if (depth === 0) return randomLeaf(random, dialect);
  const child = () => randomShape(random, dialect, random.below(depth));
  const field = (): Shape =>
    dialect.alignsFreely && random.oneIn(8)
      ? { kind: "aligned", inner: child(), align: 2 ** random.below(6) }
      : child();
  const kind = random.pick(dialect.composites);
  switch (kind) {
    case "struct":
    case "union": {
      const member = (): Shape =>
        dialect.reserves && random.oneIn(8) ? { kind: "reserved", inner: child() } : field();
      const fields = kind === "struct" ? random.list(0, 5, member) : random.list(1, 4, field);
      const overAligned = fields.some((shape) => contains(shape, (part) => "align" in part && !!part.align));
      const packed = random.oneIn(4) && (dialect.alignsFreely || !overAligned) ? 2 ** random.below(4) : undefined;
      const align = random.oneIn(6) && (dialect.alignsFreely || !packed) ? 2 ** random.below(7) : undefined;
      return { kind, fields, packed, align };
    }
    case "tuple":
      return { kind, fields: random.list(1, 4, field) };
    case "variants": {
      const int = random.pick(dialect.ints);
      const tags = randomCodes(random, int);
      return { kind, int, fields: tags.map(child), tags: random.oneIn(2) ? tags : undefined };
    }
    case "bigEndian": {
      // gcc 12 makes a reversed _Float16 constant 0, and reverses no string literal. A big-endian target judges those.
      const leaves = dialect.leaves.filter((leaf) => leaf !== "f16" && leaf !== "cstring");
      return { kind, inner: randomShape(random, { ...dialect, leaves, bigEndian: true }, random.below(depth + 1)) };
    }
    case "array":
      return { kind, inner: child(), length: random.below(4) };
    default:
      return { kind, inner: child() } as Shape;
  }
}
