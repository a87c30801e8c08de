// C's flexible array member, and the struct that it ends once that has a length.
import type { Length } from "../../types/layouts/array.js";
import type { Flexible, HasTail, WithLength } from "../../types/layouts/flexible.js";
import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import { lengthFrom, refuseOptions } from "../codec/arguments.js";
import { keptByLength } from "../codec/by-length.js";
import type { FastPart } from "../codec/code.js";
import { BORROW, type Codec, type Counter, type Part, type Restriction } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { anyCodecOf, codecOf, toLayout } from "../codec/layout-value.js";
import { invalidLayout, invalidValue } from "../codec/refusals.js";
import { remade, withAlignment } from "../codec/remake.js";
import { MemoryError, show } from "../memory/errors.js";
import type { Store } from "../memory/store.js";
import { arrayCodec } from "./array.js";

/** Whether a slot's value may be a whole number. What `convert` gives is known only once it is read. */
function canCount({ kind, scalar }: Codec): boolean {
  if (scalar) return (scalar.accepts(1) || scalar.accepts(1n)) && !scalar.accepts(0.5);
  return ["bit-field", "refine", "convert", "count", "option", "variants"].includes(kind);
}

/** The count lies in structs alone, which always hold it, and which the types can follow. */
function findCount(header: Codec, path: string): Counter {
  let codec: Codec | undefined = header;
  let offset = 0;
  for (const key of path.split(".")) {
    const part: Part | undefined =
      codec?.kind === "struct" || codec?.kind === "bitfields" ? codec.part!(key) : undefined;
    codec = part?.codec;
    offset += part?.offset ?? 0;
  }
  if (codec && canCount(codec)) return { path, codec, offset };
  throw invalidLayout("the path of an integer field of this struct, for the count", path, path);
}

function fastPart(slot: Codec, count: Codec, length: number): FastPart {
  const isLength = (value: string): string => `${value} === ${length} || ${value} === ${length}n`;
  return {
    // Only of an integer is it known, before it is stored, what a read will give.
    ...(slot.scalar && {
      write(code, value, offset) {
        code.require(isLength(value));
        code.write(slot, value, offset);
      },
    }),
    read(code, offset) {
      const found = code.later(code.read(count, offset));
      code.requireLater(isLength(found));
      return count === slot ? found : code.read(slot, offset);
    },
  };
}

/** A slot that is valid only while `count`, which is the slot itself or a bit-field in it, reads as `length`. */
function heldTo(slot: Codec, count: Codec, length: number): Codec {
  const { size, align, heapWords, validRange, leftover, bigEndian, restriction, parts, part } = slot;

  function requireLength(store: Store, offset: number): void {
    const found = count.decode(store, offset, BORROW, false);
    if (found !== length && found !== BigInt(length))
      throw invalidValue(`the count ${length}, which is the length of the tail`, found, offset, size);
  }

  return defineCodec({
    kind: "count",
    base: slot,
    name: `count(${slot.name})`,
    size,
    align,
    heapWords,
    validRange,
    leftover,
    bigEndian,
    restriction,
    parts,
    hasRule: true,
    fast: fastPart(slot, count, length),
    part:
      part &&
      ((key) => {
        const bits = part(key);
        return bits && { ...bits, codec: heldTo(bits.codec, count, length) };
      }),
    encode(draft, offset, value) {
      slot.encode(draft, offset, value);
      requireLength(draft.store, offset);
    },
    decode(store, offset, reading) {
      requireLength(store, offset);
      return slot.decode(store, offset, reading, false);
    },
  });
}

function withCount(codec: Codec, keys: readonly string[], length: number): Codec {
  const [first, ...rest] = keys;
  if (codec.group) return remade(codec, (inner, key) => (key === first ? withCount(inner, rest, length) : inner));
  return defineCodec({
    ...heldTo(codec, first === undefined ? codec : codec.part!(first)!.codec, length),
    remake: (change) => withCount(change(codec), keys, length),
  });
}

function restrictionOf(header: Codec, element: Codec, countPath: string | undefined): Restriction {
  const { key, codec: field, offset } = header.fields!.at(-1)!;
  const count = countPath === undefined ? undefined : findCount(header, countPath);

  function sized(length: number): Codec {
    const elements = withAlignment(arrayCodec(element, length), field.align);
    const whole = header.remake!((inner, name) => (name === key ? elements : inner));
    return count ? withCount(whole, count.path.split("."), length) : whole;
  }

  return {
    advice: `a struct that ends in the flexible field ${show(key)} needs a length; use withLength(layout, n)`,
    tail: { key: `${key}`, offset, element, count, sized: keptByLength(sized) },
  };
}

function flexibleCodec(element: Codec, countPath: string | undefined): Codec {
  return defineCodec({
    ...arrayCodec(element, 0),
    name: "flexible",
    meaning: () => [
      ["0", element],
      ["the length", "flexible"],
    ],
    remake: (change) => flexibleCodec(change(element), countPath),
    restriction: {
      advice: "flexible(…) stands only as the last field of a struct",
      ends: (header) => restrictionOf(header, element, countPath),
    },
  });
}

/**
 * C's flexible array member: a struct's last field, of any length. `countPath` names the field that holds that length.
 * `decode` reads the length from the bytes, and `withLength` sets it.
 *
 * @throws A `MemoryError`: `invalid-layout` if the element has no bytes, or no length yet.
 * @example
 * const Packet = struct({ n: u8, items: flexible(u8, "n") });
 * decode(Packet, Uint8Array.of(2, 7, 8)); // => { n: 2, items: [ 7, 8 ] }
 */
export function flexible<T extends SomeLayout = Layout, CountPath extends string = never>(
  element: T,
  countPath?: CountPath,
): Flexible<T, CountPath>;
export function flexible(element: Layout, countPath?: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  const codec = codecOf(element);
  // No count of such elements could be checked against the length of an input.
  if (codec.size === 0) throw invalidLayout("an element with at least one byte", codec.name);
  if (countPath !== undefined && typeof countPath !== "string")
    throw invalidLayout("the path of the field that holds the count", countPath);
  return toLayout(flexibleCodec(codec, countPath));
}

/**
 * Gives the `flexible` last field of a struct `length` elements, so that a place can be made. If the length is a
 * literal, the compiler tracks each element.
 *
 * @throws A `MemoryError`: `invalid-layout` if the struct does not end in `flexible`, or if the length is no whole
 * number from 0.
 * @example
 * const Packet = struct({ n: u8, items: flexible(u8, "n") });
 * init(withLength(Packet, 2), { n: 2, items: [7, 8] }).bytes(); // => Uint8Array(3) [ 2, 7, 8 ]
 */
export function withLength<T extends Layout, N extends number>(
  layout: T & HasTail<T>,
  length: Length<N>,
): WithLength<T, N>;
export function withLength(layout: Layout, length: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  const codec = anyCodecOf(layout);
  const tail = codec.restriction?.tail;
  if (!tail) throw new MemoryError("invalid-layout", `expected a struct that ends in flexible(…), found ${codec.name}`);
  return toLayout(withAlignment(tail.sized(lengthFrom(length)), codec.align));
}
