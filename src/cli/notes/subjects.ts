// All that a note can be about, under each key that names it.
import { typedefsOf } from "../c/callbacks.js";
import {
  type Call,
  type CFunction,
  type CRecord,
  type CType,
  isNamed,
  isRecord,
  type Member,
  type Parameter,
  type Resource,
  type Typedef,
  withoutTypedefs,
} from "../c/types.js";
import { type Identity, identityOf } from "./objects.js";

interface Keyed {
  readonly keys: string[];
  /** Further keys, which no pattern matches: those of a callback's parameter under the name of its typedef. */
  readonly aliases?: string[];
}

export type Subject = Keyed &
  (
    | { readonly kind: "field"; readonly target: Member; readonly holder: CRecord; readonly outermost: CRecord }
    | { readonly kind: "parameter"; readonly target: Parameter; readonly holder: Call }
    /** What C gives to JavaScript: a result, or a parameter of a callback. */
    | { readonly kind: "result"; readonly target: Parameter; readonly holder: Call }
    | { readonly kind: "function"; readonly target: CFunction }
    | { readonly kind: "type"; readonly target: Resource }
  );

const under = (prefixes: readonly string[], ...names: (string | number | undefined)[]): string[] =>
  prefixes.flatMap((prefix) => names.flatMap((name) => (name === undefined ? [] : `${prefix}.${name}`)));

function withoutArrays(type: CType): CType {
  const actual = withoutTypedefs(type);
  return actual.kind === "array" ? withoutArrays(actual.element) : actual;
}

function fieldSubjects(types: readonly CType[]): Subject[] {
  const subjects = new Map<Member, Subject>();

  function enter(holder: CRecord, outermost: CRecord, prefixes: readonly string[]): void {
    for (const member of holder.members) {
      const inner = withoutArrays(member.type);
      if (member.name === undefined) {
        if (isRecord(inner)) enter(inner, outermost, prefixes);
        continue;
      }
      if (!subjects.has(member)) subjects.set(member, { kind: "field", keys: [], target: member, holder, outermost });
      const keys = under(prefixes, member.name);
      subjects.get(member)!.keys.push(...keys);
      // A record without a name goes by that of its field.
      if (isRecord(inner) && inner.name === undefined) enter(inner, inner, keys);
    }
  }

  for (const type of types.filter(isNamed)) {
    const record = withoutTypedefs(type);
    if (isRecord(record)) enter(record, record, [...new Set([type.name, record.tag ?? type.name])]);
  }
  return [...subjects.values()];
}

/** A struct is one subject with its typedefs, and with those of a pointer to it. */
function typeSubjects(types: readonly CType[]): Subject[] {
  const subjects = new Map<Identity, Subject>();
  for (const type of types) {
    const keys = ["name" in type && type.name, "tag" in type && type.tag].filter((key) => typeof key === "string");
    const identity = identityOf(type) ?? type;
    if (keys.length === 0) continue;
    if (!subjects.has(identity)) subjects.set(identity, { kind: "type", keys: [], target: { name: keys[0]!, type } });
    subjects.get(identity)!.keys.push(...keys);
  }
  return [...subjects.values()];
}

function callbackSubjects(holder: Call | undefined, type: CType, prefixes: readonly string[]): Subject[] {
  if (!holder) return [];
  const typedefs = typedefsOf(type).map(({ name }) => name);
  return holder.parameters.map((target, index) => ({
    kind: "result",
    keys: under(prefixes, index),
    aliases: under(typedefs, index),
    target,
    holder,
  }));
}

function functionSubjects(holder: CFunction): Subject[] {
  const names = [holder.name];
  return [
    { kind: "function", keys: names, target: holder },
    { kind: "result", keys: under(names, "return"), target: holder.result, holder },
    ...holder.parameters.flatMap((target, index): Subject[] => {
      const keys = under(names, target.name, index);
      return [{ kind: "parameter", keys, target, holder }, ...callbackSubjects(target.callback, target.type, keys)];
    }),
  ];
}

export const subjectsIn = (
  types: readonly CType[],
  functions: readonly CFunction[],
  callbacks: ReadonlyMap<Typedef, Call>,
): Subject[] => [
  ...fieldSubjects(types),
  ...functions.flatMap(functionSubjects),
  ...[...callbacks].flatMap(([typedef, call]) => callbackSubjects(call, typedef, [])),
  ...typeSubjects(types),
];
