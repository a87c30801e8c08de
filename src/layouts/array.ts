import type { ArrayOf, Length } from "../../types/layouts/array.js";
import type { Layout } from "../../types/layouts/layout.js";
import { bitsRepeat, repeatBits } from "../memory/bit-patterns.js";
import { MemoryError, requireInRange, show } from "../memory/errors.js";
import { Fault, within } from "../memory/fault.js";
import { allocateList, listOf } from "../memory/lists.js";
import { isWrittenRun } from "../memory/long-runs.js";
import { fromBigInt, lengthFrom, refuseOptions } from "../codec/arguments.js";
import { type Codec, codecOf, defineCodec, inherited, strideOf, toLayout } from "../codec/codec.js";
import { isIndex } from "../codec/fields.js";
import { fillElements } from "../loops/fill.js";
import { kernelFor } from "../loops/kernels.js";
import { factOf, isTypedArray, typedArrayRules } from "../codec/typed-arrays.js";

export { requireLength } from "../codec/arguments.js";

const MAX_OBJECTS = 8_388_608;

/** An element whose size is short of its alignment, with the gap to the next as padding. */
function padToStride(element: Codec): Codec {
  const size = strideOf(element);
  if (size === element.size) return element;
  const parts = [{ codec: element, offset: 0 }];
  return defineCodec({
    ...element,
    size,
    dense: false,
    opaque: false,
    scalar: undefined,
    array: undefined,
    writeDirect: undefined,
    parts: () => parts,
  });
}

export function arrayCodec(element: Codec, length: number): Codec {
  const cell = padToStride(element);
  const stride = cell.size;
  const size = stride * length;
  const typed = cell === element ? typedArrayRules(element) : undefined;
  const accepts = (value: unknown): value is ArrayLike<unknown> =>
    Array.isArray(value) ? value.length === length : isTypedArray(value) && factOf(value, "length") === length;
  const empty = length === 0;

  return defineCodec({
    ...inherited([element]),
    name: "array",
    size,
    align: element.align,
    weight: 4 + element.weight * length,
    owns: !empty && element.owns,
    needsWrite: !empty && element.needsWrite,
    refined: !empty && element.refined,
    uniform: empty || element.uniform,
    total: empty || element.total,
    dense: empty || cell.dense,
    group: { list: true, accepts },
    array: {
      length,
      element,
      stride,
      view: typed?.view,
      fill(region, bounds = [0, length], produce) {
        const [start, end] = bounds.map(fromBigInt);
        requireInRange(start, 0, length, "a start", region.path);
        requireInRange(end, start, length, "an end", region.path);
        fillElements({ ...region, codec: cell }, element, start, end, produce);
      },
      map(make) {
        if (length > MAX_OBJECTS) throw new MemoryError("limit", `${length} places are too many; use at(index)`);
        return listOf(length, make);
      },
    },
    remake: (change) => arrayCodec(change(element), length),
    part(key) {
      const index = typeof key === "number" ? key : isIndex(key) ? +key : -1;
      return index >= 0 && index < length && index % 1 === 0 ? { codec: element, offset: index * stride } : undefined;
    },
    *parts(_store, _offset, from) {
      for (let key = from && Math.floor(from / stride); key < length; key++)
        yield { key, codec: element, offset: key * stride };
    },
    writeDirect:
      typed &&
      ((store, offset, value, path) => {
        if (!typed.matches(value) || !accepts(value)) return false;
        store.open(offset + size, path);
        store.ledger?.evict(offset, offset + size);
        typed.copy(value, store, offset);
        return true;
      }),
    encode(draft, offset, value) {
      if (!accepts(value)) {
        const found = isTypedArray(value) ? `an array of ${factOf(value, "length")}` : show(value);
        throw new Fault("invalid-value", `expected an array of ${length}, found ${found}`, offset, offset + size);
      }
      const { store, marking } = draft;
      if (typed?.matches(value)) return typed.copy(value, store, offset);
      const kernel = element.uniform ? kernelFor(element, length) : undefined;
      let index = 0;
      try {
        while (index < length) {
          element.encode(draft, offset + index * stride, value[index]);
          index++;
          if (element.uniform) draft.marking = false;
          if (kernel) index = kernel.encode(store.view, store.base + offset, value, index, length);
        }
      } catch (error) {
        throw within(error, index);
      }
      draft.marking = marking;
      if (marking && element.uniform && stride)
        repeatBits(store.bits, store.base + offset, stride, store.base + offset + size);
    },
    decode(store, offset, reading, checked) {
      const { builds } = reading;
      const values = builds ? allocateList(length) : undefined;
      let index = 0;
      try {
        if (element.uniform && !empty) {
          // One element shows which bytes are needed; if the state repeats, the others have them too.
          const first = element.decode(store, offset, reading, checked);
          if (values) values[0] = first;
          index = 1;
          const start = store.base + offset;
          checked ||= cell.dense
            ? isWrittenRun(store.bits, start, start + size)
            : bitsRepeat(store.bits, start, stride, start + size);
          if (checked && !builds && element.total) return undefined;
          const kernel = checked && values && kernelFor(element, length);
          if (kernel) index = kernel.decode(store.view, start, values, index, length);
        }
        // With nothing to build, elements that have no bytes or need none all give one verdict.
        const end = !builds && (stride === 0 || !element.needsWrite) ? Math.min(length, 1) : length;
        for (; index < end; index++) {
          const value = element.decode(store, offset + index * stride, reading, checked);
          if (values) values[index] = value;
        }
      } catch (error) {
        throw within(error, index);
      }
      return values;
    },
  });
}

/** `length` elements, one after another. With a literal length the types track each element. */
export function array<T extends Layout, N extends number>(element: T, length: Length<N>): ArrayOf<T, N>;
export function array(element: Layout, length: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  return toLayout(arrayCodec(codecOf(element), lengthFrom(length)));
}
