import type { Layout, Value } from "../../types/layouts/layout.js";
import type { Refined } from "../../types/layouts/wrappers.js";
import { refuseOptions } from "../codec/arguments.js";
import { BORROW, type Codec, type ScalarRules } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { codecOf, toLayout } from "../codec/layout-value.js";
import { invalidLayout, invalidValue } from "../codec/refusals.js";
import { requireDecodable } from "../codec/transfer.js";
import type { Store } from "../memory/store.js";

/** Room for the widest scalar. */
const SCRATCH = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(16));

function asStored({ get, set }: ScalarRules, value: never): unknown {
  set(SCRATCH, 0, value, true);
  return get(SCRATCH, 0, true);
}

function refineCodec(codec: Codec, test: (value: unknown) => unknown, description: string): Codec {
  const { size, align, scalar } = codec;
  const parts = [{ codec, offset: 0 }];

  function tested(store: Store, offset: number): unknown {
    const value = codec.decode(store, offset, BORROW, false);
    if (!test(value)) throw invalidValue(description, value, offset, size);
    return value;
  }

  return defineCodec({
    kind: "refine",
    base: codec,
    name: `refine(${codec.name})`,
    size,
    align,
    hasRule: true,
    fast: {
      // Only a scalar's stored form is cheap to work out beside its place.
      ...(scalar && {
        write(code, value, offset) {
          code.write(codec, value, offset);
          code.require(`${code.constant(test)}(${code.constant(asStored)}(${code.constant(scalar)}, ${value}))`);
        },
      }),
      read(code, offset) {
        const value = code.later(code.read(codec, offset));
        code.requireLater(`${code.constant(test)}(${value})`);
        return value;
      },
    },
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

/**
 * Adds a rule of your own to a layout. Each write and each read tests it, and an error quotes `description`. The value
 * is written whole.
 *
 * @throws A `MemoryError`: `invalid-layout` if `test` is no function, or if the layout has no bytes.
 * @example
 * const Percent = refine(u8, (n) => n <= 100, "a percentage");
 * init(Percent, 101); // throws invalid-value
 */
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
