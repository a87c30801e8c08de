// What the command tells the user about the names that it did not import.
import type { ImportOptions } from "./arguments.js";
import type { Neighbours } from "./c/neighbours.js";
import type { Declarations } from "./c/read-headers.js";
import { isNamed, isRecord, type LeftOut, namedMembers } from "./c/types.js";
import { Failure } from "./failure.js";

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A pattern that matches nothing is most likely mistyped. If that leaves nothing to import, it is a failure. */
export function patternWarnings(
  { reached, signatureTypes, constants, functions }: Declarations,
  leftOut: readonly LeftOut[],
  { only, reserved }: Pick<ImportOptions, "only" | "reserved">,
): string[] {
  const types = [...reached, ...signatureTypes];
  const refused = new Set(leftOut.map(({ name }) => name));
  const imported = functions?.filter(({ name }) => !refused.has(name)) ?? [];
  const names = [...types.filter(isNamed), ...constants, ...imported].map(({ name }) => name);
  const idle = only
    .filter((regex) => !names.some((name) => regex.test(name)))
    .map((regex) => {
      const near = leftOut.find(({ name }) => regex.test(name));
      return `--only ${regex.source} matches nothing${near ? ` that is imported (${near.name}: ${near.reason})` : ""}`;
    });
  if (only.length > 0 && names.length === 0)
    throw new Failure([`--only matches no type, no constant and no function`, ...idle].join("\n  "));

  const fields = types.filter(isRecord).flatMap(({ members }) => namedMembers(members));
  const hasFunctions = !!functions?.length || leftOut.some(({ kind }) => kind === "function");
  const lack = names.length === 0 && !hasFunctions ? "nothing to import" : functions && !hasFunctions && "no function";
  return [
    ...idle,
    ...reserved
      .filter((regex) => !fields.some(({ name }) => regex.test(name!)))
      .map((regex) => `--reserved ${regex.source} matches no field`),
    ...(lack && only.length === 0
      ? [`the headers themselves declare ${lack}; --only also searches those that they include`]
      : []),
  ];
}

/** One line that counts what was left out, or with `isListed` a line for each. */
export function leftOutLines(leftOut: readonly LeftOut[], isListed: boolean): string[] {
  if (isListed) return leftOut.map(({ kind, name, reason }) => `left out: the ${kind} ${name}: ${reason}`);
  const counts = ["function", "type", "callback", "resource", "constant", "macro", "variable"].flatMap((noun) => {
    const { length } = leftOut.filter(({ kind }) => kind === noun);
    return length > 0 ? counted(length, noun) : [];
  });
  return counts.length > 0 ? [`left out: ${counts.join(", ")}; --list-left-out gives the reasons`] : [];
}

export function neighbourLines(neighbours: Neighbours | undefined): string[] {
  const { functions = 0, types = 0, macros = 0 } = neighbours ?? {};
  const counts = Object.entries({ function: functions, type: types, macro: macros })
    .filter(([, count]) => count > 0)
    .map(([noun, count]) => counted(count, noun));
  return counts.length > 0
    ? [`not imported: ${counts.join(", ")} from included headers in the same folder; --with-folder takes them`]
    : [];
}
