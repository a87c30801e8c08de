// What the translations of one header for several targets have in common.
import type { Constant, LeftOut } from "../c/types.js";
import type { Code } from "../module/code.js";
import type { Translated } from "../module/generate.js";
import { rowId } from "../module/tables.js";
import { commonType, referencesIn, type Replacements } from "./common-type.js";

export interface Common {
  /** The type of each declaration that the module has, by its name or its `rowId`. */
  readonly types: ReadonlyMap<string, Code>;
  readonly changes: Replacements;
  /** The values of each constant, in the order of the targets. All are of one type. */
  readonly constants: ReadonlyMap<string, readonly Constant["value"][]>;
  readonly leftOut: readonly LeftOut[];
}

type Named = Omit<LeftOut, "reason">;

/** Everything of one target that has a type, by its id. */
const typedIn = ({ exports, tables }: Translated): Map<string, Named & { readonly type: Code }> =>
  new Map<string, Named & { readonly type: Code }>([
    ...exports.flatMap(({ name, form }) => (form ? [[name, { kind: "type", name, type: form.type! }] as const] : [])),
    ...tables.flatMap(({ name, holds, rows }) =>
      rows.map(({ key, type }) => [rowId(name, key), { kind: holds, name: key, type }] as const),
    ),
  ]);

/** An integer that is a `bigint` on one target is one on all, as the layouts of its type read. */
function commonValues(constants: readonly Constant[]): Constant["value"][] | undefined {
  const values = constants.map(({ value }) => value);
  if (values.every((value) => typeof value === typeof values[0])) return values;
  const areIntegers = constants.every(({ value, isReal }) => typeof value !== "string" && !isReal);
  return areIntegers ? values.map(BigInt) : undefined;
}

export function commonTo(modules: readonly Translated[]): Common {
  const triples = modules.map(({ triple }) => triple);
  const leftOut = new Map<string, LeftOut>();
  function leaveOut({ kind, name }: Named, reason: string): void {
    const key = `${kind === "macro" || kind === "variable" ? "constant" : kind} ${name}`;
    if (!leftOut.has(key)) leftOut.set(key, { kind, name, reason });
  }

  // A target's own reason says more than that it lacks the name.
  const own = modules.map((module) => new Map(module.leftOut.map(({ name, reason }) => [name, reason])));
  for (const module of modules)
    for (const entry of module.leftOut) {
      const where = triples.filter((_, index) => own[index]!.get(entry.name) === entry.reason);
      leaveOut(entry, where.length === triples.length ? entry.reason : `${entry.reason}, on ${where.join(", ")}`);
    }

  /** Each id that all the targets have, with what each has under it. */
  function* inAll<T extends Named>(maps: readonly ReadonlyMap<string, T>[]): Generator<[string, T[]]> {
    for (const id of new Set(maps.flatMap((map) => [...map.keys()]))) {
      const found = maps.flatMap((map) => map.get(id) ?? []);
      if (found.length === maps.length) yield [id, found];
      else leaveOut(found[0]!, `it is not declared on ${triples.filter((_, at) => !maps[at]!.has(id)).join(", ")}`);
    }
  }

  const changes: Replacements = new Map();
  const types = new Map<string, Code>();
  const typed = modules.map(typedIn);
  for (const [id, found] of inAll(typed)) {
    const all = found.map(({ type }) => type);
    const type = commonType(all, changes);
    if (type) types.set(id, type);
    else {
      const other = all.findIndex((each) => !commonType([all[0]!, each], new Map()));
      const what = found[0]!.kind === "type" ? "its members differ" : "its types differ";
      leaveOut(found[0]!, `${what} between ${triples[0]} and ${triples.at(other)}`);
    }
  }

  const users = new Map<string, string[]>();
  for (const [id, type] of types)
    for (const used of referencesIn(type)) (users.get(used) ?? users.set(used, []).get(used)!).push(id);
  const lost = [...users.keys()].filter((id) => !types.has(id));
  for (const used of lost)
    for (const id of users.get(used) ?? []) {
      if (!types.delete(id)) continue;
      leaveOut(typed[0]!.get(id)!, `it uses ${used}, which is left out`);
      lost.push(id);
    }

  const constants = new Map<string, Constant["value"][]>();
  const valued = modules.map(
    (module) =>
      new Map(module.constants.map(({ name, constant }) => [name, { kind: "constant", name, constant } as const])),
  );
  for (const [name, found] of inAll(valued)) {
    const values = commonValues(found.map(({ constant }) => constant));
    if (values) constants.set(name, values);
    else leaveOut(found[0]!, "its type differs among the targets");
  }
  return { types, changes, constants, leftOut: [...leftOut.values()] };
}
