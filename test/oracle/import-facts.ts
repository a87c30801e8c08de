// Puts all that a generated module says to gcc. It sees only the module's text and its layouts' public API.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { alignOf, decode, fieldsOf, MemoryError, sizeOf } from "maybe-uninit";
import { expect } from "vitest";
import { execute } from "../support/execute.js";
import { run, scratchDirectory, tryRun } from "./compilers.js";

export interface Gcc {
  /** Of the names of gcc and objcopy. */
  prefix?: string;
  flags?: string[];
}

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof MemoryError)) throw error;
  }
}

const filledWith = (layout, byte: number) =>
  unlessRefused(() => decode(layout, new Uint8Array(sizeOf(layout)).fill(byte)));

/** What the values of a layout say of the C type of `value`. */
function kindFacts(layout, value: string): string[] {
  const [zero, ones] = [filledWith(layout, 0), filledWith(layout, 255)];
  const classOf = `__builtin_classify_type(${value})`;
  if (zero === null) return [`${classOf} == 5`];
  if (zero === false) return [`(__typeof__(${value}))2 == 1`];
  if (zero === "")
    return [`sizeof(${value}[0]) == ${alignOf(layout)} || __alignof__(__typeof__(${value})) > sizeof(${value}[0])`];
  if (Number.isNaN(ones)) return [`${classOf} == 8`];
  if (typeof ones !== "number" && typeof ones !== "bigint") return [];
  return [`${classOf} != 8`, `(${classOf} != 5 && (__typeof__(${value}))-1 < 0) == ${Number(ones < 0)}`];
}

const literalOf = (value: number | bigint) =>
  typeof value === "bigint"
    ? `${BigInt.asUintN(64, value)}ULL`
    : `${value}`.replace("Infinity", "__builtin_inf()").replace(/^-?\d+$/, "$&.0");

const textFacts = (name: string, text: string) => [
  `sizeof((${name})[0]) > 1 ? ${[...text, "\0"].map((each, at) => `(${name})[${at}] == ${each.codePointAt(0)}`).join(" && ")}` +
    ` : ${[...Buffer.from(`${text}\0`)].map((byte, at) => `(unsigned char)(${name})[${at}] == ${byte}`).join(" && ")}`,
];

const asNumber = (name: string) =>
  `__builtin_choose_expr(__builtin_classify_type(${name}) == 5, (__UINTPTR_TYPE__)(${name}), (${name}))`;

const constantFacts = (name: string, value: number | bigint | string) =>
  typeof value === "string" ? textFacts(name, value) : numberFacts(asNumber(name), value);

const numberFacts = (name: string, value: number | bigint) => [
  Number.isNaN(value)
    ? `(${name}) != (${name})`
    : `(${typeof value === "number" ? "double" : "unsigned long long"})(${name}) == ${literalOf(value)}`,
  `((${name}) < 0) == ${Number(value < 0)}`,
];

/** The members that C can name, and the bit-fields, with their offsets in the outermost record. */
function* membersOf(layout, named: Set<unknown>, prefix = "", base = 0) {
  for (const field of unlessRefused(() => fieldsOf(layout)) ?? []) {
    const [name, offset] = [`${field.name}`, base + field.offset];
    if (/^anon\d+$/.test(name)) {
      yield* membersOf(field.layout, named, prefix, offset);
    } else if (/^bits\d+$/.test(name)) {
      const zero = filledWith(field.layout, 0);
      for (const key of zero instanceof Uint8Array ? [] : Object.keys(zero))
        if (!/^pad\d+_*$/.test(key)) yield { path: prefix + key, offset, layout: field.layout, key };
    } else if (!(/^pad\d+_*$/.test(name) && !(typeof filledWith(field.layout, 0)).match(/number|bigint/))) {
      yield { path: prefix + name, offset, layout: field.layout };
      if (!named.has(field.layout)) yield* membersOf(field.layout, named, `${prefix}${name}.`, offset);
    }
  }
}

/** How C spells each export, by the module's comments and the tags in gcc's view of the headers. */
function spellingsIn(text: string, preprocessed: string) {
  const definitions = preprocessed.matchAll(/\b(struct|union|enum)\s+(?:__attribute__ ?\(\(.*?\)\)\s*)*(\w+)\s*\{/g);
  const tags = new Map(Array.from(definitions, ([, keyword, tag]) => [tag, `${keyword} ${tag}`]));
  const comments = text.matchAll(/\* `(.*)` in C\.\s+\*\/\nexport \w+ (\w+)/gm);
  const renamed = new Map(Array.from(comments, ([, spelling, name]) => [name, spelling]));
  for (const [name, spelling] of tags) if ([...renamed.values()].includes(spelling)) tags.delete(name);
  const views = text.matchAll(/^\/\/ (\w+), with \w+ as its flexible tail\.\n(?:\/\*\*.*\n)?export \w+ (\w+)/gm);
  const viewed = new Map(Array.from(views, ([, whole, name]) => [name, whole]));
  const spellingOf = (name: string) => renamed.get(name) ?? tags.get(name) ?? name;
  return { spellingOf: (name: string) => spellingOf(viewed.get(name) ?? name), viewed };
}

/** Fails unless gcc agrees with the module. Gives the number of facts of each kind. */
export async function expectGccToAgree(text: string, includes: string, { prefix = "", flags = [] }: Gcc = {}) {
  const gcc = (args: string[], source: string) =>
    [`${prefix}gcc`, [...flags, "-w", ...args, "-x", "c", "-"], source] as const;
  const module = Object.entries<never>(await execute(text));
  const { spellingOf, viewed } = spellingsIn(text, run(...gcc(["-E", "-P"], includes)));
  const constants = module.filter(([, value]) => typeof value !== "object");
  // C code cannot name the struct inside a `va_list`.
  const layouts = module.filter(
    ([name, value]) => typeof value === "object" && !/^(__va_list_tag|functions|callbacks)$/.test(name),
  );
  const named = new Set(layouts.map(([, layout]) => layout));

  const facts: string[] = [];
  const samples = [];
  let members = 0;
  for (const [name, layout] of layouts) {
    const type = spellingOf(name);
    if (!viewed.has(name)) facts.push(`sizeof(${type}) == ${sizeOf(layout)}`);
    facts.push(`_Alignof(${type}) == ${alignOf(layout)}`, ...kindFacts(layout, `(*(${type} *)0)`));
    for (const member of membersOf(layout, named)) {
      const { path, offset, key } = member;
      const value = `((${type} *)0)->${path}`;
      if (key) {
        const isSigned = Number(filledWith(member.layout, 255)[key] < 0);
        facts.push(`({ ${type} x = { .${path} = -1 }; x.${path} < 0; }) == ${isSigned}`);
        samples.push({ type, size: sizeOf(layout), ...member });
        continue;
      }
      members++;
      facts.push(`__builtin_offsetof(${type}, ${path}) == ${offset}`);
      if (sizeOf(member.layout) > 0)
        facts.push(`sizeof(${value}) == ${sizeOf(member.layout)}`, ...kindFacts(member.layout, value));
    }
  }

  // A call that the optimizer cannot remove is an error, so a fact need not be a constant expression of C.
  const checks = (name: string, list: string[]) => [
    `void ${name}(void) {`,
    ...list.map((fact) => `if (!(${fact})) wrong_fact();`),
    "}",
  ];
  const words = new Set(facts.join(" ").match(/\b[A-Za-z_]\w*/g));
  const source = [
    includes,
    'void wrong_fact(void) __attribute__((error("gcc disagrees")));',
    ...checks(
      "constant_fact",
      constants.flatMap(([name, value]) => constantFacts(spellingOf(name), value)),
    ),
    ...Array.from(words, (word) => `#undef ${word}`),
    ...checks("layout_fact", facts),
    ...samples.map(
      ({ type, path }, index) =>
        `const ${type} sample${index} __attribute__((section(".s${index}"))) = { .${path} = -1 };`,
    ),
  ];
  const object = join(scratchDirectory(), "facts.o");
  const lines = source.join("\n").split("\n");
  const { status, stderr } = tryRun(...gcc(["-O1", "-c", "-o", object], lines.join("\n")));
  const denied = Array.from(stderr.matchAll(/^<stdin>:(\d+):.*gcc disagrees/gm), ([, line]) => lines[Number(line) - 1]);
  expect(denied, "gcc disagrees").toEqual([]);
  expect(status, stderr).toBe(0);
  run(`${prefix}objcopy`, [
    ...samples.flatMap((_, index) => ["--dump-section", `.s${index}=${object}.${index}`]),
    object,
  ]);

  // gcc set every bit of one field: the unit must read that field as full, and no other bit may be set.
  for (const [index, { type, size, path, offset, layout, key }] of samples.entries()) {
    const bytes = new Uint8Array(readFileSync(`${object}.${index}`).subarray(0, size));
    const full = filledWith(layout, 255)[key];
    expect(decode(layout, bytes, offset), `${type}: ${path}`).toEqual({ ...filledWith(layout, 0), [key]: full });
    const readsEveryBit = bytes.every((byte, at) =>
      [0, 1, 2, 3, 4, 5, 6, 7].every(
        (bit) =>
          !(byte & (1 << bit)) ||
          decode(
            layout,
            bytes.map((_, other) => (other === at ? 1 << bit : 0)),
            offset,
          )[key],
      ),
    );
    expect(readsEveryBit, `${type}: ${path}`).toBe(true);
  }
  return { layouts: layouts.length, members, bitFields: samples.length, constants: constants.length };
}
