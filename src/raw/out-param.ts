import type { Layout } from "../../types/layouts/layout.js";
import type { Init, Uninit } from "../../types/api/place.js";
import type { OutParamOptions, OutTarget, PlainData } from "../../types/api/raw.js";
import type { Region } from "../codec/codec.js";
import { isRecord } from "../codec/fields.js";
import { forgetPadding } from "../codec/padding.js";
import { checkValue, endOf, faultIn, openRegion, requirePlainData, resetRegion } from "../codec/transfer.js";
import { expected, MemoryError, requireFunction } from "../memory/errors.js";
import { regionOfPlace, toPlace } from "../place/handle.js";

const PATTERN = 0xa5;
const COMPLEMENT = 0x5a;

/** Fills the region with a byte and lets foreign code write. Gives the bytes that it left, if it succeeded. */
function callOver(region: Region, byte: number, call: (target: OutTarget) => unknown): Uint8Array | undefined {
  const { store, offset } = region;
  openRegion(region);
  const bytes = store.expose(offset, endOf(region)).fill(byte);
  const succeeded = call({ bytes, address: offset });
  // C returns 0 for success, so that taking any truthy value for it would invert the meaning.
  if (typeof succeeded !== "boolean") {
    throw new MemoryError(
      "invalid-value",
      expected("the call to return true or false, as in `f(bytes) === 0`", succeeded),
    );
  }
  if (!succeeded) return undefined;
  // The call may have grown the memory, which detaches `bytes`.
  openRegion(region);
  return store.expose(offset, endOf(region));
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

/** A mistyped setting would silently leave the check off. */
function wantsVerify(options: unknown = {}): boolean {
  if (!isRecord(options)) throw new MemoryError("invalid-value", expected("options such as { verify: true }", options));
  const { verify = false, ...others } = options;
  const [unknownKey] = Object.keys(others);
  if (unknownKey !== undefined) throw new MemoryError("invalid-value", expected('the option "verify"', unknownKey));
  if (typeof verify !== "boolean") throw new MemoryError("invalid-value", expected("true or false for verify", verify));
  return verify;
}

function receive(region: Region, call: (target: OutTarget) => unknown, verify: boolean): boolean {
  const { store, offset } = region;
  const first = verify ? callOver(region, PATTERN, call)?.slice() : undefined;
  const bytes = verify && !first ? undefined : callOver(region, verify ? COMPLEMENT : 0, call);
  if (!bytes) return false;
  store.mark(offset, endOf(region));
  first?.forEach((byte, index) => {
    if (byte === PATTERN && bytes[index] === COMPLEMENT) store.unmark(offset + index, offset + index + 1);
  });
  if (verify) requireNoneKept(region);
  checkValue(region);
  forgetPadding(region);
  store.zeroUnwritten(offset, endOf(region));
  return true;
}

/**
 * Lets foreign code fill a place. `call` returns whether it succeeded: the result is then the
 * validated place, and otherwise `undefined`, with the place unwritten.
 */
export function outParam<T extends Layout>(
  place: Uninit<T> & PlainData<T>,
  call: (target: OutTarget) => boolean,
  options?: OutParamOptions,
): Init<T> | undefined {
  const region = regionOfPlace(place);
  requirePlainData(region, "outParam");
  requireFunction(call);
  const verify = wantsVerify(options);
  openRegion(region);
  resetRegion(region);
  let received = false;
  try {
    received = receive(region, call, verify);
  } finally {
    if (!received) scrub(region);
  }
  return received ? toPlace(region) : undefined;
}

/** Leaves neither the test pattern nor a failed call's bytes behind, if the memory is still there. */
function scrub(region: Region): void {
  const { store, offset } = region;
  store.unmark(offset, endOf(region));
  try {
    openRegion(region);
  } catch {
    return;
  }
  store.zeroUnwritten(offset, endOf(region));
}
