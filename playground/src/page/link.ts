// Packs a program into a share link.
import lz from "lz-string";

/** A link that was cut short may still decompress, to a part of the program. */
const END_MARK = "\0";

export function unpack(packed: string): string | undefined {
  try {
    const text = lz.decompressFromEncodedURIComponent(decodeURIComponent(packed));
    return text?.endsWith(END_MARK) ? text.slice(0, -1) : undefined;
  } catch {
    return undefined;
  }
}

export const shareHash = (id: string, source: string): string =>
  `#${id}/${lz.compressToEncodedURIComponent(source + END_MARK)}`;
