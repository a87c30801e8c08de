// Random signatures, each with a C function that reports the numbers it received and gives known ones back.
import { unit } from "maybe-uninit";
import { func, inOut, out, ref } from "maybe-uninit/ffi";
import type { Random } from "../../support/random.js";
import { CSource, cValue } from "../c-source.js";
import { cDialect, type Dialect, randomShape } from "../random-shapes.js";
import { type AbiName, fieldValues, indexOf, layoutOf, nameAt, randomValue, type Shape } from "../shapes.js";

/** A value, with the type that it has. */
export interface Sample {
  shape: Shape;
  value: unknown;
}

export type Parameter =
  | { how: "value" | "ref"; sent: Sample }
  | { how: "out"; returned: Sample }
  | { how: "inOut"; sent: Sample; returned: Sample }
  | { how: "callback"; given: Sample[]; answer?: Sample };

export interface Case {
  name: string;
  parameters: Parameter[];
  result?: Sample;
  variadicFrom?: number;
}

/** One number in a sample: how C spells it, and how to find it in a value that was read or is to be written. */
interface Leaf {
  member: string;
  isFloat: boolean;
  find: (value) => number | bigint;
}

const below = (member: string, step: (value) => unknown, leaves: Leaf[]): Leaf[] =>
  leaves.map((leaf) => ({ ...leaf, member: member + leaf.member, find: (value) => leaf.find(step(value)) }));

const leaf = (find: Leaf["find"], member = "", isFloat = false): Leaf => ({ member, isFloat, find });

function leavesOf({ shape, value }: Sample): Leaf[] {
  switch (shape.kind) {
    case "f16":
    case "f32":
    case "f64":
      return [leaf(Number, "", true)];
    case "char":
      return [leaf((text) => text.codePointAt(0))];
    case "cstring": {
      const units = (text: string) =>
        ({
          8: Array.from(new Int8Array(Buffer.from(text))),
          16: text.split("").map((unit) => unit.charCodeAt(0)),
          32: Array.from(text, (character) => character.codePointAt(0)),
        })[shape.unitBits];
      return units(value as string).map((_, index) => leaf((text) => units(text)[index] ?? 0, `[${index}]`));
    }
    case "bitfields":
      return shape.widths.map((_, index) => leaf((fields) => +fields[nameAt(index)], `.${nameAt(index)}`));
    case "aligned":
      return leavesOf({ shape: shape.inner, value });
    case "array":
      return (value as unknown[]).flatMap((element, index) =>
        below(`[${index}]`, (list) => list[index], leavesOf({ shape: shape.inner, value: element })),
      );
    case "struct":
    case "tuple":
    case "union":
      return fieldValues(shape.fields, value).flatMap((field) => {
        const key = shape.kind === "tuple" ? indexOf(field.name) : field.name;
        // A union reads as a place.
        return below(`.${field.name}`, (whole) => (whole.read ? whole.read(key) : whole[key]), leavesOf(field));
      });
    case "variants": {
      const { tag, value: payload } = value as { tag: string; value: unknown };
      return [
        leaf((whole) => shape.tags?.[indexOf(whole.tag)] ?? indexOf(whole.tag), ".tag"),
        ...below(
          `.value.${tag}`,
          (whole) => whole.value,
          leavesOf({ shape: shape.fields[indexOf(tag)], value: payload }),
        ),
      ];
    }
    default:
      return [leaf(BigInt)];
  }
}

/** The numbers of a sample as C reports them, from the sample's own value or from another of its shape. */
export const reportOf = (sample: Sample, value = sample.value): bigint[] =>
  leavesOf(sample).map(({ find, isFloat }) =>
    isFloat
      ? new BigUint64Array(Float64Array.of(find(value) as number).buffer)[0]
      : BigInt.asUintN(64, BigInt(find(value))),
  );

function dialectsOf(abi: AbiName) {
  const all = cDialect(abi, "clang");
  // clang 14 has no _Float16 on these targets.
  const any: Dialect = { ...all, leaves: all.leaves.filter((kind) => kind !== "f16") };
  const usual: Dialect = { ...any, ints: any.ints.filter(({ bits }) => bits <= 64), alignsFreely: false };
  const scalar: Dialect = { ...usual, leaves: ["int", "int", "int", "f32", "f64", "bool", "char", "ptr"] };
  const floats: Dialect = { ...usual, leaves: ["f32", "f32", "f32", "f64", "int"], reserves: false };
  return { any, usual, scalar, floats };
}

export function randomCases(random: Random, abi: AbiName, count: number): Case[] {
  const { any, usual, scalar, floats } = dialectsOf(abi);
  const leafOf = (dialect: Dialect) => randomShape(random, dialect, 0);
  const record = (fields: Shape[], packed?: number): Shape => ({
    kind: random.oneIn(5) ? "union" : "struct",
    fields,
    packed,
  });
  /** One to four floats of a type, which 64-bit ARM passes in registers of their own until those run out. */
  function vector(): Shape {
    const float: Shape = { kind: random.pick(["f32", "f64"] as const) };
    return { kind: "struct", fields: random.list(1, 4, () => float) };
  }
  /** A struct with a member that holds no value, and may yet change how it travels. */
  function withBlank(): Shape {
    const inner = leafOf(floats);
    const blank: Shape = random.oneIn(2) ? { kind: "reserved", inner } : { kind: "array", inner, length: 0 };
    return { kind: "struct", fields: [...random.list(blank.kind === "array" ? 1 : 0, 2, () => leafOf(floats)), blank] };
  }
  const shapes: (() => Shape)[] = [
    () => (random.oneIn(4) ? withBlank() : vector()),
    () => record([random.oneIn(3) ? record([leafOf(scalar)]) : leafOf(scalar)]),
    () => record([{ kind: "array", inner: leafOf(floats), length: random.between(1, 4) }]),
    () => record(random.list(2, 4, () => leafOf(floats))),
    () =>
      record(
        random.list(2, 4, () => leafOf(usual)),
        2 ** random.below(3),
      ),
    () => record(random.list(5, 12, () => leafOf(scalar))),
    () => record([randomShape(random, floats, 2)]),
    () => record([randomShape(random, usual, 2)]),
    () => record([randomShape(random, random.oneIn(3) ? any : usual, 1)]),
  ];
  const sampleOf = (shape: Shape): Sample => ({ shape, value: randomValue(random, shape) });
  // 32-bit x86 refuses every struct.
  const sample = () => sampleOf(random.chance(abi === "i686" ? 99 : 60) ? leafOf(scalar) : random.pick(shapes)());
  const maybe = () => (random.oneIn(5) ? undefined : sample());

  function parameter(): Parameter {
    const how = random.chance(70) ? "value" : random.pick(["ref", "out", "inOut", "callback"] as const);
    if (how === "callback") return { how, given: random.list(0, 9, sample), answer: maybe() };
    const sent = sample();
    return how === "value" || how === "ref" ? { how, sent } : { how, sent, returned: sampleOf(sent.shape) };
  }

  return random.list(count, count, (index) => {
    // Long lists run out of registers.
    const isOfVectors = abi !== "i686" && random.oneIn(10);
    const parameters = random.list(0, random.oneIn(4) ? 16 : isOfVectors ? 8 : 5, (): Parameter =>
      isOfVectors && random.chance(70) ? { how: "value", sent: sampleOf(vector()) } : parameter(),
    );
    const variadicFrom = parameters.length && random.oneIn(5) ? random.between(1, parameters.length) : undefined;
    return { name: `call${index}`, parameters, result: maybe(), variadicFrom };
  });
}

export function signatureOf({ parameters, result, variadicFrom }: Case, abi: AbiName) {
  const of = (sample?: Sample) => (sample ? layoutOf(sample.shape, abi) : unit);
  const declared = parameters.map((parameter) => {
    if (parameter.how === "callback") return func(parameter.given.map(of), of(parameter.answer));
    if (parameter.how === "out") return out(of(parameter.returned));
    return { value: (layout) => layout, ref, inOut }[parameter.how](of(parameter.sent));
  });
  return func(declared, of(result), { variadicFrom });
}

const PRELUDE = `
#include <stdarg.h>
static unsigned long long seen[8192];
static int count;
static void see(unsigned long long bits) { seen[count++] = bits; }
// gcc would extend a 32-bit pointer by its sign.
#define SEE(number) see(_Generic(number, void *: (__UINTPTR_TYPE__)(number), default: number))
static void see_float(double value) { see((union { double value; unsigned long long bits; }){ value }.bits); }
unsigned long long seen_at(int index) { return seen[index]; }
int take_count(void) { int taken = count; count = 0; return taken; }
`;

export function sourceOf(cases: Case[]): string {
  const c = new CSource();
  const types = new Map<Shape, string>();
  const typeOf = (sample?: Sample) =>
    sample ? (types.get(sample.shape) ?? types.set(sample.shape, c.typeOf(sample.shape)).get(sample.shape)) : "void";
  const literal = (sample: Sample) =>
    `(${typeOf(sample)})${cValue(sample.shape, sample.value).replace(/^[^{].*/, "($&)")}`;
  const see = (sample: Sample, whole: string) =>
    leavesOf(sample)
      .map(({ member, isFloat }) => `${isFloat ? "see_float" : "SEE"}(${whole}${member});`)
      .join(" ");

  function declared(parameter: Parameter): string {
    if (parameter.how === "callback")
      return `__typeof__(${typeOf(parameter.answer)} (*)(${parameter.given.map(typeOf).join(", ") || "void"}))`;
    const type = typeOf(parameter.how === "out" ? parameter.returned : parameter.sent);
    return parameter.how === "value" ? type : `${type} *`;
  }

  function promoted(parameter: Parameter): string {
    const shape = parameter.how === "value" ? parameter.sent.shape : undefined;
    if (shape?.kind === "f32") return "double";
    return shape?.kind === "bool" || (shape?.kind === "int" && shape.bits < 32) ? "int" : declared(parameter);
  }

  function use(parameter: Parameter, name: string): string {
    if (parameter.how === "callback") {
      const call = `${name}(${parameter.given.map(literal).join(", ")})`;
      return parameter.answer
        ? `{ ${typeOf(parameter.answer)} answer = ${call}; ${see(parameter.answer, "answer")} }`
        : `${call};`;
    }
    const report = parameter.how === "out" ? "" : see(parameter.sent, parameter.how === "value" ? name : `(*${name})`);
    return "returned" in parameter ? `${report} *${name} = ${literal(parameter.returned)};` : report;
  }

  const functions = cases.map(({ name, parameters, result, variadicFrom }) => {
    const fixed = parameters.slice(0, variadicFrom).map((parameter, index) => `${declared(parameter)} p${index}`);
    const variable = parameters.flatMap((parameter, index) =>
      index < fixed.length ? [] : [`${declared(parameter)} p${index} = va_arg(list, ${promoted(parameter)});`],
    );
    return [
      `${typeOf(result)} ${name}(${[...fixed, ...(variadicFrom ? ["..."] : [])].join(", ") || "void"}) {`,
      ...(variadicFrom ? [`va_list list; va_start(list, p${variadicFrom - 1});`, ...variable, "va_end(list);"] : []),
      ...parameters.map((parameter, index) => use(parameter, `p${index}`)),
      result ? `return ${literal(result)}; }` : "}",
    ].join("\n");
  });
  return [PRELUDE, ...c.declarations, ...functions].join("\n");
}
