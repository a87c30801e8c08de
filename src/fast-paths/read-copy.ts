// The one way to read bytes that have no state: from a copy, which neither user code nor another thread can change half-way.
import { BORROW, type Codec } from "../codec/codec.js";
import { requireDecodable } from "../codec/transfer.js";
import { surface } from "../memory/fault.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import { type Store, storeOfBytes } from "../memory/store.js";
import { MAX_ROUTINE_BYTES } from "./routine-builder.js";
import { DECLINED, readRoutine } from "./routines.js";

/** One store serves every read that loads all its bytes before any user code runs: a routine's, and a uniform layout's. */
let scratch: Store | undefined;

/** Copying a packet costs less than making a view of it. */
function inScratch(source: Uint8Array, start: number, size: number): Store {
  const { bytes } = (scratch ??= storeOfBytes(new Uint8Array(), MAX_ROUTINE_BYTES));
  for (let index = 0; index < size; index++) bytes[index] = source[start + index]!;
  return scratch;
}

function decodeCopy(codec: Codec, source: Uint8Array, start: number, path: string): unknown {
  const { size, uniform } = codec;
  requireDecodable(codec, path);
  const copy =
    takingShortcuts && uniform && size <= MAX_ROUTINE_BYTES
      ? inScratch(source, start, size)
      : storeOfBytes(source.subarray(start, start + size), size);
  try {
    return codec.decode(copy, 0, BORROW, true);
  } catch (error) {
    throw surface(error, path, start);
  }
}

/** The value at `start` of `source`, which may lack the trailing padding. */
export function readCopy(codec: Codec, source: Uint8Array, start: number, path = ""): unknown {
  const routine = readRoutine(codec);
  const value = routine ? routine(inScratch(source, start, codec.size), 0) : DECLINED;
  return value === DECLINED ? decodeCopy(codec, source, start, path) : value;
}
