import type { Layout, Value } from "../../types/layouts/layout.js";
import type { Refined } from "../../types/layouts/wrappers.js";
import type { Store } from "../memory/store.js";
import { refuseOptions } from "../codec/arguments.js";
import {
  BORROW,
  type Codec,
  codecOf,
  defineCodec,
  inherited,
  invalidLayout,
  invalidValue,
  toLayout,
} from "../codec/codec.js";
import { requireDecodable } from "../codec/transfer.js";

function refineCodec(codec: Codec, test: (value: unknown) => unknown, description: string): Codec {
  const { size, align, dense } = codec;
  const parts = [{ codec, offset: 0 }];

  function tested(store: Store, offset: number): unknown {
    const value = codec.decode(store, offset, BORROW, false);
    if (!test(value)) throw invalidValue(description, value, offset, size);
    return value;
  }

  return defineCodec({
    ...inherited([codec]),
    name: `refine(${codec.name})`,
    size,
    align,
    dense,
    refined: true,
    parts: () => parts,
    remake: (change) => refineCodec(change(codec), test, description),
    encode(draft, offset, value) {
      codec.encode(draft, offset, value);
      // What is tested is what a read will give: rounded to f32, and an array for a typed array.
      tested(draft.store, offset);
    },
    decode(store, offset, reading) {
      const value = tested(store, offset);
      // The test is user code, which may have grown or freed the memory.
      store.open(offset + size, "");
      return reading.moves && codec.owns ? codec.decode(store, offset, reading, false) : value;
    },
  });
}

/** A layout with a validity rule of your own, tested on each write and each read. It is one slot. */
export function refine<T extends Layout>(
  layout: T,
  test: (value: Value<T>) => boolean,
  description: string,
): Refined<T>;
export function refine(
  layout: Layout,
  test: (value: unknown) => boolean,
  description: unknown,
  extra?: unknown,
): Layout {
  refuseOptions(extra);
  const codec = codecOf(layout);
  if (typeof test !== "function") throw invalidLayout("a function that tests a value", test);
  if (typeof description !== "string") throw invalidLayout("a description of the valid values", description);
  // With no bytes there would be nothing to remember a write by.
  if (codec.size === 0) throw invalidLayout("a layout with at least one byte to refine", codec.name);
  requireDecodable(codec, "");
  return toLayout(refineCodec(codec, test, description));
}
