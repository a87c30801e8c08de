// Between the layout that a user holds and its codec.
import type { Layout } from "../../types/layouts/layout.js";
import { expected, MemoryError } from "../memory/errors.js";
import { memoized } from "../memory/memoized.js";
import type { Codec } from "./codec.js";
import { describe, PRINT } from "./describe.js";

/** The frozen value that a user holds. */
class LayoutValue {
  readonly #codec: Codec;

  constructor(codec: Codec) {
    this.#codec = codec;
    Object.freeze(this);
  }

  static unwrap(layout: unknown): Codec | undefined {
    return typeof layout === "object" && layout !== null && #codec in layout ? layout.#codec : undefined;
  }

  [PRINT](): string {
    return describe(this.#codec);
  }
}

function notALayout(found: unknown, path: string): MemoryError {
  const advice = Array.isArray(found)
    ? "; wrap the items in tuple(…)"
    : typeof found === "function"
      ? "; call it to make one"
      : typeof found !== "object" || !found
        ? ""
        : PRINT in found
          ? ", which is a place or comes from another copy of maybe-uninit"
          : "; wrap the fields in struct({ … })";
  return new MemoryError("invalid-layout", expected("a layout", found) + advice, path);
}

const valueOf = /* @__PURE__ */ memoized((codec: Codec) => new LayoutValue(codec));

// The one cast where a layout's run time meets its phantom type.
export const toLayout = <T extends Layout>(codec: Codec): T => valueOf(codec) as unknown as T;

/** The codec of any layout, even one with a restriction. */
export function anyCodecOf(layout: unknown, path = ""): Codec {
  const codec = LayoutValue.unwrap(layout);
  if (codec === undefined) throw notALayout(layout, path);
  return codec;
}

export function unrestricted(codec: Codec, path: string): Codec {
  if (codec.restriction !== undefined) throw new MemoryError("invalid-layout", codec.restriction.advice, path);
  return codec;
}

export function codecOf(layout: unknown, path = ""): Codec {
  const codec = LayoutValue.unwrap(layout);
  // Every place is made through here, so the usual case takes no further call.
  return codec !== undefined && codec.restriction === undefined ? codec : unrestricted(anyCodecOf(layout, path), path);
}
