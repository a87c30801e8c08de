import type { Codec } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { encodeSnapshot, isPlace, placeOfLayout, SNAPSHOT_WEIGHT, takeSnapshot } from "./snapshots.js";

export function maybeUninitCodec(inner: Codec): Codec {
  const parts = [{ codec: inner, offset: 0 }];
  return defineCodec({
    kind: "maybeUninit",
    name: `maybeUninit(${inner.name})`,
    size: inner.size,
    align: inner.align,
    heapWords: SNAPSHOT_WEIGHT,
    inner,
    remake: (change) => maybeUninitCodec(change(inner)),
    part: inner.part,
    parts: () => parts,
    fast: {
      write(code, value, offset) {
        code.require(`!${code.constant(isPlace)}(${value})`);
        code.write(inner, value, offset);
      },
    },
    encode(draft, offset, value) {
      const source = placeOfLayout(value, inner);
      if (source) encodeSnapshot(draft, offset, source, true);
      else inner.encode(draft, offset, value);
    },
    decode: (store, offset, reading) => takeSnapshot({ codec: inner, store, offset }, reading),
  });
}
