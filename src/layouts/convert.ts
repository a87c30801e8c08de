import type { Input, Layout, Value } from "../../types/layouts/layout.js";
import type { Converted } from "../../types/layouts/wrappers.js";
import type { Codec } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { codecOf, toLayout } from "../codec/layout-value.js";
import { invalidLayout } from "../codec/refusals.js";
import { requireDecodable } from "../codec/transfer.js";
import { knownOptions } from "../memory/options.js";

type Conversion = (value: unknown) => unknown;

function convertCodec(inner: Codec, decode: Conversion, encode: Conversion): Codec {
  const { size, align } = inner;
  const parts = [{ codec: inner, offset: 0 }];
  return defineCodec({
    kind: "convert",
    base: inner,
    name: `convert(${inner.name})`,
    size,
    align,
    fast: {
      write: (code, value, offset) => code.write(inner, code.now(`${code.constant(encode)}(${value})`), offset),
      read: (code, offset) => `${code.constant(decode)}(${code.read(inner, offset)})`,
    },
    parts: () => parts,
    remake: (change) => convertCodec(change(inner), decode, encode),
    encode: (draft, offset, value) => inner.encode(draft, offset, encode(value)),
    decode(store, offset, reading) {
      const stored = inner.decode(store, offset, reading, false);
      if (!reading.builds) return undefined;
      const value = decode(stored);
      // That was user code, which may have grown or freed the memory.
      store.open(offset + size, "");
      return value;
    },
  });
}

/**
 * Gives the bytes of `layout` a value of your own. It is written and read whole. An error from either function passes
 * through.
 *
 * @throws A `MemoryError`: `invalid-layout` if a function is missing, or if the layout holds a boxed value.
 * @example
 * const Time = convert(f64, { decode: (ms) => new Date(ms), encode: (date: Date) => date.getTime() });
 * init(Time, new Date(0)).read().getUTCFullYear(); // => 1970
 */
export function convert<T extends Layout, V>(
  layout: T,
  conversion: { readonly decode: (stored: Value<T>) => V; readonly encode: (value: V) => Input<T> },
): Converted<T, V> {
  const inner = codecOf(layout);
  const { decode, encode } = knownOptions(conversion, ["decode", "encode"], "invalid-layout");
  if (typeof decode !== "function") throw invalidLayout("a function", decode, "decode");
  if (typeof encode !== "function") throw invalidLayout("a function", encode, "encode");
  if (inner.owns) throw invalidLayout("plain data to convert, since a boxed value has no bytes", inner.name);
  requireDecodable(inner, "");
  return toLayout(convertCodec(inner, decode.bind(conversion) as Conversion, encode.bind(conversion) as Conversion));
}
