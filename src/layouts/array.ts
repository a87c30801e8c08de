import type { ArrayOf, Length } from "../../types/layouts/array.js";
import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import { strideOf } from "../codec/alignment.js";
import { fromBigInt, lengthFrom, refuseOptions } from "../codec/arguments.js";
import type { FastPart } from "../codec/code.js";
import type { ArrayRules, Codec } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { isIndex } from "../codec/fields.js";
import { codecOf, toLayout } from "../codec/layout-value.js";
import { invalidSlot } from "../codec/refusals.js";
import { factOf, isTypedArray, typedArrayRules } from "../codec/typed-arrays.js";
import { readElements } from "../fast-paths/read-elements.js";
import { encodeElements, fillElements, updateElements } from "../fast-paths/store-elements.js";
import { MemoryError, requireInRange, show } from "../memory/errors.js";
import { listOf } from "../memory/lists.js";
import { memoized } from "../memory/memoized.js";

const MAX_OBJECTS = 8_388_608;

/**
 * An element whose size is short of its alignment, with the gap to the next as padding. It is kept, so
 * that all arrays of the element share what is compiled for it.
 */
const paddedCell = /* @__PURE__ */ memoized((element: Codec): Codec => {
  const { name, align, fast, encode, decode } = element;
  const parts = [{ codec: element, offset: 0 }];
  return defineCodec({ kind: "tuple", name, size: strideOf(element), align, fast, encode, decode, parts: () => parts });
});

const isListOf = (length: number, value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) ? value.length === length : isTypedArray(value) && factOf(value, "length") === length;

/** A NaN keeps its bits only where the plain path copies the bytes of its typed array. */
const isTypedListOf = (length: number, value: unknown): boolean =>
  isListOf(length, value) && !Uint8Array.prototype.includes.call(value, NaN);

const fastPart = ({ element, length, stride }: ArrayRules): FastPart => ({
  write(code, value, offset) {
    code.require(
      `Array.isArray(${value}) ? ${value}.length === ${length} : ${code.constant(isTypedListOf)}(${length}, ${value})`,
    );
    for (let index = 0; index < length; index++)
      code.write(element, code.now(`${value}[${index}]`), offset + index * stride);
  },
  read(code, offset) {
    const items: string[] = [];
    while (items.length < length) items.push(code.read(element, offset + items.length * stride));
    return `[${items.join()}]`;
  },
});

export function arrayCodec(element: Codec, length: number): Codec {
  const cell = strideOf(element) === element.size ? element : paddedCell(element);
  const stride = cell.size;
  const size = stride * length;
  const typed = cell.scalar && typedArrayRules(cell.numberType);
  const array: ArrayRules = {
    length,
    element,
    cell,
    stride,
    copyTyped(store, offset, value) {
      if (!typed?.matches(value) || !isListOf(length, value)) return false;
      store.provenance?.forget(offset, offset + size);
      typed.copy(value, store, offset);
      return true;
    },
    fill(region, bounds = [0, length], produce) {
      const [start, end] = bounds.map(fromBigInt);
      requireInRange(start, 0, length, "a start", region.path);
      requireInRange(end, start, length, "an end", region.path);
      fillElements({ ...region, codec: cell }, start, end, produce);
    },
    update: (region, update) => updateElements({ ...region, codec: cell }, length, update),
    map(make) {
      if (length > MAX_OBJECTS) throw new MemoryError("limit", `${length} places are too many; use at(index)`);
      return listOf(length, make);
    },
  };

  return defineCodec({
    kind: "array",
    name: "array",
    meaning: () => [
      ["0", element],
      ["the length", length],
    ],
    size,
    align: element.align,
    array,
    fast: fastPart(array),
    remake: (change) => arrayCodec(change(element), length),
    part(key) {
      const index = typeof key === "number" ? key : isIndex(key) ? +key : -1;
      return index >= 0 && index < length && index % 1 === 0 ? { codec: element, offset: index * stride } : undefined;
    },
    *parts(_store, _offset, from) {
      for (let key = from && Math.floor(from / stride); key < length; key++)
        yield { key, codec: element, offset: key * stride };
    },
    encode(draft, offset, value) {
      if (!isListOf(length, value)) {
        const found = isTypedArray(value) ? `an array of ${factOf(value, "length")}` : show(value);
        throw invalidSlot(`expected an array of ${length}, found ${found}`, offset, size);
      }
      if (!array.copyTyped(draft.store, offset, value)) encodeElements(draft, cell, offset, value, length);
    },
    decode: (store, offset, reading, checked) => readElements(array, store, offset, reading, checked),
  });
}

/**
 * A C array: `length` elements, one after another. If the length is a literal, the compiler tracks each element.
 *
 * @throws A `MemoryError`: `invalid-layout` if the length is no whole number from 0, or if the element has no length
 * yet.
 * @example
 * uninit(array(u8, 2)).write(0, 10).write(1, 20).read(); // => [ 10, 20 ]
 */
export function array<T extends SomeLayout = Layout, N extends number = number>(
  element: T,
  length: Length<N>,
): ArrayOf<T, N>;
export function array(element: Layout, length: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  return toLayout(arrayCodec(codecOf(element), lengthFrom(length)));
}
