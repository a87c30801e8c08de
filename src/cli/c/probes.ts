// What the metadata lacks, the values of macros and all alignments, clang is asked for by constants in a second source.
import type { ClangResult } from "../clang/clang.js";
import { Failure } from "../failure.js";
import { tokensOf } from "./preprocessed.js";
import { type Constant, type CType, hasSize, integerValue, isRecord, type Measure } from "./types.js";

export const PROBE_FLAGS = [
  "-ferror-limit=0",
  "-fno-spell-checking",
  "-fno-caret-diagnostics",
  "-fno-color-diagnostics",
];

interface Integer {
  readonly value: bigint;
  readonly bits: number;
}

/** Two integer expressions on one line, and what to do with their values. A probe that is no valid C gets no answer. */
interface Probe {
  readonly expressions: readonly [string, string];
  /** Macros that must not expand in it, nor in any later probe. */
  readonly undefine?: readonly string[];
  answer(first: Integer, second: Integer): void;
}

const [UNSIGNED, SIGNED, REAL] = [0n, 1n, 2n];

// `* 1` refuses all but numbers, and the inner call a list such as `1, 2`.
// A real number comes as the bits of a double, which every version prints alike.
const PRELUDE = `
#define __probe_is_real(x) (__builtin_classify_type((x) * 1) == 8)
#define __probe_kind(x) (__probe_is_real(x) ? ${REAL} : (__typeof__((x) * 1))-1 < 0 ? ${SIGNED} : ${UNSIGNED})
#define __probe_bits(x) __builtin_choose_expr(__probe_is_real(x), __builtin_bit_cast(long long, (double)(x)), (x) * 1)
`;

const constantProbe = (name: string, constants: Constant[]): Probe => ({
  expressions: [`__probe_kind(${name})`, `__probe_bits(${name})`],
  answer(kind, { value, bits }) {
    const real = () => new Float64Array(BigInt64Array.of(value).buffer)[0]!;
    constants.push({ name, value: kind.value === REAL ? real() : integerValue(value, bits, kind.value === SIGNED) });
  },
});

const measureProbe = (type: CType, spelling: string, measures: Map<CType, Measure>): Probe => ({
  expressions: [`sizeof(${spelling})`, `_Alignof(${spelling})`],
  undefine: tokensOf(spelling),
  answer: (size, align) => measures.set(type, { size: Number(size.value), align: Number(align.value) }),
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
  readonly constants: readonly Constant[];
  readonly measures: ReadonlyMap<CType, Measure>;
}

/** `compile` turns source that follows the headers into IR. */
export async function probe(
  compile: (source: string) => Promise<ClangResult>,
  candidates: readonly string[],
  types: ReadonlySet<CType>,
  macros: ReadonlyMap<string, unknown>,
): Promise<Answers> {
  const constants: Constant[] = [];
  const measures = new Map<CType, Measure>();
  const probes = [
    ...candidates.map((name) => constantProbe(name, constants)),
    ...Array.from(spellingsOf(types), ([type, spelling]) => measureProbe(type, spelling, measures)),
  ];

  const failed = new Set<number>();
  let result = await compile(sourceOf(probes, failed, macros));
  while (!result.ok) {
    const before = failed.size;
    for (const index of blamedIn(result.stderr)) failed.add(index);
    if (failed.size === before) throw new Failure(`clang could not measure the types:\n${result.stderr.trimEnd()}`);
    result = await compile(sourceOf(probes, failed, macros));
  }

  const integers = new Map<string, Integer>();
  for (const [, id, bits, value] of result.stdout.matchAll(/^@__probe_(\w+) = .*?constant i(\d+) (-?\d+)/gm))
    integers.set(id!, { value: BigInt(value!), bits: Number(bits) });
  for (const [index, question] of probes.entries()) {
    const [first, second] = [integers.get(`${index}_0`), integers.get(`${index}_1`)];
    if (first && second) question.answer(first, second);
  }
  return { constants, measures };
}
