// The fill loop for when no code is generated. Each element goes through one reused draft.
import type { Codec } from "../codec/codec.js";
import type { Loop } from "./bulk.js";
import { encodes, takeDraft } from "./interpreted-routines.js";

/** The widest units that these bytes can be copied in. Typed arrays are quicker at that than a DataView. */
function unitsOf(
  { buffer, byteOffset }: Uint8Array,
  start: number,
  size: number,
  wide: boolean,
): Int32Array | Uint8Array {
  return wide ? new Int32Array(buffer, byteOffset + start, size / 4) : new Uint8Array(buffer, byteOffset + start, size);
}

export function interpretedLoop(codec: Codec): Loop {
  const { size } = codec;
  const draft = takeDraft(codec);
  const { bytes, base } = draft.store;
  return (store, origin, produce, run, end) => {
    const wide = ((store.bytes.byteOffset + origin) | base | size) % 4 === 0;
    const source = unitsOf(bytes, base, size, wide);
    const target = unitsOf(store.bytes, origin, end * size, wide);
    const units = source.length;
    for (let index = run.next; index < end; run.next = ++index) {
      const value = (produce as (index: number) => unknown)(index);
      if (!encodes(codec, draft, value) || store.pending === undefined || store.bytes[0] === undefined)
        return void (run.held = value);
      for (let unit = 0, to = index * units; unit < units; unit++) target[to + unit] = source[unit]!;
    }
  };
}
