import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import type { Option } from "../../types/layouts/tagged.js";
import { roundUp } from "../codec/alignment.js";
import { refuseOptions } from "../codec/arguments.js";
import type { Codec, Niche, Part } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { codecOf, toLayout } from "../codec/layout-value.js";
import { isAddress } from "../codec/meaning.js";
import { largestNiche, reserve } from "../codec/niche.js";
import { scalarCodec } from "../codec/scalar.js";
import type { Store } from "../memory/store.js";
import { bool } from "./bool.js";
import { encodeAfresh } from "./variants.js";

/** The slot that says whether an option holds a value. It decodes to `true` if it does. */
function nicheMarker({ size, bigEndian }: Niche, code: bigint): Codec {
  const bytes = Array.from({ length: size }, (_, index) => Number((code >> BigInt(8 * index)) & 0xffn));
  if (bigEndian) bytes.reverse();
  return scalarCodec(
    "option",
    size,
    {
      wanted: "null",
      accepts: () => true,
      get: (view, at) => bytes.some((byte, index) => view.getUint8(at + index) !== byte),
      set: (view, at) => bytes.forEach((byte, index) => view.setUint8(at + index, byte)),
    },
    { kind: "bool" },
  );
}

const tagMarker = (): Codec =>
  scalarCodec("option", 1, { ...codecOf(bool).scalar!, wanted: "a tag of 0 or 1" }, { kind: "bool" });

/** An address has no bit pattern to spare, but C gives it a `null` of its own. */
function nullOf(codec: Codec): Niche | undefined {
  // A function pointer has the bytes of a plain address.
  if (!isAddress(codec) || codec.kind === "functionPointer") return undefined;
  const { size, bigEndian } = codec;
  return { offset: 0, size, bigEndian, range: { start: 1n, end: BigInt.asUintN(size * 8, -1n) } };
}

function optionCodec(codec: Codec): Codec {
  const { align } = codec;
  const niche = nullOf(codec) ?? largestNiche(codec);
  const reserved = niche && reserve(niche);
  const marker: Part = {
    codec: reserved ? nicheMarker(niche, reserved.code) : tagMarker(),
    offset: niche?.offset ?? 0,
  };
  const payload: Part = { codec, offset: niche ? 0 : align };
  const some = niche ? [payload] : [marker, payload];
  const holdsValue = (store: Store, offset: number): boolean =>
    marker.codec.scalar!.get(store.view, store.base + offset + marker.offset, true) !== false;

  const parts: Codec["parts"] = (store, offset) => {
    const start = offset + marker.offset;
    const end = start + marker.codec.size;
    return store && store.isWritten(start, end) && !holdsValue(store, offset) ? [marker] : some;
  };
  // rustc widens the tag over the padding behind it if an integer is that wide, which only shows in
  // how many values the tag has to spare.
  const tagNiche = {
    offset: 0,
    size: 1,
    bigEndian: false,
    range: { start: 0n, end: 1n, width: align > 16 ? 1 : align },
  };

  return defineCodec({
    kind: "option",
    meaning: () => [
      ["", codec],
      ["the offset of the value", payload.offset],
    ],
    leftover: { niche: reserved ? reserved.rest : tagNiche },
    name: `option(${codec.name})`,
    size: niche ? codec.size : roundUp(align + codec.size, align),
    align,
    cases: [[marker], some],
    fast: {
      write(code, value, offset) {
        code.when(`${value} !== null`, () => code.write(codec, value, offset + payload.offset));
        if (niche) code.when(`${value} === null`, () => code.write(marker.codec, "false", offset + marker.offset));
        else code.write(marker.codec, code.now(`${value} !== null`), offset + marker.offset);
      },
      read(code, offset) {
        const holds = code.now(code.read(marker.codec, offset + marker.offset));
        return `(${holds} ? ${code.when(holds, () => code.read(codec, offset + payload.offset))} : null)`;
      },
    },
    parts,
    remake: (change) => optionCodec(change(codec)),
    encode(draft, offset, value) {
      if (value !== null) encodeAfresh(codec, draft, offset + payload.offset, value);
      if (value === null || !niche) marker.codec.encode(draft, offset + marker.offset, value !== null);
    },
    decode(store, offset, reading) {
      if (!marker.codec.decode(store, offset + marker.offset, reading, false)) return null;
      return codec.decode(store, offset + payload.offset, reading, false);
    },
  });
}

/**
 * A value or `null`. It needs no extra byte if the layout leaves a bit pattern unused, as a pointer leaves 0.
 *
 * @throws A `MemoryError`: `invalid-layout` for a layout that has no length yet.
 * @example
 * init(option(u8), null).read(); // => null
 * sizeOf(option(wasm32.pointer(u8))); // => 4
 */
export function option<T extends SomeLayout = Layout>(layout: T): Option<T>;
export function option(layout: Layout, extra?: unknown): Layout {
  refuseOptions(extra);
  return toLayout(optionCodec(codecOf(layout)));
}
