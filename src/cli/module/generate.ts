import { MemoryError } from "maybe-uninit";
import type { Declarations } from "../c/read-headers.js";
import { type Constant, isNamed, isTag, type LeftOut, type Named } from "../c/types.js";
import { Failure } from "../failure.js";
import { printFunctions } from "./functions.js";
import { asIdentifier, moduleNames, nameAll } from "./names.js";
import { printConstant, printExport, printModule } from "./print.js";
import { Translation } from "./translate.js";

export interface GeneratedModule {
  readonly text: string;
  readonly warnings: readonly string[];
  readonly leftOut: readonly LeftOut[];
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

function printConstants(
  { constants, commentOf }: Declarations,
  types: readonly Named[],
  names: ReadonlyMap<object, string>,
): string[] {
  const enums = types.filter((type) => type.kind === "enum");
  const enumOfConstant = new Map(enums.flatMap((type) => type.constants.map(({ name }) => [name, names.get(type)])));
  const groups = new Map<string | undefined, string[]>();
  for (const constant of constants) {
    const heading = enumOfConstant.get(constant.name);
    if (!groups.has(heading)) groups.set(heading, heading ? [`// The values of ${heading}`] : []);
    groups.get(heading)!.push(printConstant(names.get(constant)!, constant, commentOf(constant)));
  }
  return Array.from(groups.values(), (lines) => lines.join("\n"));
}

const tagsLast = (types: readonly Named[], constants: readonly Constant[]): (Named | Constant)[] => [
  ...types.filter((type) => !isTag(type)),
  ...constants,
  ...types.filter(isTag),
];

export function generateModule(declarations: Declarations, reserved: readonly RegExp[]): GeneratedModule {
  const { target, constants, functions, commentOf } = declarations;
  const [types, signatureTypes] = [
    [...declarations.reached].filter(isNamed),
    [...declarations.signatureTypes].filter(isNamed),
  ];
  const free = moduleNames(functions ? ["functions"] : []);
  const names = nameAll(
    tagsLast(
      types,
      constants.filter(({ isPointer }) => !isPointer),
    ),
    free,
  );
  const naming = { nameOf: (type: Named) => names.get(type)!, claim: (name: string) => free.claim(asIdentifier(name)) };
  const translation = new Translation(declarations, naming, reserved);
  declareAll(translation, types);

  // These are named last, so that a type or a number has one name in a module with them and in one without.
  const later = tagsLast(
    signatureTypes,
    constants.filter(({ isPointer }) => isPointer),
  );
  for (const [thing, name] of nameAll(later, free)) names.set(thing, name);
  declareAll(translation, signatureTypes);
  const calls = functions && printFunctions(functions, translation, declarations, free);

  // For each use of a name, tsc walks back over all the constants above it. So those that use none come last.
  const sections = [
    ...translation.exports.map((entry) => printExport(entry, entry.source && commentOf(entry.source))),
    ...(calls ? [calls.source] : []),
    ...printConstants(declarations, [...types, ...signatureTypes], names),
  ];
  return {
    text: printModule(target.triple, sections, free),
    warnings: [...declarations.warnings, ...translation.warnings],
    leftOut: [...(calls?.leftOut ?? []), ...declarations.leftOut],
  };
}
