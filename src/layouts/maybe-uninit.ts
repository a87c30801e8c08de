import { type Codec, defineCodec, inherited } from "../codec/codec.js";
import { encodeSnapshot, type PlaceBridge, placeOfLayout, SNAPSHOT_WEIGHT, takeSnapshot } from "../codec/snapshots.js";

export function maybeUninitCodec(inner: Codec, bridge: PlaceBridge): Codec {
  const parts = [{ codec: inner, offset: 0 }];
  return defineCodec({
    ...inherited([inner]),
    name: `maybeUninit(${inner.name})`,
    size: inner.size,
    align: inner.align,
    weight: SNAPSHOT_WEIGHT,
    needsWrite: false,
    dense: inner.dense,
    opaque: true,
    inner,
    remake: (change) => maybeUninitCodec(change(inner), bridge),
    part: inner.part,
    parts: () => parts,
    encode(draft, offset, value) {
      const source = placeOfLayout(bridge, value, inner);
      if (source) encodeSnapshot(draft, offset, source, true);
      else inner.encode(draft, offset, value);
    },
    decode: (store, offset, reading) => takeSnapshot(bridge, inner, store, offset, reading),
  });
}
