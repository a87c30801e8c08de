// A function pointer that is made before its signature is known. It takes all the registers that arguments come in, and
// picks those that the signature uses.
import type { NumberType } from "../../internals.js";
import { type MachineSignature, type MachineType, type Raw, type RawFunction, widthOf } from "../machine.js";
import { isWindows, thisMachine } from "./process.js";

const INTEGERS = 8;
const DOUBLES = 8;

const isInteger = (type: MachineType | undefined): type is NumberType => typeof type === "string" && /int/i.test(type);

/** A 32-bit machine has slots of that width, and gives a wider integer two. */
const slot = (): NumberType => (["ia32", "arm"].includes(thisMachine().arch) ? "Uint32" : "BigUint64");

/** Elsewhere a double may take the place of an integer, as on Windows, so that no one signature takes both kinds. */
const doubles = (): number => (["x64", "arm64"].includes(thisMachine().arch) && !isWindows() ? DOUBLES : 0);

export const allRegisters = (result: "BigUint64" | "Float64"): MachineSignature => ({
  parameters: [...new Array<MachineType>(INTEGERS).fill(slot()), ...new Array<MachineType>(doubles()).fill("Float64")],
  result,
  variadicFrom: undefined,
});

/** The result that a pointer of all registers must have to stand for a signature, if one can. */
export function registerResultFor({ parameters, result }: MachineSignature): "BigUint64" | "Float64" | undefined {
  const integers = parameters.filter((type) => isInteger(type) && widthOf(type) <= widthOf(slot())).length;
  const floats = parameters.filter((type) => type === "Float64").length;
  if (integers > INTEGERS || floats > doubles() || integers + floats < parameters.length) return undefined;
  return result === "Float64" ? result : result === undefined || isInteger(result) ? "BigUint64" : undefined;
}

/** The upper bits of a register may hold anything. */
function narrowed(word: NumberType, raw: Raw): Raw {
  const value = BigInt[word.includes("Uint") ? "asUintN" : "asIntN"](widthOf(word) * 8, BigInt(raw as number | bigint));
  return widthOf(word) === 8 ? value : Number(value);
}

export const pickingRegisters =
  ({ parameters, result }: MachineSignature, run: RawFunction): RawFunction =>
  (...registers) => {
    let [integer, double] = [0, INTEGERS];
    const raw = run(
      ...parameters.map((type) => (isInteger(type) ? narrowed(type, registers[integer++]!) : registers[double++]!)),
    );
    return raw !== undefined && isInteger(result) ? BigInt.asUintN(64, BigInt(raw as number | bigint)) : raw;
  };
