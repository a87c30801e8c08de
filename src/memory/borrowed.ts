import { createBits, setBits } from "./bits.js";
import { expected, MemoryError } from "./errors.js";
import { takingShortcuts } from "./shortcuts.js";
import { detached, MAX_MEMORY_BYTES, NO_BYTES, type Source, Store } from "./store.js";

/** Bytes that someone else allocated. The last form is a `WebAssembly.Memory`. */
export type ByteSource =
  ArrayBufferLike | ArrayBufferView | { readonly buffer: ArrayBufferLike; grow(delta: never): unknown };

// Tags, since `instanceof` fails for an object from another realm.
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** A shared memory that grows has a new buffer over the same bytes, and the old one stays in use. */
const sharedMemories = /* @__PURE__ */ new WeakMap<ArrayBufferLike, object>();

/** One object for all the buffers that are known to hold the same bytes. */
export const ownerOf = ({ buffer }: Uint8Array): object => sharedMemories.get(buffer) ?? buffer;

function requireSource(source: unknown): asserts source is ByteSource {
  if (
    !ArrayBuffer.isView(source) &&
    !["ArrayBuffer", "SharedArrayBuffer", "WebAssembly.Memory"].includes(tagOf(source))
  ) {
    throw new MemoryError(
      "invalid-value",
      expected("an ArrayBuffer, a SharedArrayBuffer, a view of one or a WebAssembly.Memory", source),
    );
  }
}

/** The bytes that a source holds at this moment, as a view of fixed length. */
export function currentBytes(source: unknown, path = ""): Uint8Array {
  requireSource(source);
  const buffer = "buffer" in source ? source.buffer : source;
  try {
    new Uint8Array(buffer, 0, 0);
  } catch {
    throw detached(path);
  }
  let start = 0;
  let length = buffer.byteLength;
  if (ArrayBuffer.isView(source)) {
    try {
      start = source.byteOffset;
      length = source.byteLength;
    } catch {
      // A DataView throws once its buffer has shrunk from under it; a typed array says 0.
      start = length = 0;
    }
  } else if (buffer !== source) {
    sharedMemories.set(buffer, source);
  }
  if (length > MAX_MEMORY_BYTES)
    throw new MemoryError(
      "limit",
      `${length} bytes is more than the 4 GiB that one memory holds; pass a view of a part`,
    );
  return new Uint8Array(buffer, start, length);
}

/** As `currentBytes`, but a `Uint8Array` that has bytes serves as it is, since a new view costs more than decoding a packet. */
export const bytesToRead = (source: unknown): Uint8Array =>
  takingShortcuts && ArrayBuffer.isView(source) && source instanceof Uint8Array && source[0] !== undefined
    ? source
    : currentBytes(source);

/** The same state, with room for `size` bytes. */
export function growBits(bits: Int32Array, size: number): Int32Array {
  if (size <= bits.length * 32) return bits;
  // Doubling keeps page-by-page growth linear; skipping zeros keeps unused pages of the map untouched.
  const grown = createBits(Math.min(Math.max(size, bits.length * 64), MAX_MEMORY_BYTES));
  for (let word = 0; word < bits.length; word++) if (bits[word]) grown[word] = bits[word]!;
  return grown;
}

/** A store over a source, which it follows as that grows, shrinks or is detached. */
export function borrowStore(source: unknown): Store {
  const follow: Source["follow"] = (store, end, path) => {
    const bytes = currentBytes(source, path);
    const { length } = bytes;
    // Bytes that a buffer lost come back as zeros, which nobody wrote.
    setBits(store.bits, length, store.size, false);
    store.attach({
      bytes,
      view: new DataView(bytes.buffer, bytes.byteOffset, length),
      bits: growBits(store.bits, length),
    });
    store.size = length;
    if (end > length) {
      throw new MemoryError(
        "out-of-bounds",
        `expected a memory of at least ${end} bytes, found ${length}; it is too small or its buffer has shrunk`,
        path,
        [length, end],
      );
    }
  };
  // The first byte counts as aligned for any layout, so that a slice of a packet works.
  const store = new Store(NO_BYTES, 0, 0, Infinity, "borrowed", { follow });
  store.open(0, "");
  return store;
}
