import type { Uninit } from "../../types/api/place.js";
import type { Layout } from "../../types/layouts/layout.js";
import { fromBigInt } from "../codec/arguments.js";
import type { Codec, Region } from "../codec/codec.js";
import { isSlot, regionsAt } from "../codec/slots.js";
import { faultIn, openRegion } from "../codec/transfer.js";
import { MemoryError, requireInRange } from "../memory/errors.js";
import { listOf } from "../memory/lists.js";
import { regionOfPlace } from "./place.js";

const MAX_BYTES = 4_194_304;

/** One byte of a place. */
export interface ByteInfo {
  /** From the start of the memory, as a `MemoryError`'s `range` is. */
  readonly offset: number;
  /** `null` while the byte is unwritten. */
  readonly value: number | null;
  /** The slot that the byte belongs to; for padding, the part that it pads. */
  readonly path: string;
  readonly padding: boolean;
  /** The slot is written, but its bytes are not a value of its layout. */
  readonly invalid: boolean;
}

/**
 * Describes each byte of a place, or its bytes from `start` to before `end`. The place need not be written.
 *
 * @throws A `MemoryError`: `out-of-bounds` for bounds outside the place, or `limit` for more than 2²² bytes.
 * @example
 * const half = uninit(struct({ x: u8, y: u8 })).write("x", 1);
 * inspect(half).map((byte) => byte.value); // => [ 1, null ]
 */
export function inspect<T extends Layout>(place: Uninit<T>, start?: number | bigint, end?: number | bigint): ByteInfo[];
export function inspect(place: unknown, from: unknown = 0, to?: unknown): ByteInfo[] {
  const region = regionOfPlace(place);
  const { codec, store } = region;
  const start = fromBigInt(from);
  const end = fromBigInt(to ?? codec.size);
  requireInRange(start, 0, codec.size, "a start");
  requireInRange(end, start, codec.size, "an end");
  if (end - start > MAX_BYTES)
    throw new MemoryError("limit", `inspect describes at most ${MAX_BYTES} bytes at once; pass a start and an end`);
  openRegion(region);

  const verdicts = new Map<Codec, { offset: number; invalid: boolean }>();
  function isInvalid(holder: Region): boolean {
    const { codec, offset } = holder;
    // A `refine` has parts, but a rule of its own as well.
    if (!isSlot(holder) && !(codec.refined && !codec.group)) return false;
    let verdict = verdicts.get(codec);
    if (verdict?.offset !== offset)
      verdicts.set(codec, (verdict = { offset, invalid: faultIn(codec, store, offset)?.kind === "invalid-value" }));
    return verdict.invalid;
  }

  let path = "";
  return listOf(end - start, (index) => {
    const offset = region.offset + start + index;
    const holders = regionsAt(region, offset);
    const padding = !isSlot(holders[0]);
    const invalid = !padding && holders.some(isInvalid);
    // Joined anew, a path is one string and not a tree of its pieces. The bytes of a slot share it.
    if (holders[0].path !== path) path = holders[0].path.split(".").join(".");
    return { offset, value: store.byteAt(offset), path, padding, invalid };
  });
}
