import { readFileSync } from "node:fs";
import { join } from "node:path";
import util from "node:util";
import { alignOf, bigEndian, decode, fromBytes, init, offsetOf, sizeOf, withLength } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { type Random, seeded } from "../support/random.js";
import { CSource, cValue, designator } from "./c-source.js";
import { run, scratchDirectory, SEED } from "./compilers.js";
import { cDialect, type Dialect, randomShape } from "./random-shapes.js";
import { type AbiName, layoutOf, leavesOf, nameAt, pathsOf, randomValue, type Shape } from "./shapes.js";

const LAYOUTS = 1000;
const TAILS = 200;

interface Target {
  abi: AbiName;
  compiler: "gcc" | "clang";
  flags: string;
  /** The whole machine is, so every layout is compared under `bigEndian`. */
  bigEndian?: boolean;
}

const TARGETS: Target[] = [
  { abi: "x86_64", compiler: "gcc", flags: "-m64" },
  { abi: "i686", compiler: "gcc", flags: "-m32 -msse2" },
  { abi: "aarch64", compiler: "clang", flags: "--target=aarch64-linux-gnu" },
  { abi: "aarch64", compiler: "clang", flags: "--target=arm64-apple-macos" },
  { abi: "aarch64", compiler: "clang", flags: "--target=aarch64_be-linux-gnu", bigEndian: true },
  // WebAssembly has half floats only as a storage format.
  { abi: "wasm32", compiler: "clang", flags: "--target=wasm32 -D_Float16=__fp16" },
  { abi: "wasm64", compiler: "clang", flags: "--target=wasm64 -D_Float16=__fp16" },
];

interface Question {
  shape: Shape;
  /** Where offsets are wanted. */
  paths: (string | number)[][];
  value?: unknown;
}

/** Finds the answers in an object file of any format. */
const MARKER = "the answers start here";

/** What the compiler makes of each shape and value: one packed constant holds the numbers and the bytes of all. */
function ask(target: Target, questions: Question[]) {
  const source = new CSource();
  const members = [`char marker[${MARKER.length}];`];
  const initializers = [`"${MARKER}"`];
  questions.forEach(({ shape, paths, value }, index) => {
    const type = source.typeOf(shape);
    const offsetIn = (keys) => `__builtin_offsetof(struct { ${type} whole; }, whole${designator(shape, keys)})`;
    members.push(`unsigned facts${index}[${2 + paths.length}];`);
    initializers.push(`{ ${[`sizeof(${type})`, `_Alignof(${type})`, ...paths.map(offsetIn)].join(", ")} }`);
    if (value === undefined) return;
    members.push(`${type} value${index};`);
    initializers.push(cValue(shape, value));
  });
  const program = `${source.declarations.join("\n")}
    #pragma pack(1)
    struct { ${members.join("\n")} } answers = { ${initializers.join(",\n")} };`;
  const object = join(scratchDirectory(), "answers.o");
  run(target.compiler, [...target.flags.split(" "), "-w", "-c", "-x", "c", "-", "-o", object], program);

  const data = readFileSync(object);
  let at = data.indexOf(MARKER) + MARKER.length;
  const take = (count: number) => data.subarray(at, (at += count));
  const number = () => (target.bigEndian ? take(4).readUInt32BE() : take(4).readUInt32LE());
  return questions.map(({ paths, value }) => {
    const [size, align, offsets] = [number(), number(), paths.map(number)];
    return { size, align, offsets, bytes: take(value === undefined ? 0 : size).toString("hex") };
  });
}

const about = (shape: Shape, value: unknown): Question => ({
  shape,
  value,
  paths: pathsOf(shape).map(({ keys }) => keys),
});
const labelOf = ({ shape, value }: Question) =>
  util.inspect({ value, shape }, { depth: null, compact: true, breakLength: Infinity });

const ourAnswer = (layout, { paths, value }: Question) => ({
  size: sizeOf(layout),
  align: alignOf(layout),
  offsets: paths.map((keys) => offsetOf(layout, keys.join("."))),
  bytes: Buffer.from(init(layout, value).bytes()).toString("hex"),
});

/** A struct that ends in a count and a flexible member, and its twin with an array of that many in the same place. */
function randomTail(random: Random, dialect: Dialect, abi: AbiName) {
  const head = randomShape(random, { ...dialect, composites: ["struct"] }, 2) as Shape & { fields: Shape[] };
  let inner: Shape;
  do inner = randomShape(random, dialect, random.below(3));
  while (sizeOf(layoutOf(inner, abi)) === 0);
  const [count, length] = [random.pick(dialect.ints), random.below(5)];
  const countPath = nameAt(head.fields.length);
  const endingIn = (tail: Shape): Shape => ({ ...head, fields: [...head.fields, count, tail] });
  const twin = endingIn({ kind: "array", inner, length });
  const sized = about(twin, { ...randomValue(random, twin), [countPath]: count.bits > 32 ? BigInt(length) : length });
  const end = [nameAt(head.fields.length + 1), length];
  return {
    length,
    sized,
    open: { shape: endingIn({ kind: "flexible", inner, countPath }), paths: [end, ...sized.paths] },
  };
}

describe.each(TARGETS.map((target) => [target.compiler, target.flags, target] as const))("%s %s", (_, __, target) => {
  const dialect = { ...cDialect(target.abi, target.compiler), bigEndian: target.bigEndian };
  const ourLayout = (shape: Shape) =>
    target.bigEndian ? bigEndian(layoutOf(shape, target.abi)) : layoutOf(shape, target.abi);

  test(`${LAYOUTS} random layouts have its sizes, alignments, offsets and bytes`, () => {
    const random = seeded(SEED);
    const questions = random.list(LAYOUTS, LAYOUTS, () => {
      const shape = randomShape(random, dialect, random.between(1, 4));
      return about(shape, randomValue(random, shape));
    });
    ask(target, questions).forEach((theirs, index) => {
      const { shape, value } = questions[index];
      const [layout, label] = [ourLayout(shape), labelOf(questions[index])];
      expect(ourAnswer(layout, questions[index]), label).toEqual(theirs);
      const read = fromBytes(layout, Buffer.from(theirs.bytes, "hex")).read();
      expect(leavesOf(shape, read), label).toEqual(leavesOf(shape, value));
    });
  });

  test(`${TAILS} random structs with a flexible member have them too, and decode up to the tail's end`, () => {
    const random = seeded(SEED);
    const cases = random.list(TAILS, TAILS, () => randomTail(random, dialect, target.abi));
    const answers = ask(
      target,
      cases.flatMap(({ open, sized }) => [open, sized]),
    );
    cases.forEach(({ length, open, sized }, index) => {
      const [theirOpen, theirSized] = answers.slice(2 * index);
      const [end, ...offsets] = theirOpen.offsets;
      const [layout, label] = [ourLayout(open.shape), labelOf(sized)];
      expect([sizeOf(layout), alignOf(layout)], label).toEqual([theirOpen.size, theirOpen.align]);
      expect(ourAnswer(withLength(layout, length), sized), label).toEqual({ ...theirSized, offsets });
      const read = decode(layout, Buffer.from(theirSized.bytes, "hex").subarray(0, end));
      expect(leavesOf(sized.shape, read), label).toEqual(leavesOf(sized.shape, sized.value));
    });
  });
});
