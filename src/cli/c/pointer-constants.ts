// Reads a constant of a pointer type from LLVM's textual IR: a string, or a fixed address such as `(void *)-1`.
import { NO_CONSTANT } from "./select.js";
import { type Constant, integerValue } from "./types.js";

/** What the IR has after `constant` for each constant global, such as `[3 x i8] c"ab\00"`. */
export function constantsIn(ir: string): Map<string, string> {
  const lines = ir.matchAll(
    /^@("[^"]*"|\S+) = [^"\n]*?\bconstant ((?:"[^"]*"|[^"\n])*?)(?:, (?:section|comdat|align|no_sanitize|!).*)?\r?$/gm,
  );
  return new Map(Array.from(lines, ([, name, value]) => [name!, value!]));
}

const ARRAY = /^\[(\d+) x i(8|16|32)\] (.*)/;
/** The names that clang gives to string literals. */
const LITERAL = /^(\.str|"\?\?_C@)/;

function unitsOf(initializer: string, length: number): number[] {
  if (initializer === "zeroinitializer") return new Array<number>(length).fill(0);
  if (!initializer.startsWith('c"'))
    return Array.from(initializer.matchAll(/i\d+ (-?\d+)/g), ([, unit]) => Number(unit));
  return Array.from(initializer.slice(2, -1).matchAll(/\\([0-9A-F]{2})|\\?(.)/g), ([, hex, plain]) =>
    hex ? parseInt(hex, 16) : plain!.charCodeAt(0),
  );
}

function decoded(units: readonly number[], bits: number): string | undefined {
  try {
    if (bits === 8) return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(units));
    return units.map((unit) => String.fromCodePoint(bits === 16 ? unit & 0xffff : unit)).join("");
  } catch {
    return undefined;
  }
}

export type Reading = { readonly value: Constant["value"] } | { readonly reason: string };

/** `isText` says that the type is `const char *`, without which only a literal counts as a string. */
export function readPointer(
  initializer: string,
  globals: ReadonlyMap<string, string>,
  { isText, pointerSize }: { readonly isText: boolean; readonly pointerSize: number },
): Reading {
  const address = / null$/.test(initializer) ? "0" : /inttoptr \(i\d+ (-?\d+) to /.exec(initializer)?.[1];
  const isOffset = /getelementptr.*, i\d+ -?[1-9]/.test(initializer);
  if (address && !isOffset) return { value: integerValue(BigInt(address), pointerSize * 8, false) };

  const target = /@("[^"]*"|[\w.$]+)/.exec(initializer)?.[1] ?? "";
  const [, length, bits, elements] = ARRAY.exec(globals.get(target) ?? "") ?? [];
  const isLiteral = LITERAL.test(target);
  if (!elements || isOffset || !(isLiteral || isText)) return { reason: NO_CONSTANT };
  const units = unitsOf(elements, Number(length));
  // A literal may hold NULs, and an array may have room after its text.
  const end = isLiteral ? units.length - 1 : units.indexOf(0);
  const value = end < 0 ? undefined : decoded(units.slice(0, end), Number(bits));
  return value === undefined ? { reason: "its bytes are no Unicode text that ends in a NUL" } : { value };
}
