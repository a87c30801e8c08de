import * as m from "maybe-uninit";
import { codecOf } from "../../src/codec/layout-value.js";
import { HOT_VALUES } from "../../src/fast-paths/routines.js";
import { takeShortcuts } from "../../src/memory/shortcuts.js";
import { Place } from "../../src/place/place.js";
import type { Random } from "../support/random.js";
import type { Sample } from "./kinds.js";

/** Set LAWS_SEED to try other cases than CI does. */
export const SEED = Number(process.env.LAWS_SEED ?? 1);

/** From now on: every fast path, those that need no generated code, or none at all. */
export function takePath(path: "generated" | "interpreted" | "plain"): void {
  m.configure({ codegen: path === "generated" });
  takeShortcuts(path !== "plain");
}

/** Each byte of a place, or `__` where it is unwritten. */
export function stateOf(place): string {
  const { codec, store, offset } = Place.regionOf(place);
  store.open(offset + codec.size, "");
  const byteAt = (at) => (store.find(at, at + 1, true) === at ? store.bytes[store.base + at] : "__");
  return Array.from({ length: codec.size }, (_, index) => byteAt(offset + index)).join(" ");
}

/** A value as plain data, with `ofPlace` standing for each place in it. */
export function plainOf(value, ofPlace: (place) => unknown = stateOf) {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (Place.regionOf(value)) return ofPlace(value);
  if ("byteAdd" in value) return `pointer to ${value.address}`;
  if (Array.isArray(value)) return value.map((item) => plainOf(item, ofPlace));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainOf(item, ofPlace)]));
}

/** What an action gives, or the `MemoryError` that it throws. */
export function outcome(action: () => unknown) {
  try {
    return { value: plainOf(action()) };
  } catch (error) {
    if (error instanceof m.MemoryError) return { error: error.message };
    throw error;
  }
}

/** A copy of a value in which one leaf is replaced. */
export function spoiled(
  value,
  random: Random,
  bad = random.pick([-1e30, 0.5, "x\0", null, undefined, 2n ** 200n, [], {}]),
) {
  const isPlain =
    Array.isArray(value) || (typeof value === "object" && value && Object.getPrototypeOf(value) === Object.prototype);
  const keys = isPlain ? Object.keys(value) : [];
  if (keys.length === 0 || random.chance(10)) return bad;
  const key = random.pick(keys);
  return Object.defineProperty(Array.isArray(value) ? [...value] : { ...value }, key, {
    value: spoiled(value[key], random, bad),
  });
}

/** The arguments of a write to the whole or to some part. */
export function someWrite(sample: Sample, random: Random): unknown[] {
  const keys = [];
  while (sample.parts?.length && random.chance(75)) {
    const [key, part] = random.pick(sample.parts);
    keys.push(key);
    sample = part;
  }
  return keys.length ? [keys.join("."), sample.value(random)] : [sample.value(random)];
}

/** Makes a layout and its parts get their routines at their next use. */
export function heat(layout): void {
  const visit = (codec) => {
    codec.cache.uses = codec.cache.usesInRuns = HOT_VALUES;
    const parts = codec.array
      ? [codec.array.element, codec.array.cell]
      : [...(codec.parts?.() ?? [])].map((part) => part.codec);
    parts.forEach(visit);
  };
  visit(codecOf(layout));
}

/** Makes a layout get accessors at its next use of a path, for that one and all before it. */
export function heatPaths(layout): void {
  codecOf(layout).cache.lookUps = HOT_VALUES;
}

/** A place in memory that held `dirt`, with guard bytes on both sides. */
export function placeOver(layout, dirt: number) {
  const guard = Math.max(16, m.alignOf(layout));
  const buffer = new Uint8Array(guard + m.sizeOf(layout) + guard).fill(dirt);
  const memory = m.memoryOver(buffer);
  return { buffer, memory, offset: guard, place: memory.uninit(layout, guard) };
}

export const asText = (value) =>
  JSON.stringify(value, (_, item) =>
    typeof item === "object" ? item : `${typeof item} ${Object.is(item, -0) ? "-0" : item}`,
  );
