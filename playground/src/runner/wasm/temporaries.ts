// Works out what lies at an address that C is given for a parameter.
import * as library from "maybe-uninit";
import { alignOf, array, cstring, fieldsOf, type Layout, sizeOf } from "maybe-uninit";
import { inOut, kept, out, ref, resource } from "maybe-uninit/ffi";
import type { BoundParameter, Declared } from "../bindings.js";
import { isPlace, isPointer } from "../kinds.js";
import { sizeOfPlace } from "../parts.js";
import type { Contents } from "./regions.js";

export interface Temporary {
  readonly layout: Layout;
  readonly contents: Contents;
  /** It outlasts the call: as an object that C is to construct, or as a copy that an object holds. */
  readonly role?: "object" | "kept";
}

/** The layouts whose one value may be a list. */
const LISTS = new Set<unknown>([array, library.tuple, library.blob, library.convert, library.option]);

function isLayout(value: unknown): value is Layout {
  try {
    return alignOf(value as Layout) > 0;
  } catch {
    return false;
  }
}

function fieldCount(layout: unknown): number {
  try {
    return fieldsOf(layout as Layout).filter((field) => sizeOf(field.layout) > 0).length;
  } catch {
    return 0;
  }
}

/** WebAssembly passes such a struct, and returns one, by its address. */
export const isPassedByAddress = (layout: unknown): layout is Layout => fieldCount(layout) > 1;

function textLayout({ value, args = [] }: Declared, bytes: Uint8Array): Layout {
  const unit = alignOf(value as Layout);
  let length = 1;
  while (bytes.subarray((length - 1) * unit, length * unit).some(Boolean)) length++;
  return cstring(length, args[0] as Record<string, never>);
}

const arrayIn = (element: Layout, size: number): Layout => array(element, Math.floor(size / sizeOf(element)));

function copyLayout(target: Declared, { argument, limit }: BoundParameter, bytes: Uint8Array): Layout {
  if (target.callee === cstring && typeof target.args![0] !== "number") return textLayout(target, bytes);
  const layout = target.value as Layout;
  const listed = Array.isArray(argument) && !LISTS.has(target.callee) ? argument.length * sizeOf(layout) : 0;
  const size = isPlace(argument) ? sizeOfPlace(argument) : ArrayBuffer.isView(argument) ? argument.byteLength : listed;
  return size > sizeOf(layout) || !limit ? arrayIn(layout, Math.min(size, limit)) : layout;
}

function elementOf(view: ArrayBufferView): Layout {
  const [, kind = "U", bits = "8"] = /(U|I|F)\D+(\d+)/.exec(view.constructor.name) ?? [];
  return library[`${kind.toLowerCase()}${bits}` as "u8"];
}

/** `bytes` is the memory from that address on. Gives nothing if the call made no copy. */
export function temporaryFor(parameter: BoundParameter, bytes: Uint8Array): Temporary | undefined {
  const { layers, argument, limit } = parameter;
  const isView = ArrayBuffer.isView(argument);
  if (isPointer(argument) || (isView && argument.buffer === bytes.buffer)) return undefined;
  const target = layers.find(({ value }) => isLayout(value));
  const wrappers = layers.slice(0, target ? layers.indexOf(target) : 0).map(({ callee }) => callee);
  if (wrappers.includes(out)) {
    if (wrappers.includes(ref)) return { layout: library.wasm32.ptr, contents: "preset" };
    const isObject = wrappers.includes(resource) && fieldCount(target!.value) > 0;
    return { layout: target!.value as Layout, contents: "preset", role: isObject ? "object" : undefined };
  }
  if (wrappers.includes(resource)) return undefined;
  if (wrappers.includes(inOut)) return { layout: target!.value as Layout, contents: "value" };
  const role = wrappers.includes(kept) ? "kept" : undefined;
  if (wrappers.includes(ref)) return { layout: copyLayout(target!, parameter, bytes), contents: "value", role };
  if (isView) return { layout: arrayIn(elementOf(argument), Math.min(argument.byteLength, limit)), contents: "value" };
  const declared = layers[0]?.value;
  return isPassedByAddress(declared) ? { layout: declared, contents: "value" } : undefined;
}
