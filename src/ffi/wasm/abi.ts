// The C ABI of wasm32. A struct of one scalar travels as that scalar. Any other is passed as the address of a copy, and is
// returned through an address that comes first. Variable arguments lie in a buffer, whose address comes last.
import type { LibraryMemory, NumberType, Temporary } from "../../internals.js";
import { runningFrame } from "../running.js";
import {
  type Aggregate,
  cannotPass,
  getWord,
  type Leaf,
  type MachineSignature,
  type MachineType,
  putWord,
  type Raw,
  type RawFunction,
  viewOf,
  widthOf,
} from "../machine.js";
import type { Frame } from "../frame.js";
import type { FunctionType, ValueType } from "./modules.js";

/** The one member that fills a struct, if it has one. */
function loneLeafOf({ size, leaves = [] }: Aggregate): Leaf | undefined {
  return leaves.length === 1 && leaves[0]!.size === size ? leaves[0] : undefined;
}

/** What a struct is, if it cannot be passed by value. The command asks this too. */
export function wasmRefusalOf(type: Aggregate): string | undefined {
  const only = loneLeafOf(type);
  const isRefused = only && (!only.word || widthOf(only.word) !== type.size);
  return isRefused ? "a struct of one f16, 128-bit integer or aligned blob" : undefined;
}

/** The number that a type travels as, or `undefined` if it travels in memory. */
function directWord(type: MachineType, path: string): NumberType | undefined {
  if (typeof type === "string") return type;
  const refused = wasmRefusalOf(type);
  if (refused) throw cannotPass(refused, path);
  return loneLeafOf(type)?.word;
}

const valueTypeOf = (word: NumberType = "Uint32"): ValueType =>
  word === "Float32" ? "f32" : word === "Float64" ? "f64" : widthOf(word) === 8 ? "i64" : "i32";

interface Passed {
  readonly type: MachineType;
  readonly word: NumberType | undefined;
}

/** A signature, with how each of its types travels. */
export interface WasmSignature {
  readonly type: FunctionType;
  readonly fixed: readonly Passed[];
  readonly variable: readonly Passed[] | undefined;
  readonly result: Passed | undefined;
  /** Whether the host's values are the function's own, with nothing to convert. */
  readonly isDirect: boolean;
}

export function wasmSignatureOf(
  { parameters, result: returned, variadicFrom }: MachineSignature,
  path: string,
): WasmSignature {
  const all = parameters.map((type, index) => ({ type, word: directWord(type, `${path}.${index}`) }));
  const result = returned && { type: returned, word: directWord(returned, `${path}.return`) };
  const fixed = all.slice(0, variadicFrom);
  const variable = variadicFrom ? all.slice(variadicFrom) : undefined;
  const words = [
    ...(result && !result.word ? [undefined] : []),
    ...fixed.map(({ word }) => word),
    ...(variable ? [undefined] : []),
  ];
  return {
    type: { parameters: words.map((word) => valueTypeOf(word)), result: result?.word && valueTypeOf(result.word) },
    fixed,
    variable,
    result,
    isDirect: !variable && [returned, ...parameters].every((type) => typeof type !== "object"),
  };
}

const sizeOf = ({ type }: Passed): number => (typeof type === "string" ? widthOf(type) : type.size);

const toWord = ({ type, word }: Passed, raw: Raw): Raw =>
  typeof type === "string" ? raw : getWord(word!, viewOf(raw as Uint8Array), 0);

function fromWord({ type, word }: Passed, raw: Raw): Raw {
  if (typeof type === "string") return raw;
  const bytes = new Uint8Array(type.size);
  putWord(word!, viewOf(bytes), 0, raw);
  return bytes;
}

const bytesAt = (memory: LibraryMemory, address: Raw, passed: Passed): Uint8Array =>
  memory.backend.bytesAt((address as number) >>> 0, sizeOf(passed));

/** Whether a function has returned a promise. Nothing else that it returns is an object, which is quicker to ask. */
export const isAsleep = (returned: unknown): returned is Promise<Raw | undefined> =>
  typeof returned === "object" && returned !== null && "then" in returned;

/** A call that has been made. */
interface Entered {
  readonly returned: unknown;
  /** The host's value, from what the function returned in the end. */
  readonly resultOf: (returned: Raw | undefined) => Raw | undefined;
}

/** Gives what enters a function. What it passes in memory are temporaries of the frame. */
export function entering(
  { fixed, variable, result }: WasmSignature,
  target: RawFunction,
): (raws: Raw[], frame: Frame) => Entered {
  let end = 0;
  const slots = (variable ?? []).map(({ word = "Uint32" }) => {
    const size = Math.max(widthOf(word), 4);
    return { word, offset: (end = Math.ceil(end / size) * size + size) - size };
  });

  return (raws, frame) => {
    const roomFor = ({ type }: Passed): Temporary =>
      frame.allocate((type as Aggregate).size, (type as Aggregate).align);
    const args = [...fixed, ...(variable ?? [])].map((passed, index): Raw => {
      if (passed.word) return toWord(passed, raws[index]!);
      const copy = roomFor(passed);
      copy.bytes().set(raws[index] as Uint8Array);
      return copy.address;
    });
    if (variable) {
      const { view, start, address } = frame.allocate(end || 1, 8).clear();
      args
        .splice(fixed.length)
        .forEach((raw, index) => putWord(slots[index]!.word, view, start + slots[index]!.offset, raw));
      args.push(address);
    }
    if (!result || result.word)
      return { returned: target(...args), resultOf: (raw) => result && fromWord(result, raw!) };
    const room = roomFor(result).clear();
    return { returned: target(room.address, ...args), resultOf: () => room.bytes().slice() };
  };
}

/** Calls a function whose signature is not direct. */
export function calling(signature: WasmSignature, target: RawFunction): RawFunction {
  const enter = entering(signature, target);
  return (...raws) => {
    const { returned, resultOf } = enter(raws, runningFrame());
    return resultOf(returned as Raw | undefined);
  };
}

/** The function that the module calls, for one that takes and gives the host's values. */
export function answering(
  { fixed, result, type, isDirect }: WasmSignature,
  run: RawFunction,
  memoryOf: () => LibraryMemory,
): RawFunction {
  const zero = type.result === "i64" ? 0n : 0;
  if (isDirect) return (...args) => run(...args) ?? zero;
  return (...args) => {
    const room = result && !result.word ? args.shift() : undefined;
    const raw = run(
      ...fixed.map((passed, index) =>
        passed.word ? fromWord(passed, args[index]!) : bytesAt(memoryOf(), args[index]!, passed).slice(),
      ),
    );
    if (room === undefined) return raw === undefined ? zero : toWord(result!, raw);
    bytesAt(memoryOf(), room, result!)
      .fill(0)
      .set((raw as Uint8Array | undefined) ?? []);
    return undefined;
  };
}
