import { allWritten } from "../memory/bits.js";
import { Fault } from "../memory/fault.js";
import type { FastPart } from "./code.js";
import type { Codec, ScalarRules } from "./codec.js";
import { type CodecSpec, defineCodec } from "./define.js";
import { codecOf } from "./layout-handle.js";
import { invalidLayout, invalidValue, requireWritten } from "./refusals.js";

export const hex = (byte: number): string => byte.toString(16).padStart(2, "0");

const callingRules = ({ accepts, get, set }: ScalarRules, size: number): FastPart => ({
  write(code, value, offset) {
    code.require(`${code.constant(accepts)}(${value})`);
    code.cover(offset, size);
    code.later(`${code.constant(set)}(view, at + ${offset}, ${value}, true)`);
  },
  read(code, offset) {
    const value = code.now(`${code.constant(get)}(view, at + ${offset}, true)`);
    code.require(`${value} !== undefined`);
    code.cover(offset, size);
    return value;
  },
});

type Traits = Pick<CodecSpec, "kind"> & Partial<CodecSpec>;

export function scalarCodec(name: string, size: number, scalar: ScalarRules, traits: Traits): Codec {
  const { wanted, accepts, get, set } = scalar;
  return defineCodec({
    align: size,
    heapWords: size > 4 ? 4 : 1,
    meaning: traits.base ? undefined : () => [["", name]],
    ...traits,
    name,
    size,
    scalar,
    fast: scalar.inline?.(!traits.bigEndian) ?? callingRules(scalar, size),
    encode({ store, marking }, offset, value) {
      if (!accepts(value)) throw invalidValue(`${name} (${wanted})`, value, offset, size);
      set(store.view, store.base + offset, value as never, true);
      if (marking) store.mark(offset, offset + size);
    },
    decode(store, offset, _reading, checked) {
      const at = store.base + offset;
      if (!checked && !allWritten(store.bits, at, size)) requireWritten(store, offset, offset + size, name);
      const value = get(store.view, at, true);
      if (value !== undefined) return value;
      const found = Array.from(store.bytes.subarray(at, at + size), hex).join(" ");
      throw new Fault("invalid-value", `expected ${name} (${wanted}), found the bytes ${found}`, offset, offset + size);
    },
    writeDirect(store, offset, value, path) {
      if (!accepts(value)) return false;
      store.open(offset + size, path);
      store.ledger?.evict(offset, offset + size);
      set(store.view, store.base + offset, value as never, true);
      store.mark(offset, offset + size);
      return true;
    },
  });
}

export interface IntegerCodec extends Codec {
  readonly scalar: ScalarRules;
  readonly signed: boolean;
}

export function integerCodecOf(layout: unknown): IntegerCodec {
  const codec = codecOf(layout);
  if (codec.signed === undefined) throw invalidLayout("an integer layout such as u8", codec.name);
  return codec as IntegerCodec;
}

/** A whole number as the type that this integer layout reads and writes. */
export const asInteger = (int: Codec, value: number | bigint): number | bigint =>
  int.size > 4 ? BigInt(value) : Number(value);

/** What a scalar that narrows or renames an integer keeps of it. */
export const storageOf = (base: Codec): Partial<CodecSpec> => ({ base, align: base.align, bigEndian: base.bigEndian });
