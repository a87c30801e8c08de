import type { CString } from "../../types/layouts/text.js";
import { Fault } from "../memory/fault.js";
import { requireLength } from "./array.js";
import { defineCodec, invalidLayout, invalidValue, requireWritten, toLayout } from "../codec/codec.js";

// Every host has these, but ES2022's declarations do not.
declare const TextEncoder: new () => { encode(text: string): Uint8Array };
declare const TextDecoder: new (
  label: string,
  options: { fatal: boolean; ignoreBOM: boolean },
) => { decode(bytes: Uint8Array): string };

/** A NUL would end the text early, and UTF-8 cannot hold half of a surrogate pair. */
const NOT_STORABLE = /[\0\p{Surrogate}]/u;

/** C's `char[size]` as UTF-8 text: NUL-filled on write, and read up to the first NUL or the field's end. */
export function cstring(size: number): CString {
  requireLength(size);
  if (size === 0) throw invalidLayout("a size of at least 1", size);
  const name = `cstring(${size})`;
  const encoder = new TextEncoder();
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  return toLayout(
    defineCodec({
      name,
      size,
      align: 1,
      weight: 3 + Math.floor(size / 8),
      encode({ store }, offset, value) {
        if (typeof value !== "string" || NOT_STORABLE.test(value)) {
          throw invalidValue("a string with no NUL and no lone surrogate", value, offset, size);
        }
        const bytes = encoder.encode(value);
        if (bytes.length > size)
          throw invalidValue(`at most ${size} bytes of UTF-8, not ${bytes.length}`, value, offset, size);
        store.bytes.set(bytes, store.base + offset);
        store.mark(offset, offset + size);
      },
      decode(store, offset) {
        const field = store.bytes.subarray(store.base + offset, store.base + offset + size);
        const nul = field.indexOf(0);
        // As in C, the bytes after the NUL are not read, so they need not be written.
        const gap = store.find(offset, offset + size, false);
        if (nul < 0 || offset + nul >= gap) requireWritten(store, offset, offset + size, name);
        try {
          // A copy, since browsers refuse to decode shared memory.
          return decoder.decode(field.slice(0, nul < 0 ? size : nul));
        } catch {
          throw new Fault(
            "invalid-value",
            "expected UTF-8 text, found other bytes; read them as an array of u8",
            offset,
            offset + size,
          );
        }
      },
    }),
  );
}
