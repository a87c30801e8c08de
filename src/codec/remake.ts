import type { Assumptions, Change, Codec } from "./codec.js";
import { defineCodec } from "./define.js";

export const withAlignment = (codec: Codec, align: number): Codec =>
  align === codec.align ? codec : defineCodec({ ...codec, align });

export const withAssumptions = (codec: Codec, more: Assumptions): Codec =>
  defineCodec({ ...codec, assumes: { ...codec.assumes, ...more } });

/** A layout over changed inner layouts. Its kind does not know what `aligned` has made of it since. */
export const remade = (codec: Codec, change: Change): Codec => withAlignment(codec.remake!(change), codec.align);
