// A signature as koffi is given it.
import type { Koffi } from "../../../types/ffi/library.js";
import { MemoryError } from "../../internals.js";
import { cannotPass, type MachineSignature, type MachineType, type Raw } from "../machine.js";
import { arrangeCall, type Part, requireRegisters } from "./arm64.js";
import { type Carrier, carrierOf, KOFFI_WORDS } from "./by-value.js";
import { type Members, passingOf } from "./conventions.js";
import { thisMachine } from "./process.js";

/** koffi takes no more values in a call, and beyond that it may crash. */
export const MAX_VALUES = 64;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const hasOnlyNumbers = ({ parameters, result }: MachineSignature): boolean =>
  [result, ...parameters].every((type) => typeof type !== "object");

function requireRoom(fixed: number, variable: number, path: string): void {
  const values = fixed + 2 * variable;
  if (values <= MAX_VALUES) return;
  const doubled = variable ? ", since a variable one counts twice" : "";
  const detail = `koffi passes at most ${MAX_VALUES} parameters, and this has ${values}${doubled}`;
  throw new MemoryError("invalid-layout", detail, path);
}

function membersOf(type: MachineType | undefined, path: string): Members {
  if (typeof type !== "object") return undefined;
  const passing = passingOf(type, thisMachine());
  if ("refused" in passing) throw cannotPass(passing.refused, path);
  return passing.members;
}

const carrying = (koffi: Koffi, type: MachineType | undefined, members: Members): Carrier =>
  typeof type === "object"
    ? carrierOf(koffi, type, members)
    : { type: type ? KOFFI_WORDS[type] : "void", pack: (raw = 0) => raw, unpack: (value) => value as Raw };

const carryingResult = (koffi: Koffi, { result }: MachineSignature, path: string): Carrier =>
  carrying(koffi, result, membersOf(result, `${path}.return`));

const partsOf = ({ parameters }: MachineSignature, path: string): Part[] =>
  parameters.map((type, index) => ({ type, members: membersOf(type, `${path}.${index}`), index }));

export interface CarriedCall {
  readonly result: Carrier;
  /** The parameters to declare. They need not match those of the signature one for one. */
  readonly types: unknown[];
  /** Makes koffi's arguments. It is absent where they and the result are the machine's own values. */
  readonly pack: ((raws: readonly Raw[]) => unknown[]) | undefined;
}

export function carryingCall(koffi: Koffi, signature: MachineSignature, path: string): CarriedCall {
  const { variadicFrom = Infinity } = signature;
  const { arch, platform } = thisMachine();
  const result = carryingResult(koffi, signature, path);
  const declared = partsOf(signature, path);
  const parts = arch === "arm64" ? arrangeCall(declared, variadicFrom, platform, path) : declared;
  const carried = parts.map(({ type, members, index, cut }) => ({ ...carrying(koffi, type, members), index, cut }));
  const fixed = carried.filter(({ index }) => index < variadicFrom).map(({ type }) => type);
  requireRoom(fixed.length, parts.length - fixed.length, path);
  const isVariadic = variadicFrom < Infinity;
  if (hasOnlyNumbers(signature) && !isVariadic) return { result, types: fixed, pack: undefined };
  return {
    result,
    types: isVariadic ? [...fixed, "..."] : fixed,
    pack: (raws) =>
      carried.flatMap(({ type, pack, index, cut }) => {
        const value = pack(cut ? cut(raws[index]!) : raws[index]);
        // koffi takes each variable argument after its type.
        return index < variadicFrom ? [value] : [type, value];
      }),
  };
}

/** How koffi carries the result of a callback, and each parameter. */
export function carryingCallback(koffi: Koffi, signature: MachineSignature, path: string): [Carrier, Carrier[]] {
  const result = carryingResult(koffi, signature, path);
  const parts = partsOf(signature, path);
  requireRoom(parts.length, 0, path);
  if (thisMachine().arch === "arm64") requireRegisters(parts, path);
  return [result, parts.map(({ type, members }) => carrying(koffi, type, members))];
}
