// Inside an argument, a field takes what a parameter of its type takes. This gives a layout the same bytes, and those rules.
import { Links } from "../arena/block.js";
import { storable } from "../arena/link-to.js";
import { putAddress } from "../arena/pointer-layout.js";
import type { Code } from "../codec/code.js";
import type { Codec, PointerRules } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { remade } from "../codec/remake.js";
import { peeled } from "../codec/wrappers.js";
import { Fault } from "../memory/fault.js";
import type { Store } from "../memory/store.js";
import { unsizedText } from "../raw/unsized.js";
import { Pointee } from "./pointee.js";

/** A typed array or a string in a pointer field. It has no address until the call gives it one. */
export interface Unplaced {
  readonly at: number;
  readonly pointee: Pointee;
  readonly value: ArrayBufferView | string;
  /** The value of the field that counts it, once the whole argument is written. */
  count: unknown;
}

/** What stands in its slot until then. Zero would be taken for `null`. */
const NO_ADDRESS_YET = 1;

/** The pointers of a store that holds one argument. */
export class ArgumentLinks extends Links {
  /** Ascending. */
  readonly unplaced: Unplaced[] = [];
}

/** Whether a layout's values are those of a 64-bit integer, which a safe `number` then stands for too. */
export function takesNumbers(codec: Codec): boolean {
  const { kind, scalar } = peeled(codec).given;
  return kind === "number" && (scalar!.type === "BigInt64" || scalar!.type === "BigUint64");
}

export const widened = (value: unknown): unknown => (Number.isSafeInteger(value) ? BigInt(value as number) : value);

/** A `number` of 32 bits is stored as that, above zeros, since making a `bigint` takes as long as a call. */
function writeWide(code: Code, codec: Codec, value: string, offset: number): void {
  const isBare = codec.kind === "number" && !codec.bigEndian;
  const isSmall = code.now(isBare ? `typeof ${value} === "number" && ${value} >>> 0 === ${value}` : "false");
  code.when(isSmall, () => {
    code.store("Int32", offset, value, true);
    code.cover(offset, codec.size);
  });
  code.when(`!${isSmall}`, () => code.write(codec, code.now(`${code.constant(widened)}(${value})`), offset));
}

const takingNumbers = (codec: Codec): Codec =>
  defineCodec({
    ...codec,
    fast: { ...codec.fast, write: (code, value, offset) => writeWide(code, codec, value, offset) },
    encode: (draft, offset, value) => codec.encode(draft, offset, widened(value)),
  });

function takingArrays(codec: Codec, rules: PointerRules): Codec {
  const { size } = rules;
  let pointee: Pointee | undefined;
  const isUnplaced = (value: unknown): value is Unplaced["value"] =>
    typeof value === "string" ? !!unsizedText(rules.pointee() ?? codec) : ArrayBuffer.isView(value);

  /** What a routine stores, or `undefined`. Any store but the argument's own is a draft. */
  function prepare(store: Store, at: number, value: unknown): unknown {
    if (!(store.provenance instanceof ArgumentLinks)) return undefined;
    try {
      return isUnplaced(value) ? value : storable(rules, at, store, value);
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }

  function note(argument: Store, at: number, value: Unplaced["value"]): number {
    pointee ??= new Pointee(rules);
    (argument.provenance as ArgumentLinks).unplaced.push({ at, pointee, value, count: undefined });
    return NO_ADDRESS_YET;
  }

  const put = (store: Store, at: number, prepared: ReturnType<typeof storable>): void =>
    putAddress(store, at, size, isUnplaced(prepared) ? note(store, at, prepared) : prepared);

  return defineCodec({
    ...codec,
    fast: {
      ...codec.fast,
      write(code, value, offset) {
        const prepared = code.now(`${code.constant(prepare)}(store, offset + ${offset}, ${value})`);
        code.require(`${prepared} !== undefined`);
        code.cover(offset, size);
        code.later(`${code.constant(put)}(store, offset + ${offset}, ${prepared})`);
      },
    },
    encode(draft, offset, value) {
      if (!isUnplaced(value)) return codec.encode(draft, offset, value);
      putAddress(draft.store, offset, size, note(draft.target.store, offset, value));
      draft.store.mark(offset, offset + size);
    },
  });
}

function loosened(codec: Codec): Codec {
  if (codec.pointer) return codec.pointer.code ? codec : takingArrays(codec, codec.pointer);
  if (takesNumbers(codec)) return takingNumbers(codec);
  // A layout that builds on another has values of its own, or a test that would see a pointer with no address.
  if (codec.base || !codec.parts || !codec.remake || codec.kind === "bitfields") return codec;
  const inside = codec.array ? [codec.array.element] : Array.from(codec.parts(undefined, 0, 0), (part) => part.codec);
  return inside.every((inner) => asArgument(inner) === inner) ? codec : remade(codec, asArgument);
}

/** A layout with pointers must be written to a store whose provenance is an `ArgumentLinks`. */
export const asArgument = (codec: Codec): Codec => (codec.cache.asArgument ??= loosened(codec));
