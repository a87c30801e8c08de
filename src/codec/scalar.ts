import { type Code, type FastPart, fitsSource, type NumberType } from "./code.js";
import type { Codec, ScalarRules } from "./codec.js";
import { type CodecSpec, defineCodec } from "./define.js";
import { codecOf } from "./layout-value.js";
import { invalidLayout, invalidSlot, invalidValue, requireWritten } from "./refusals.js";
import { withAlignment } from "./remake.js";

export const hex = (byte: number | null): string => byte?.toString(16).padStart(2, "0") ?? "??";

function testSource(type: NumberType, size: number, value: string): string {
  if (type.startsWith("Float")) return `typeof ${value} === "number"`;
  if (size <= 4) return fitsSource(value, size * 8, type.startsWith("Int"));
  return `typeof ${value} === "bigint" && BigInt.as${type === "BigInt64" ? "Int" : "Uint"}N(64, ${value}) === ${value}`;
}

const numberPart = (type: NumberType, size: number, littleEndian: boolean): FastPart => ({
  write(code, value, offset) {
    code.require(testSource(type, size, value));
    code.store(type, offset, value, littleEndian);
  },
  read: (code, offset) => code.load(type, offset, littleEndian),
});

/** A chain of comparisons, which beats a call while it is short. */
function comparing({ type, codes }: NonNullable<ScalarRules["few"]>, littleEndian: boolean): FastPart {
  function mapped(code: Code, from: string, side: 0 | 1): string {
    const chain = [...codes].map(
      (pair) => `${from} === ${JSON.stringify(pair[side])} ? ${JSON.stringify(pair[1 - side])} :`,
    );
    const result = code.now(`${chain.join(" ")} undefined`);
    code.require(`${result} !== undefined`);
    return result;
  }
  return {
    write: (code, value, offset) => code.store(type, offset, mapped(code, value, 0), littleEndian),
    read: (code, offset) => mapped(code, code.load(type, offset, littleEndian), 1),
  };
}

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
  const { wanted, accepts, get, set, type, few } = scalar;
  const little = !traits.bigEndian;
  return defineCodec({
    align: size,
    heapWords: size > 4 ? 4 : 1,
    meaning: traits.base ? undefined : () => [["", name]],
    ...traits,
    name,
    size,
    scalar,
    fast: type ? numberPart(type, size, little) : few ? comparing(few, little) : callingRules(scalar, size),
    encode({ store }, offset, value) {
      if (!accepts(value)) throw invalidValue(`${name} (${wanted})`, value, offset, size);
      set(store.view, store.base + offset, value as never, true);
      store.mark(offset, offset + size);
    },
    decode(store, offset, _reading, checked) {
      const at = store.base + offset;
      if (!checked) requireWritten(store, offset, offset + size, name);
      const value = get(store.view, at, true);
      if (value !== undefined) return value;
      const found = Array.from(store.bytes.subarray(at, at + size), hex).join(" ");
      throw invalidSlot(`expected ${name} (${wanted}), found the bytes ${found}`, offset, size);
    },
  });
}

export interface IntegerCodec extends Codec {
  readonly scalar: ScalarRules;
  readonly signed: boolean;
}

export function integerCodecOf(layout: unknown): IntegerCodec {
  const given = codecOf(layout);
  const codec = withAlignment(given.integer ?? given, given.align);
  if (codec.signed === undefined) throw invalidLayout("an integer layout such as u8", codec.name);
  return codec as IntegerCodec;
}

/** A whole number as the type that this integer layout reads and writes. */
export const asInteger = (int: Codec, value: number | bigint): number | bigint =>
  int.size > 4 || int.kind === "widened" ? BigInt(value) : Number(value);

/** What a scalar that narrows or renames an integer keeps of it. */
export const storageOf = (base: Codec): Partial<CodecSpec> => ({ base, align: base.align, bigEndian: base.bigEndian });
