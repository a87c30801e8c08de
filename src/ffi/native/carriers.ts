import type { Koffi } from "../../../types/ffi/library.js";
import { MemoryError } from "../../internals.js";
import type { MachineSignature, MachineType, Raw } from "../machine.js";
import { type Carrier, carrierOf, KOFFI_WORDS } from "./by-value.js";

/** koffi takes no more values in a call, and beyond that it may crash. */
const MAX_VALUES = 64;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const hasOnlyNumbers = ({ parameters, result }: MachineSignature): boolean =>
  [result, ...parameters].every((type) => typeof type !== "object");

/** How koffi carries the result, and each parameter. */
export function carriersOf(koffi: Koffi, signature: MachineSignature, path: string): [Carrier, Carrier[]] {
  const { parameters, result, variadicFrom = parameters.length } = signature;
  const values = 2 * parameters.length - variadicFrom;
  if (values > MAX_VALUES) {
    const doubled = values > parameters.length ? ", since a variable one counts twice" : "";
    throw new MemoryError(
      "invalid-layout",
      `koffi passes at most ${MAX_VALUES} parameters, and this has ${values}${doubled}`,
      path,
    );
  }
  const carrying = (type: MachineType | undefined, path: string): Carrier =>
    typeof type === "object"
      ? carrierOf(koffi, type, path)
      : { type: type ? KOFFI_WORDS[type] : "void", pack: (raw = 0) => raw, unpack: (value) => value as Raw };
  return [carrying(result, `${path}.return`), parameters.map((type, index) => carrying(type, `${path}.${index}`))];
}
