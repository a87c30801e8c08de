import { MemoryError } from "maybe-uninit";
import type { Declarations } from "../c/read-headers.js";
import { type Constant, isNamed, isTag, type LeftOut, type Named } from "../c/types.js";
import { Failure } from "../failure.js";
import { block, code, type Code, joined } from "./code.js";
import { type Calls, translateCalls } from "./functions.js";
import { asIdentifier, moduleNames, nameAll, type Names } from "./names.js";
import { type Commented, type NamedConstant, printConstant, printExport, printModule } from "./print.js";
import { printTableType, tableValue } from "./tables.js";
import { type Export, Translation } from "./translate.js";

export interface GeneratedModule {
  readonly text: string;
  readonly warnings: readonly string[];
  readonly leftOut: readonly LeftOut[];
}

/** All that a module has for one target, before it is printed. */
export interface Translated extends Calls {
  readonly triple: string;
  readonly exports: readonly Commented<Export>[];
  readonly constants: readonly NamedConstant[];
  readonly names: Names;
  readonly warnings: readonly string[];
}

function declareAll(translation: Translation, types: readonly Named[]): void {
  for (const type of types) {
    try {
      translation.declare(type);
    } catch (error) {
      if (!(error instanceof MemoryError)) throw error;
      throw new Failure(`${type.name} can have no layout; leave it out with --only (${error.message})`);
    }
  }
}

function printConstants({ exports, constants }: Translated): string[] {
  const enumOfConstant = new Map(
    exports.flatMap(({ name, source }) =>
      source?.kind === "enum" ? source.constants.map((each) => [each.name, name]) : [],
    ),
  );
  const groups = new Map<string | undefined, string[]>();
  for (const entry of constants) {
    const heading = enumOfConstant.get(entry.constant.name);
    if (!groups.has(heading)) groups.set(heading, heading ? [`// The values of ${heading}`] : []);
    groups.get(heading)!.push(printConstant(entry));
  }
  return Array.from(groups.values(), (lines) => lines.join("\n"));
}

function printTables({ tables, repeats, names }: Translated): Code {
  const lines = tables.flatMap((table) => {
    const { name } = table;
    if (table.holds === "resource")
      return [printTableType(table), code`export const ${name}: ${name} = ${tableValue(table)};`];
    // In a function, tsc neither infers from the annotation into each call, nor walks back over the module for each name.
    const builder = names.claim("signatures");
    return [
      printTableType(table),
      ...(table.holds === "function" ? repeats : []),
      code`function ${builder}() ${block([code`return ${tableValue(table)};`])}`,
      code`export const ${name}: ${name} = ${builder}();`,
    ];
  });
  return joined(lines, "\n");
}

const tagsLast = (types: readonly Named[], constants: readonly Constant[]): (Named | Constant)[] => [
  ...types.filter((type) => !isTag(type)),
  ...constants,
  ...types.filter(isTag),
];

/** With `isPortable`, it is one of several that become one module. */
export function translateModule(
  declarations: Declarations,
  reserved: readonly RegExp[],
  isPortable: boolean,
): Translated {
  const { target, constants, functions, commentOf } = declarations;
  const [types, signatureTypes] = [
    [...declarations.reached].filter(isNamed),
    [...declarations.signatureTypes].filter(isNamed),
  ];
  const free = moduleNames([...(functions ? ["functions"] : []), ...(isPortable ? ["forTarget", "BigInt"] : [])]);
  const names = nameAll(
    tagsLast(
      types,
      constants.filter(({ isPointer }) => !isPointer),
    ),
    free,
  );
  const naming = { nameOf: (type: Named) => names.get(type)!, claim: (name: string) => free.claim(asIdentifier(name)) };
  const translation = new Translation(declarations, naming, reserved, isPortable);
  declareAll(translation, types);

  // These are named last, so that a type or a number has one name in a module with them and in one without.
  const later = tagsLast(
    signatureTypes,
    constants.filter(({ isPointer }) => isPointer),
  );
  for (const [thing, name] of nameAll(later, free)) names.set(thing, name);
  declareAll(translation, signatureTypes);
  const callbackTypes = [...declarations.callbackTypes].filter(isNamed);
  for (const [thing, name] of nameAll(tagsLast(callbackTypes, []), free)) names.set(thing, name);
  declareAll(translation, callbackTypes);
  const calls = functions
    ? translateCalls(functions, translation, declarations, free)
    : { tables: [], repeats: [], leftOut: [] };
  return {
    ...calls,
    triple: target.triple,
    exports: translation.exports.map((entry) => ({ ...entry, comment: entry.source && commentOf(entry.source) })),
    constants: constants.map((constant) => ({ name: names.get(constant)!, constant, comment: commentOf(constant) })),
    names: free,
    warnings: [...declarations.warnings, ...translation.warnings],
    leftOut: [...calls.leftOut, ...declarations.leftOut],
  };
}

export function generateModule(declarations: Declarations, reserved: readonly RegExp[]): GeneratedModule {
  const module = translateModule(declarations, reserved, false);
  const { triple, exports, tables, names, warnings, leftOut } = module;
  // For each use of a name, tsc walks back over all the constants above it. So those that use none come last.
  const sections = [
    ...exports.map(printExport),
    ...(tables.length > 0 ? [printTables(module)] : []),
    ...printConstants(module),
  ];
  return { text: printModule(triple, sections, names), warnings, leftOut };
}
