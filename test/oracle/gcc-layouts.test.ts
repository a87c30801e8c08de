import { readFileSync } from "node:fs";
import { join } from "node:path";
import { alignOf, fromBytes, init, offsetOf, sizeOf } from "maybe-uninit";
import { expect, test } from "vitest";
import { CSource, cValue } from "./c-source.js";
import { seeded } from "../support/random.js";
import { run, scratchDirectory, SEED } from "./compilers.js";
import { cDialect, randomShape } from "./random-shapes.js";
import { layoutOf, leavesOf, pathsOf, randomValue, type Shape } from "./shapes.js";

const LAYOUTS = 1000;

/** What gcc makes of each shape and value: one packed constant holds the numbers and the bytes of all. */
function askGcc(flag: string, cases: { shape: Shape; value: unknown }[]) {
  const source = new CSource();
  const members = [];
  const initializers = [];
  cases.forEach(({ shape, value }, index) => {
    const type = source.typeOf(shape);
    const offsets = pathsOf(shape).map(({ keys }) => {
      const designator = keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
      return `__builtin_offsetof(struct { ${type} whole; }, whole${designator})`;
    });
    members.push(`unsigned facts${index}[${2 + offsets.length}]; ${type} value${index};`);
    initializers.push(
      `{ ${[`sizeof(${type})`, `_Alignof(${type})`, ...offsets].join(", ")} }, ${cValue(shape, value)}`,
    );
  });
  const program = `${source.declarations.join("\n")}
    #pragma pack(1)
    __attribute__((section(".answers"))) struct { ${members.join("\n")} } answers = { ${initializers.join(",\n")} };`;
  const object = join(scratchDirectory(), "answers.o");
  run("gcc", [flag, "-w", "-c", "-x", "c", "-", "-o", object], program);
  run("objcopy", ["-O", "binary", "-j", ".answers", object, `${object}.bin`]);

  const data = readFileSync(`${object}.bin`);
  let at = 0;
  const number = () => data.readUInt32LE((at += 4) - 4);
  return cases.map(({ shape }) => {
    const [size, align, offsets] = [number(), number(), pathsOf(shape).map(number)];
    return { size, align, offsets, bytes: data.toString("hex", at, (at += size)) };
  });
}

test.each([
  ["x86_64", "-m64"],
  ["i686", "-m32"],
] as const)(`${LAYOUTS} random layouts have gcc's sizes, alignments, offsets and bytes on %s`, (abi, flag) => {
  const random = seeded(SEED);
  const cases = Array.from({ length: LAYOUTS }, () => {
    const shape = randomShape(random, cDialect(abi), random.between(1, 4));
    return { shape, value: randomValue(random, shape) };
  });
  const answers = askGcc(flag, cases);
  cases.forEach(({ shape, value }, index) => {
    const layout = layoutOf(shape, abi);
    const ours = {
      size: sizeOf(layout),
      align: alignOf(layout),
      offsets: pathsOf(shape).map(({ keys }) => offsetOf(layout, keys.join("."))),
      bytes: Buffer.from(init(layout, value).bytes()).toString("hex"),
    };
    expect({ shape, value, ...ours }).toEqual({ shape, value, ...answers[index] });
    const read = fromBytes(layout, Buffer.from(answers[index].bytes, "hex")).read();
    expect(leavesOf(shape, read)).toEqual(leavesOf(shape, value));
  });
});
