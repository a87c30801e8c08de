// koffi places a struct that is passed by value by a type of its own, so each gets a stand-in: a koffi struct
// that the ABI treats the same, and that carries its bytes unchanged.
import type { Koffi } from "../../../types/ffi/library.js";
import type { NumberType } from "../../internals.js";
import { type Aggregate, getWord, putWord, type Raw, viewOf, widthOf } from "../machine.js";
import type { Members } from "./conventions.js";

export const KOFFI_WORDS: Readonly<Record<NumberType, string>> = {
  Int8: "int8_t",
  Uint8: "uint8_t",
  Int16: "int16_t",
  Uint16: "uint16_t",
  Int32: "int32_t",
  Uint32: "uint32_t",
  BigInt64: "int64_t",
  BigUint64: "uint64_t",
  Float32: "float",
  Float64: "double",
};

/** A machine type as koffi knows it. */
export interface Carrier {
  readonly type: unknown;
  /** `undefined` stands for zero. */
  readonly pack: (raw: Raw | undefined) => unknown;
  readonly unpack: (value: unknown) => Raw;
}

export function carrierOf(koffi: Koffi, { size, align }: Aggregate, words: Members): Carrier {
  if (!words) {
    return {
      type: koffi.struct({ bytes: [align, koffi.array("uint8_t", size, "Typed")] }),
      pack: (bytes = new Uint8Array(size)) => ({ bytes }),
      unpack: (value) => (value as { bytes: Uint8Array }).bytes,
    };
  }
  let end = 0;
  const members = words.map((word, index) => ({
    key: `m${index}`,
    word,
    offset: (end += widthOf(word)) - widthOf(word),
  }));
  const types = Object.fromEntries(members.map(({ key, word }) => [key, KOFFI_WORDS[word]]));
  // The stand-in may be longer, up to the end of its last register.
  const bytes = new Uint8Array(end);
  const view = viewOf(bytes);
  return {
    type: koffi.struct(types),
    pack(raw) {
      bytes.fill(0).set((raw as Uint8Array | undefined) ?? []);
      return Object.fromEntries(members.map(({ key, word, offset }) => [key, getWord(word, view, offset)]));
    },
    unpack(value) {
      for (const { key, word, offset } of members) putWord(word, view, offset, (value as Record<string, Raw>)[key]!);
      return bytes.slice(0, size);
    },
  };
}
