// Where a layout's slots end and its trailing padding starts, whatever its value.
import { joinPath } from "../memory/errors.js";
import { memoized } from "../memory/memoized.js";
import type { Codec } from "./codec.js";

/** A layout that occurs many times in another is measured once. */
const measure = /* @__PURE__ */ memoized(({ size, parts }: Codec): number => {
  let end = 0;
  // An array starts at its last element, which is the only one that matters.
  for (const { codec, offset } of parts!(undefined, 0, size - 1))
    if (dataEnd(codec) > 0) end = Math.max(end, offset + dataEnd(codec));
  return end;
});

/** The size without the trailing padding. */
export const dataEnd = (codec: Codec): number =>
  codec.dense || !codec.parts || codec.size === 0 ? codec.size : measure(codec);

/** The path of the first slot that does not fit in `length` bytes. */
export function firstSlotPast({ group, parts }: Codec, length: number): string {
  for (const { key, codec, offset } of group ? parts!(undefined, 0, length) : []) {
    const room = Math.max(0, length - offset);
    if (dataEnd(codec) > room) return joinPath(`${key}`, firstSlotPast(codec, room));
  }
  return "";
}
