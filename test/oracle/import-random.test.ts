// Random records, in which bit-fields, packing, alignment and anonymous members meet in ways that no header has.
import { expect, test } from "vitest";
import { seeded } from "../support/random.js";
import { expectGccToAgree } from "./import-facts.js";
import { headerWith, imported } from "./import.js";

const RECORDS = 400;
const INTEGERS = {
  "signed char": 8,
  "unsigned char": 8,
  "short": 16,
  "unsigned short": 16,
  "int": 32,
  "unsigned": 32,
  "long long": 53,
  "unsigned long long": 53,
  "_Bool": 1,
};

/** For MinGW it avoids what the command warns of: bit-fields in a union or under the attribute packed. */
function randomHeader(seed: number, isMinGw: boolean): string {
  const { below, chance, pick } = seeded(seed);
  const types = [...Object.keys(INTEGERS), "char", "long", "float", "double", "void *", "char *"];
  const records: string[] = [];
  let count = 0;

  const attributes = (percent: number) =>
    (!isMinGw && chance(percent) ? " __attribute__((packed))" : "") +
    (chance(percent / 2) ? ` __attribute__((aligned(${2 ** below(6)})))` : "");

  function member(kind: string, depth: number): string {
    const name = `m${count++}`;
    if (chance(45) && !(isMinGw && kind === "union")) {
      const [type, bits] = pick(Object.entries(INTEGERS));
      return chance(15)
        ? `${type} : ${below(bits + 1)};`
        : `${type} ${name} : ${1 + below(pick([bits, Math.min(bits, 6)]))};`;
    }
    const inner = pick(["struct", "union"]);
    if (depth < 2 && chance(20)) return `${inner} ${body(inner, depth + 1)}${chance(60) ? "" : ` ${name}`};`;
    const type = records.length > 0 && chance(10) ? pick(records) : pick(types);
    return `${type} ${name}${chance(20) ? `[${1 + below(4)}]` : ""}${attributes(8)};`;
  }

  const body = (kind: string, depth: number) =>
    `{ ${Array.from({ length: 1 + below(6) }, () => member(kind, depth)).join(" ")} }${attributes(20)}`;

  return Array.from({ length: RECORDS }, (_, index) => {
    const kind = chance(80) ? "struct" : "union";
    const type = `${kind} r${index}`;
    const definition = `#pragma pack(${chance(15) ? 2 ** below(4) : ""})\n${type} ${body(kind, 0)};\n#pragma pack()\n`;
    records.push(type);
    return definition;
  }).join("");
}

test.each([
  ["x86_64-linux-gnu", {}],
  ["i686-linux-gnu", { flags: ["-m32"] }],
  ["x86_64-w64-mingw32", { prefix: "x86_64-w64-mingw32-" }],
])("gcc agrees with random records for %s", async (target, gcc) => {
  const header = headerWith(randomHeader(Number(process.env.ORACLE_SEED ?? 1), target.endsWith("mingw32")));
  const { text, warned } = await imported(header, "--target", target);
  const { layouts, bitFields } = await expectGccToAgree(text, `#include "${header}"`, gcc);
  expect(layouts).toBe(RECORDS);
  expect(bitFields).toBeGreaterThan(RECORDS);
  // Only a packed run of bit-fields that is longer than any integer has no form.
  expect(warned.filter((path) => !/\.bits\d+$/.test(path))).toEqual([]);
  expect(warned.length).toBeLessThan(RECORDS / 100);
});

test.each([
  ["an offset", "a: u8,\n  b: i16,", "b: i16,\n  a: u8,"],
  ["a sign", "b: i16,", "b: u16,"],
  ["a bit's place", "{ c: 3, d: 4 }", "{ d: 4, c: 3 }"],
  ["a width", "d: 4", "d: 3"],
  ["a constant", "K = 5", "K = 6"],
])("the comparison notices %s that is wrong", async (_, right, wrong) => {
  const header = headerWith(
    "struct s { unsigned char a; short b; unsigned c : 3, d : 4; unsigned short e; };\n#define K 5\n",
  );
  const { text } = await imported(header, "--target", "x86_64-linux-gnu");
  expect(text).toContain(right);
  await expect(expectGccToAgree(text.replace(right, wrong), `#include "${header}"`)).rejects.toThrow(
    /gcc disagrees|struct s: [cd]/,
  );
});
