import type { Layout } from "../../types/layouts/layout.js";
import type { Integer, NonZero } from "../../types/layouts/scalars.js";
import { refuseOptions } from "../codec/arguments.js";
import { toLayout } from "../codec/layout-value.js";
import { asInteger, integerCodecOf, scalarCodec, storageOf } from "../codec/scalar.js";

/**
 * An integer that is never 0, so that `option` can store `null` as 0.
 *
 * @throws A `MemoryError`: `invalid-layout` if `int` is no integer layout.
 * @example
 * sizeOf(option(nonZero(u32))); // => 4
 * init(nonZero(u32), 0); // throws invalid-value
 */
export function nonZero<T extends Integer>(int: T): NonZero<T>;
export function nonZero(int: Layout, extra?: unknown): Layout {
  refuseOptions(extra);
  const codec = integerCodecOf(int);
  const { wanted, accepts, get, set } = codec.scalar;
  const zero = asInteger(codec, 0);
  return toLayout(
    scalarCodec(
      `nonZero(${codec.name})`,
      codec.size,
      {
        wanted: `${wanted}, but not 0`,
        accepts: (value) => accepts(value) && value !== zero,
        get(view, at, little) {
          const value = get(view, at, little);
          return value === zero ? undefined : value;
        },
        set,
      },
      { kind: "nonZero", ...storageOf(codec), validRange: { start: 1n, end: BigInt.asUintN(codec.size * 8, -1n) } },
    ),
  );
}
