// What the metadata lacks, the values of macros and all alignments, clang is asked for by constants in a second source.
import { Failure } from "../failure.js";
import { type Compile, TO_IR } from "./compiler.js";
import { constantsIn, type Reading, readPointer } from "./pointer-constants.js";
import { tokensOf } from "./preprocessed.js";
import { NO_CONSTANT } from "./select.js";
import { type Constant, type CType, hasSize, integerValue, isRecord, type Measure } from "./types.js";

const PROBE_FLAGS = [
  "-ferror-limit=0",
  "-fno-spell-checking",
  "-fno-caret-diagnostics",
  "-fno-color-diagnostics",
  "-Wno-fatal-errors",
];

/** Two constant expressions on one line, and what to do with their values. A probe that is no valid C gets no answer. */
interface Probe {
  readonly expressions: readonly [string, string];
  /** Macros that must not expand in it, nor in any later probe. */
  readonly undefine?: readonly string[];
  /** The values are as the IR has them, such as `i32 7`. `globals` has those that a pointer may lead to. */
  answer(first: string, second: string, globals: ReadonlyMap<string, string>): void;
}

const [UNSIGNED, SIGNED, REAL, ADDRESS, TEXT] = [0, 1, 2, 3, 4];

// `* 1` refuses all but numbers, and the inner call a list such as `1, 2`.
// A real number comes as the bits of a double, which every version prints alike.
const PRELUDE = `
#define __probe_is_pointer(x) (__builtin_classify_type(x) == 5)
#define __probe_number(x) (__builtin_choose_expr(__probe_is_pointer(x), 0, (x)) * 1)
#define __probe_is_real(x) (__builtin_classify_type(__probe_number(x)) == 8)
#define __probe_number_kind(x) (__probe_is_real(x) ? ${REAL} : (__typeof__(__probe_number(x)))-1 < 0 ? ${SIGNED} : ${UNSIGNED})
#define __probe_kind(x) (__probe_is_pointer(x) ? _Generic((x), const char *: ${TEXT}, default: ${ADDRESS}) : __probe_number_kind(x))
#define __probe_bits(x) __builtin_choose_expr(__probe_is_real(x), __builtin_bit_cast(long long, (double)__probe_number(x)), __probe_number(x))
#define __probe_value(x) __builtin_choose_expr(__probe_is_pointer(x), (x), __probe_bits(x))
`;

const INTEGER = /^i(\d+) (-?\d+)$/;
const numberIn = (value: string): number => Number(INTEGER.exec(value)?.[2]);

function readNumber(kind: number, initializer: string): Reading {
  const [, bits, digits] = INTEGER.exec(initializer) ?? [];
  if (!digits) return { reason: NO_CONSTANT };
  if (kind === REAL) return { value: new Float64Array(BigInt64Array.of(BigInt(digits)).buffer)[0]! };
  return { value: integerValue(BigInt(digits), Number(bits), kind === SIGNED) };
}

const constantProbe = (name: string, { constants, refusals }: Answers, pointerSize: number): Probe => ({
  expressions: [`__probe_kind(${name})`, `__probe_value(${name})`],
  answer(first, value, globals) {
    const kind = numberIn(first);
    const isPointer = kind === ADDRESS || kind === TEXT;
    const reading = isPointer
      ? readPointer(value, globals, { isText: kind === TEXT, pointerSize })
      : readNumber(kind, value);
    if ("reason" in reading) return refusals.set(name, reading.reason);
    refusals.delete(name);
    constants.push({ name, value: reading.value, isPointer, isReal: kind === REAL });
  },
});

const measureProbe = (type: CType, spelling: string, { measures }: Answers): Probe => ({
  expressions: [`sizeof(${spelling})`, `_Alignof(${spelling})`],
  undefine: tokensOf(spelling),
  answer: (size, align) => measures.set(type, { size: numberIn(size), align: numberIn(align) }),
});

/** How C code can write each type that needs measuring. One with no name is reached from a type that has one. */
export function spellingsOf(types: ReadonlySet<CType>): Map<CType, string> {
  const spellings = new Map<CType, string>();
  const hasSpelling = (type: CType): type is CType & { spelling: string } => "spelling" in type && !!type.spelling;

  function enter(type: CType, value: string): void {
    const parts = (inner: CType, expression: string) => {
      if (hasSpelling(inner) || spellings.has(inner)) return;
      if (isRecord(inner) || inner.kind === "adjusted") spellings.set(inner, `__typeof__(${expression})`);
      enter(inner, expression);
    };
    if (type.kind === "typedef") parts(type.inner, value);
    else if (type.kind === "array") parts(type.element, `${value}[0]`);
    else if (type.kind === "pointer") parts(type.target, `${value}[0]`);
    else if (isRecord(type))
      for (const { name, type: inner } of type.members) {
        // An anonymous member cannot be written, but its own members can.
        if (name === undefined) enter(inner, value);
        else parts(inner, `${value}.${name}`);
      }
  }

  for (const type of types) if (hasSpelling(type) && hasSize(type)) spellings.set(type, type.spelling);
  for (const type of types) if (hasSpelling(type)) enter(type, `(*(${type.spelling} *)0)`);
  return spellings;
}

function sourceOf(probes: readonly Probe[], failed: ReadonlySet<number>, macros: ReadonlyMap<string, unknown>): string {
  const lines = probes.flatMap(({ expressions, undefine = [] }, index) => {
    if (failed.has(index)) return [];
    const constants = expressions.map((code, part) => `const __auto_type __probe_${index}_${part} = ${code};`);
    const undefines = undefine.filter((name) => macros.has(name)).map((name) => `#undef ${name}`);
    return [...undefines, `#line ${index + 1} "<probe>"`, constants.join(" ")];
  });
  return `${PRELUDE}${lines.join("\n")}\n`;
}

/**
 * The probes that clang's errors are the fault of. After a macro such as MinGW's `_VARIANT_BOOL`, which expands to
 * a comment, the parser loses its place and blames sound probes too. Those get another try.
 */
function blamedIn(messages: string): number[] {
  const blamed: number[] = [];
  for (const [, line, column, message] of messages.matchAll(/^<probe>:(\d+):(\d+): error: (.*)/gm)) {
    const isFirst = blamed.length === 0;
    if (column === "1" && !isFirst) break;
    if (isFirst || !message!.startsWith("expected identifier or '('")) blamed.push(Number(line) - 1);
  }
  return blamed;
}

export interface Answers {
  readonly constants: Constant[];
  /** Why each other candidate is no constant. */
  readonly refusals: Map<string, string>;
  readonly measures: Map<CType, Measure>;
}

/** Puts the probes to clang. */
export type Ask = (probes: readonly Probe[]) => Promise<void>;

export const askingThrough =
  (compile: Compile, macros: ReadonlyMap<string, unknown>): Ask =>
  async (probes) => {
    if (probes.length === 0) return;
    const failed = new Set<number>();
    const attempt = () => compile([...TO_IR, ...PROBE_FLAGS], sourceOf(probes, failed, macros));
    let result = await attempt();
    while (!result.ok) {
      const before = failed.size;
      for (const index of blamedIn(result.stderr)) failed.add(index);
      if (failed.size === before) throw new Failure(`clang could not measure the types:\n${result.stderr.trimEnd()}`);
      result = await attempt();
    }

    const globals = constantsIn(result.stdout);
    for (const [index, question] of probes.entries()) {
      const [first, second] = [0, 1].map((part) => globals.get(`__probe_${index}_${part}`));
      if (first && second) question.answer(first, second, globals);
    }
  };

/** Evaluates the candidates for constants, and measures the types. */
export async function probe(
  ask: Ask,
  candidates: readonly string[],
  types: ReadonlySet<CType>,
  pointerSize: number,
): Promise<Answers> {
  const refusals = new Map(candidates.map((name) => [name, NO_CONSTANT]));
  const answers: Answers = { constants: [], refusals, measures: new Map() };
  await ask([
    ...candidates.map((name) => constantProbe(name, answers, pointerSize)),
    ...Array.from(spellingsOf(types), ([type, spelling]) => measureProbe(type, spelling, answers)),
  ]);
  return answers;
}

/** A probe of one integer expression. */
export const integerProbe = (expression: string, answer: (value: number) => void): Probe => ({
  expressions: [expression, "0"],
  answer: (value) => answer(numberIn(value)),
});
