// How a struct travels by value natively. koffi places it by a type of its own, so each gets a stand-in: a koffi struct
// that the ABI treats the same, and that carries its bytes unchanged.
import type { Koffi } from "../../../types/ffi/library.js";
import type { NumberType } from "../../internals.js";
import { type Aggregate, cannotPass, getWord, type Leaf, putWord, type Raw, viewOf, widthOf } from "../machine.js";

// ES2022's declarations lack it.
declare const process: { readonly arch: string; readonly platform: string };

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

/** The members of a stand-in, side by side. `undefined` makes it an array of bytes. */
type Members = readonly NumberType[] | undefined;

const isFloat = ({ word }: Leaf): boolean => word === "Float32" || word === "Float64";

/** System V on x86-64: up to 16 bytes go in registers, each 8 in a float register if they hold only floats. */
function systemV({ size }: Aggregate, leaves: readonly Leaf[], path: string): Members {
  if (size > 16) return undefined;
  // Such a member sends it to the stack, and koffi would still put it in registers.
  if (leaves.some((leaf) => leaf.offset % leaf.size !== 0))
    throw cannotPass("a small packed struct with a misaligned field", path);
  const words: NumberType[] = [];
  for (let start = 0; start < size; start += 8) {
    const inside = leaves.filter((leaf) => leaf.offset < start + 8 && leaf.offset + leaf.size > start);
    const integers = inside.filter((leaf) => !isFloat(leaf));
    if (integers.length < inside.length && integers.length > 0 && integers.every(({ reserved }) => reserved))
      throw cannotPass("a float beside a reserved field, which C may have as a member or as a gap,", path);
    if (integers.length) words.push("BigUint64");
    else if (inside.some(({ word }) => word === "Float64")) words.push("Float64");
    else words.push(...new Array<NumberType>(size - start > 4 ? 2 : 1).fill("Float32"));
  }
  return words;
}

/** 64-bit ARM: up to four floats of one type go in float registers, and anything else by its size. */
function arm64({ size }: Aggregate, leaves: readonly Leaf[], path: string): Members {
  const data = leaves.filter(({ reserved }) => !reserved);
  const { word } = data[0] ?? {};
  if (!word || !data.every((leaf) => isFloat(leaf) && leaf.word === word)) return undefined;
  if (data.length < leaves.length) throw cannotPass("floats beside a reserved field", path);
  const count = size / widthOf(word);
  const isGapless = new Set(data.map(({ offset }) => offset)).size === count;
  return count <= 4 && isGapless ? new Array<NumberType>(count).fill(word) : undefined;
}

function membersOf(aggregate: Aggregate, path: string): Members {
  const { align, leaves } = aggregate;
  const { arch, platform } = process;
  if (arch !== "x64" && arch !== "arm64") throw cannotPass(`on ${arch}, a struct`, path);
  if (align > 8) throw cannotPass("a struct that is aligned to more than 8", path);
  // Windows goes by the size alone.
  if (!leaves || (arch === "x64" && platform === "win32")) return undefined;
  if (leaves.some(({ word }) => !word))
    throw cannotPass("a small struct with an f16, a 128-bit integer or an aligned blob", path);
  return (arch === "x64" ? systemV : arm64)(aggregate, leaves, path);
}

/** A machine type as koffi knows it. */
export interface Carrier {
  readonly type: unknown;
  /** `undefined` stands for zero. */
  readonly pack: (raw: Raw | undefined) => unknown;
  readonly unpack: (value: unknown) => Raw;
}

export function carrierOf(koffi: Koffi, aggregate: Aggregate, path: string): Carrier {
  const { size, align } = aggregate;
  const words = membersOf(aggregate, path);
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
