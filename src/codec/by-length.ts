import { takingShortcuts } from "../memory/shortcuts.js";
import type { Codec } from "./codec.js";

const MAX_LENGTH_KEPT = 256;

/** Making a layout costs more than handling a short string or packet, and a new one is never hot. So the short ones are kept. */
export function keptByLength(make: (length: number) => Codec): (length: number) => Codec {
  let kept: Codec[] | undefined;
  return (length) =>
    takingShortcuts && length < MAX_LENGTH_KEPT
      ? ((kept ??= new Array<Codec>(MAX_LENGTH_KEPT))[length] ??= make(length))
      : make(length);
}
