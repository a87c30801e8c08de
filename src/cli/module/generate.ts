import { MemoryError } from "maybe-uninit";
import type { Declarations } from "../c/read-headers.js";
import { type Constant, isNamed, isTag, type Named } from "../c/types.js";
import { Failure } from "../failure.js";
import { asIdentifier, moduleNames, nameAll } from "./names.js";
import { printConstant, printExport, printModule } from "./print.js";
import { Translation } from "./translate.js";

export interface GeneratedModule {
  readonly text: string;
  readonly warnings: readonly string[];
}

export function generateModule(declarations: Declarations, reserved: readonly RegExp[]): GeneratedModule {
  const { target, reached, constants } = declarations;
  const types = [...reached].filter(isNamed);
  const free = moduleNames();
  const names = nameAll<Named | Constant>(
    [...types.filter((type) => !isTag(type)), ...constants, ...types.filter(isTag)],
    free,
  );

  const naming = { nameOf: (type: Named) => names.get(type)!, claim: (name: string) => free.claim(asIdentifier(name)) };
  const translation = new Translation(declarations, naming, reserved);
  for (const type of types) {
    try {
      translation.declare(type);
    } catch (error) {
      if (!(error instanceof MemoryError)) throw error;
      throw new Failure(`${type.name} can have no layout; leave it out with --only (${error.message})`);
    }
  }

  const enums = types.filter((type) => type.kind === "enum");
  const enumOfConstant = new Map(enums.flatMap((type) => type.constants.map(({ name }) => [name, names.get(type)])));
  const groups = new Map<string | undefined, string[]>();
  for (const constant of constants) {
    const heading = enumOfConstant.get(constant.name);
    if (!groups.has(heading)) groups.set(heading, heading ? [`// The values of ${heading}`] : []);
    groups.get(heading)!.push(printConstant(names.get(constant)!, constant));
  }
  // For each use of a name, tsc walks back over all the constants above it. So those that use none come last.
  const sections = [
    ...translation.exports.map(printExport),
    ...Array.from(groups.values(), (lines) => lines.join("\n")),
  ];
  return { text: printModule(target.triple, sections), warnings: [...declarations.warnings, ...translation.warnings] };
}
