// Chooses the functions to import, and joins what the syntax tree and the metadata say of each.
import { readArrayLengths } from "./array-parameters.js";
import { callbackOf } from "./callbacks.js";
import type { Compile } from "./compiler.js";
import type { Unit } from "./metadata.js";
import type { Preprocessed } from "./preprocessed.js";
import type { Wanted } from "./select.js";
import { type Prototype, readPrototypes } from "./syntax-tree.js";
import type { Target } from "./target.js";
import { type CFunction, type LeftOut, type Location, signatureOf } from "./types.js";

/** A name that C code can call. */
export interface Callable {
  readonly name: string;
  /** The declared function, which is another after `#define gzopen gzopen64`. */
  readonly declared: string;
  readonly location: Location;
}

/** What a name stands for once the macros that only rename it are expanded. */
function renamed(name: string, { macros }: Preprocessed): string {
  const seen = new Set([name]);
  for (const word of seen) {
    const macro = macros.get(word);
    if (macro && !macro.takesArguments) seen.add(macro.body);
  }
  return [...seen].at(-1)!;
}

/** The wanted functions, and the wanted macros that are other names for functions. */
export function callablesIn(
  preprocessed: Preprocessed,
  wanted: Wanted,
  isFunction: (name: string) => boolean,
): Callable[] {
  const { symbols, macros } = preprocessed;
  const names = new Set([
    ...[...symbols].filter(([name, { isOwn }]) => isFunction(name) && wanted(name, isOwn)).map(([name]) => name),
    ...[...macros]
      .filter(([name, { origin }]) => origin !== "compiler" && wanted(name, origin === "named header"))
      .map(([name]) => name),
  ]);
  return [...names].flatMap((name) => {
    const declared = [renamed(name, preprocessed), name].find((each) => symbols.has(each) && isFunction(each));
    return declared ? [{ name, declared, location: symbols.get(declared)!.location }] : [];
  });
}

export interface FunctionReader {
  /** Source that puts each function's type in the metadata. */
  readonly probes: string;
  read(unit: Unit): { functions: CFunction[]; leftOut: LeftOut[]; named?: Map<string, CFunction | string> };
}

export async function prepareFunctions(
  compile: Compile,
  preprocessed: Preprocessed,
  wanted: Wanted,
  namedInNotes: readonly string[],
  { labelPrefix }: Target,
): Promise<FunctionReader> {
  const prototypes = await readPrototypes(compile);
  // The syntax tree has the last word on which functions there are.
  const symbols = new Map(preprocessed.symbols);
  for (const name of prototypes.keys()) {
    const symbol = symbols.get(name) ?? preprocessed.firstUseOf(name);
    if (symbol) symbols.set(name, symbol);
  }
  const callablesFor = (test: Wanted) =>
    callablesIn({ ...preprocessed, symbols }, test, (name) => prototypes.has(name));
  const [callables, named] = [callablesFor(wanted), callablesFor((name) => namedInNotes.includes(name))];
  const probed = [...new Set([...callables, ...named].map(({ declared }) => declared))].filter(
    (name) => !prototypes.get(name)!.obstacle,
  );
  const lengths = await readArrayLengths(compile, probed, prototypes);
  const indices = new Map(probed.map((name, index) => [name, index]));

  function functionOf({ name, declared, location }: Callable, prototype: Prototype, unit: Unit): CFunction | string {
    if (prototype.obstacle) return prototype.obstacle;
    const index = indices.get(declared)!;
    const signature = signatureOf(unit.variables.get(`__function_${index}`)!)!;
    if (signature.obstacle) return signature.obstacle;
    const { label, parameterNames, isDeprecated, isInline } = prototype;
    return {
      name,
      declaration: { name: declared, location },
      // A loader adds the prefix by itself.
      symbol: label?.startsWith(labelPrefix) ? label.slice(labelPrefix.length) : (label ?? declared),
      isDeprecated,
      isInline,
      result: { name: undefined, type: signature.result },
      parameters: signature.parameters.map((type, at) => ({
        name: parameterNames[at],
        type,
        length: lengths[index]![at],
        callback: callbackOf(type),
      })),
    };
  }

  return {
    probes: probed.map((name, index) => `#undef ${name}\n__typeof__(${name}) *__function_${index};\n`).join(""),
    read(unit) {
      const [functions, leftOut]: [CFunction[], LeftOut[]] = [[], []];
      for (const callable of callables) {
        const read = functionOf(callable, prototypes.get(callable.declared)!, unit);
        if (typeof read === "string") leftOut.push({ kind: "function", name: callable.name, reason: read });
        else functions.push(read);
      }
      const readNamed = named.map(
        (each) => [each.name, functionOf(each, prototypes.get(each.declared)!, unit)] as const,
      );
      return { functions, leftOut, named: new Map(readNamed) };
    },
  };
}
