// Reading and writing one scalar without building a region. Whatever is unusual is declined here
// and left to the general path.
import { bitsAt, setBits } from "../memory/bits.js";
import type { Store } from "../memory/store.js";
import type { Codec, Part } from "./codec.js";
import { resolvePath } from "./paths.js";

const MAX_SHORTCUTS = 16;

function discover(whole: Codec, key: unknown): Part | undefined {
  if (typeof key !== "string") return typeof key === "number" ? whole.part?.(key) : undefined;
  const { codec, offset } = resolvePath(whole, key);
  const part = { codec, offset, key };
  if (whole.shortcuts.length < MAX_SHORTCUTS) whole.shortcuts.push(part);
  return part;
}

function partAt(whole: Codec, path: unknown): Part | undefined {
  const { shortcuts } = whole;
  if (typeof path === "string") {
    for (let index = 0; index < shortcuts.length; index++) if (shortcuts[index]!.key === path) return shortcuts[index];
  }
  return discover(whole, path);
}

export function readScalar(whole: Codec, store: Store, offset: number, path: unknown): unknown {
  const part = partAt(whole, path);
  if (part === undefined) return undefined;
  const { scalar, size } = part.codec;
  const at = store.base + offset + part.offset;
  if (scalar === undefined || store.pending !== undefined || store.bytes[at + size - 1] === undefined) return undefined;
  return ~bitsAt(store.bits, at) << -size ? undefined : scalar.get(store.view, at, true);
}

export function writeScalar(whole: Codec, store: Store, offset: number, path: unknown, value: unknown): boolean {
  const part = partAt(whole, path);
  if (part === undefined || store.ledger !== undefined) return false;
  const { scalar, size } = part.codec;
  const at = store.base + offset + part.offset;
  if (
    scalar === undefined ||
    store.pending !== undefined ||
    store.bytes[at + size - 1] === undefined ||
    !scalar.accepts(value)
  )
    return false;
  scalar.set(store.view, at, value as never, true);
  setBits(store.bits, at, at + size, true);
  return true;
}
