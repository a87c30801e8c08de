import util from "node:util";
import { alignOf, fromBytes, init, inspect } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { seeded } from "../support/random.js";
import { run, SEED } from "./compilers.js";
import { nicheDialect, randomShape, rustDialect } from "./random-shapes.js";
import { RustSource, WITHOUT_CORE } from "./rust-source.js";
import { type AbiName, contains, int, layoutOf, leavesOf, randomValue, type Shape } from "./shapes.js";

const LAYOUTS = 600;
const TARGETS = {
  wasm32: "wasm32-unknown-unknown",
  wasm64: "wasm64-unknown-unknown",
  aarch64: "aarch64-unknown-linux-gnu",
  win64: "x86_64-pc-windows-msvc",
  x86_64: "x86_64-unknown-linux-gnu",
  i686: "i686-unknown-linux-gnu",
};

interface Case {
  shape: Shape;
  value: unknown;
}

/** The bytes of an LLVM constant, with `null` for each that is undefined. */
const bytesOf = (constant: string): (number | null)[] =>
  [...constant.matchAll(/\[(\d+) x i8\] (undef|zeroinitializer|c"[^"]*")/g)].flatMap(([, count, data]) =>
    data[0] === "c"
      ? [...data.slice(2, -1).matchAll(/\\([0-9A-F]{2})|\\\\|./g)].map(([text, hex]) =>
          hex ? parseInt(hex, 16) : text.charCodeAt(0),
        )
      : Array(+count).fill(data === "undef" ? null : 0),
  );

/** Makes each value a static, and reads its alignment and bytes out of the LLVM IR. */
function askRustc(abi: AbiName, cases: Case[]) {
  const source = new RustSource();
  const statics = cases.map(
    ({ shape, value }, index) =>
      `#[no_mangle] pub static mut CASE${index}: ${source.typeOf(shape)} = unsafe { ${source.valueOf(shape, value)} };`,
  );
  const keepUndefined = "-Zuninit-const-chunk-threshold=100000";
  const ir = run(
    "rustc",
    ["-", "--crate-type=lib", "--edition=2021", `--target=${TARGETS[abi]}`, "--emit=llvm-ir=-", keepUndefined],
    [WITHOUT_CORE, ...source.declarations, ...statics].join("\n"),
  );
  const answers = [];
  for (const [, index, constant, align] of ir.matchAll(/^@CASE(\d+) = .*?global (.*), align (\d+)$/gm))
    answers[+index] = { align: +align, bytes: bytesOf(constant) };
  return answers;
}

function expectAgreement(abi: AbiName, cases: Case[]) {
  const answers = askRustc(abi, cases);
  cases.forEach(({ shape, value }, index) => {
    const layout = layoutOf(shape, abi);
    const theirs = answers[index];
    // rustc widens an Option's tag over the padding behind it. Ours leaves those bytes unwritten, and 0.
    const widens = contains(shape, ({ kind }) => kind === "option");
    const bytes = inspect(init(layout, value)).map(({ value }, at) =>
      value === null && widens && theirs.bytes[at] === 0 ? 0 : value,
    );
    const label = util.inspect({ value, shape }, { depth: null, compact: true, breakLength: Infinity });
    expect({ align: alignOf(layout), bytes: bytes.join() }, label).toEqual({ ...theirs, bytes: theirs.bytes.join() });
    const withGarbage = Uint8Array.from(theirs.bytes, (byte: number | null) => byte ?? 0xcc);
    expect(leavesOf(shape, fromBytes(layout, withGarbage).read()), label).toEqual(leavesOf(shape, value));
  });
}

/** `None` of the shape under one, two and three options. */
function nones(inner: Shape, depth = 3): Case[] {
  const shape: Shape = { kind: "option", inner };
  return depth ? [{ shape, value: null }, ...nones(shape, depth - 1)] : [];
}

describe.each(Object.keys(TARGETS) as AbiName[])("on %s", (abi) => {
  test(`${LAYOUTS} random layouts have rustc's alignments, bytes and padding`, () => {
    const random = seeded(SEED);
    const shapes = random.list(LAYOUTS, LAYOUTS, () => randomShape(random, rustDialect(abi), random.between(1, 4)));
    expectAgreement(
      abi,
      shapes.map((shape) => ({ shape, value: randomValue(random, shape) })),
    );
  });

  test(`None has rustc's bytes around ${LAYOUTS} random layouts with niches`, () => {
    const random = seeded(SEED);
    const shapes = random.list(LAYOUTS, LAYOUTS, () => randomShape(random, nicheDialect(abi), random.below(4)));
    expectAgreement(
      abi,
      shapes.flatMap((shape) => nones(shape)),
    );
  });
});

test("None has rustc's bytes for enums and chosen tags at the edges of their integer, with equal gaps, and full", () => {
  const edges = [0, 1, 2, 64, 85, 127, 128, 129, 170, 192, 254, 255];
  const pairs = edges.flatMap((a) => edges.filter((b) => b >= a).map((b) => [...new Set([a, b])]));
  const upTo = (count: number) => Array.from({ length: count }, (_, code) => code);
  const sets = [...pairs, [0, 64, 128, 192], [32, 96, 160, 224], [0, 85, 170], [1, 86, 171], upTo(255), upTo(256)];
  const tagged = (name: string, codes: bigint[]): Shape[] => [
    { kind: "enum", int: int(name), codes },
    { kind: "variants", int: int(name), fields: codes.map(() => int("u8")), tags: codes },
  ];
  const enums = sets.flatMap((codes) => [
    ...tagged("u8", codes.map(BigInt)),
    ...tagged(
      "i8",
      codes.map((code) => BigInt.asIntN(8, BigInt(code))),
    ),
  ]);
  expectAgreement(
    "x86_64",
    enums.flatMap((shape) => nones(shape)),
  );
});

test("None has rustc's bytes where a widened tag competes with another niche", () => {
  const rivals: Shape[] = [{ kind: "bool" }, { kind: "char" }, { kind: "enum", int: int("u64"), codes: [0n] }];
  const shapesAligned = (align: number) => {
    const tagged: Shape = { kind: "option", inner: { kind: "struct", fields: [int("u8")], align } };
    return rivals.flatMap((rival): Shape[] => [
      { kind: "tuple", fields: [rival, tagged] },
      { kind: "tuple", fields: [tagged, rival] },
    ]);
  };
  for (const abi of Object.keys(TARGETS) as AbiName[]) {
    // i686 has no integer that aligns to 8, and an option does not know its target: see docs/layouts.md.
    const aligns = [1, 2, 4, 8, 16, 32, 64].filter((align) => abi !== "i686" || align !== 8);
    expectAgreement(
      abi,
      aligns.flatMap(shapesAligned).flatMap((shape) => nones(shape)),
    );
  }
});

test("None has rustc's bytes for every order of four fields whose niches tie", () => {
  const nonZero = (name: string): Shape => ({ kind: "nonZero", int: int(name) });
  const choices = [int("u8"), nonZero("u8"), nonZero("u32"), { kind: "option", inner: int("u16") } as const];
  let orders: Shape[][] = [[]];
  for (let count = 0; count < 4; count++) orders = orders.flatMap((order) => choices.map((next) => [...order, next]));
  expectAgreement(
    "x86_64",
    orders.flatMap((fields) => nones({ kind: "tuple", fields })),
  );
});
