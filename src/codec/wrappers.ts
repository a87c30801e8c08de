// What lies under the layouts that wrap another. Whoever needs to look through one asks here.
import type { Codec } from "./codec.js";

export interface Peeled {
  /** The layout that holds the bytes, under each wrapper that adds none: an enum's integer, or a pointer in an `option`. */
  readonly stored: Codec;
  /** The layout whose values a write takes, under each wrapper that only narrows them or adds `null`. */
  readonly given: Codec;
  /** The layout under any `maybeUninit`. */
  readonly content: Codec;
  /** What an `option` holds where it is not `null`. */
  readonly payload: Codec | undefined;
}

const NARROWING: readonly Codec["kind"][] = ["nonZero", "refine", "count", "maybeUninit", "option"];

function peel(codec: Codec): Peeled {
  const { kind, size, base, inner, cases } = codec;
  const payload = kind === "option" ? cases!.at(-1)!.at(-1)!.codec : undefined;
  const wrapped = base ?? inner ?? payload;
  const under = wrapped && peeled(wrapped);
  return {
    stored: under && wrapped.size === size ? under.stored : codec,
    given: under && NARROWING.includes(kind) ? under.given : codec,
    content: inner ? under!.content : codec,
    payload,
  };
}

export const peeled = (codec: Codec): Peeled => (codec.cache.peeled ??= peel(codec));
