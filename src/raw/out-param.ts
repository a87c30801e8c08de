import type { Uninit } from "../../types/api/place.js";
import type {
  AllPlainData,
  Filled,
  OnlyPlace,
  OutParamOptions,
  OutTarget,
  OutTargets,
  PlainData,
} from "../../types/api/raw.js";
import type { Once } from "../../types/arithmetic/generic.js";
import type { Layout } from "../../types/layouts/layout.js";
import type { Region } from "../codec/codec.js";
import { eachPaddingRun, forgetPadding } from "../codec/padding.js";
import { endOf, faultIn, openRegion, plainCopyOf, requirePlainData, resetRegion } from "../codec/transfer.js";
import { checkValue } from "../fast-paths/access.js";
import { eachRun } from "../memory/bits.js";
import { expected, MemoryError, requireFunction } from "../memory/errors.js";
import { knownOptions } from "../memory/options.js";
import { copyRange, type Store } from "../memory/store.js";
import { regionOfPlace, toPlace } from "../place/place.js";
import { overlaps } from "./bounds.js";
import { addressed } from "./addressed.js";

const PATTERN = 0xa5;
const COMPLEMENT = 0x5a;

/** One of the places that foreign code is to fill. */
interface Output {
  readonly region: Region;
  /** With `keep`, a copy of the place as it came. */
  readonly inputs: Store | undefined;
}

type Call = (targets: OutTarget[]) => unknown;

/** Opens the region anew each time, since a call may grow the memory, which detaches a view. */
function bytesOf(region: Region): Uint8Array {
  openRegion(region);
  return region.store.expose(region.offset, endOf(region));
}

/** Puts the inputs in place, and a byte in all the rest. */
function prepare({ region, inputs }: Output, byte: number): OutTarget {
  const { codec, store, offset } = region;
  const bytes = bytesOf(region);
  if (inputs) {
    const { bits, base, size } = inputs;
    copyRange(inputs, 0, store, offset, size);
    eachRun(bits, base, base + size, false, (start, end) => bytes.fill(byte, start - base, end - base));
    // A callee that reads its input may well insist on zeros in a reserved field.
    eachPaddingRun(codec, undefined, 0, (start, end) => bytes.fill(0, start, end));
  } else {
    bytes.fill(byte);
  }
  return { bytes, address: Number(addressed(store)?.addressAt(offset) ?? offset) };
}

function callOver(outputs: readonly Output[], byte: number, call: Call): boolean {
  const succeeded = call(outputs.map((output) => prepare(output, byte)));
  // C returns 0 for success, so that taking any truthy value for it would invert the meaning.
  if (typeof succeeded === "boolean") return succeeded;
  throw new MemoryError(
    "invalid-value",
    expected("the call to return true or false, as in `f(bytes) === 0`", succeeded),
  );
}

/** The usual advice, to write the slot, would blame the wrong side. */
function requireNoneKept({ codec, store, offset }: Region): void {
  const fault = faultIn(codec, store, offset);
  if (fault?.kind !== "uninit-read") return;
  throw new MemoryError(
    "uninit-read",
    "expected the call to write these bytes, found that it left them alone; fix the callee, or make the slot a maybeUninit",
    fault.path,
    [fault.start, fault.end],
  );
}

/** Takes what the call left as written. `first` is what the first call of a `verify` left. */
function accept({ region, inputs }: Output, first: Uint8Array | undefined): void {
  const { store, offset } = region;
  const bytes = bytesOf(region);
  store.mark(offset, endOf(region));
  first?.forEach((byte, index) => {
    if (byte === PATTERN && bytes[index] === COMPLEMENT && inputs?.find(index, index + 1, true) !== index)
      store.unmark(offset + index, offset + index + 1);
  });
  if (first) requireNoneKept(region);
  checkValue(region);
  forgetPadding(region);
  store.zeroUnwritten(offset, endOf(region));
}

function receive(outputs: readonly Output[], call: Call, verify: boolean): boolean {
  if (verify && !callOver(outputs, PATTERN, call)) return false;
  const firsts = verify ? outputs.map(({ region }) => bytesOf(region).slice()) : [];
  if (!callOver(outputs, verify ? COMPLEMENT : 0, call)) return false;
  outputs.forEach((output, index) => accept(output, firsts[index]));
  return true;
}

/** Leaves the inputs, and neither the test pattern nor a failed call's bytes, if the memory is still there. */
function scrub({ region, inputs }: Output): void {
  const { store, offset } = region;
  store.unmark(offset, endOf(region));
  try {
    openRegion(region);
  } catch {
    return;
  }
  if (inputs) copyRange(inputs, 0, store, offset, inputs.size);
  store.zeroUnwritten(offset, endOf(region));
}

function isOn(value: unknown = false, name: string): boolean {
  if (typeof value === "boolean") return value;
  throw new MemoryError("invalid-value", expected(`true or false for ${name}`, value));
}

function requireSeparate(regions: readonly Region[]): void {
  regions.forEach((region, index) => {
    const other = regions.findIndex((earlier, before) => before < index && overlaps(earlier, region));
    if (other >= 0)
      throw new MemoryError("overlap", `expected separate places, found that ${other} and ${index} overlap`);
  });
}

// One signature for both forms, since a mistake in a call of overloads is only "no overload matches".
/**
 * Lets foreign code fill a place, or an array of places. `call` returns whether it succeeded. If so, the bytes are
 * checked, and you get the place as an `Init`. If not, you get `undefined`.
 *
 * The place is made unwritten before `call` runs, and stays so after a failure. `keep: true` keeps its values as
 * inputs.
 *
 * @throws A `MemoryError`: `invalid-value` if the bytes are no value, or `overlap` if two places share bytes. An error
 * from `call` passes through.
 * @example
 * const filled = outParam(uninit(u16), ({ bytes }) => {
 *   bytes.set([1, 0]);
 *   return true;
 * });
 * filled?.read(); // => 1
 */
export function outParam<T extends Layout, const Places extends readonly Uninit<Layout>[] = never>(
  place:
    | (Uninit<T> & PlainData<T> & Once<Places, OnlyPlace<Places>>)
    | (readonly [...Places] & Once<Places, AllPlainData<Places>>),
  call: (target: Once<Places, OutTargets<Places>>) => boolean,
  options?: OutParamOptions,
): Once<Places, Filled<T, Places>> | undefined;
export function outParam(places: unknown, call: unknown, options?: unknown): unknown {
  const several = Array.isArray(places);
  const regions = several
    ? Array.from(places, (place, index) => regionOfPlace(place, `${index}`))
    : [regionOfPlace(places)];
  for (const region of regions) requirePlainData(region, "outParam");
  requireFunction(call);
  const given = knownOptions(options, ["verify", "keep"], "invalid-value");
  const verify = isOn(given.verify, "verify");
  const keep = isOn(given.keep, "keep");
  regions.forEach(openRegion);
  requireSeparate(regions);
  if (keep) for (const region of regions) addressed(region.store)?.handOverInputs(region);

  const outputs: Output[] = [];
  let received = false;
  try {
    for (const region of regions) {
      openRegion(region);
      const inputs = keep ? plainCopyOf(region) : undefined;
      resetRegion(region);
      outputs.push({ region, inputs });
    }
    received = receive(outputs, (targets) => call(several ? targets : targets[0]), verify);
  } finally {
    if (!received) outputs.forEach(scrub);
  }
  if (!received) return undefined;
  return several ? regions.map(toPlace) : toPlace(regions[0]!);
}
