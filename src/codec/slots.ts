// Which slot each byte belongs to.
import { joinPath } from "../memory/errors.js";
import type { Part, Region } from "./codec.js";

/** Fields of a union overlap, so that none of them can claim a byte. */
export const isSlot = ({ codec }: Region): boolean => !codec.parts || codec.kind === "union";

export const regionOfPart = (whole: Region, { key = "", codec, offset }: Part): Region => ({
  codec,
  store: whole.store,
  offset: whole.offset + offset,
  path: joinPath(whole.path, `${key}`),
  overlaid: whole.overlaid,
});

/** The regions that hold a byte, innermost first. If that one is no slot, the byte is its padding. */
export function regionsAt(whole: Region, byte: number): [Region, ...Region[]] {
  const trail: [Region, ...Region[]] = [{ codec: whole.codec, store: whole.store, offset: whole.offset, path: "" }];
  while (!isSlot(trail[0])) {
    const { codec, store, offset } = trail[0];
    let holder: Part | undefined;
    for (const part of codec.parts!(store, offset, byte - offset)) {
      if (offset + part.offset > byte) break;
      if (byte < offset + part.offset + part.codec.size) holder = part;
    }
    if (!holder) break;
    trail.unshift(regionOfPart(trail[0], holder));
  }
  return trail;
}
