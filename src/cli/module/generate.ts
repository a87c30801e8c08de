import { MemoryError } from "maybe-uninit";
import type { Declarations } from "../c/read-headers.js";
import { type Constant, isNamed, isTag, type Named } from "../c/types.js";
import { Failure } from "../failure.js";
import { joined } from "./code.js";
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

  // An enum's constants follow it, and the others come last.
  const unprinted = new Set(constants);
  const printConstants = (some: Iterable<Constant>) =>
    [...some]
      .filter((constant) => unprinted.delete(constant))
      .map((constant) => printConstant(names.get(constant)!, constant));
  const sections = translation.exports.map((entry) =>
    joined([printExport(entry), ...printConstants(entry.source?.kind === "enum" ? entry.source.constants : [])], "\n"),
  );
  if (unprinted.size > 0) sections.push(joined(printConstants(unprinted), "\n"));
  return { text: printModule(target.triple, sections), warnings: [...declarations.warnings, ...translation.warnings] };
}
