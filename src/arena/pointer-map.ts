// Where a layout has pointers, worked out once so that a hand-over only follows it.
import type { Codec, Part, PointerRules } from "../codec/codec.js";
import { hasFields } from "../codec/fields.js";
import { resolveValuePath } from "../codec/paths.js";
import { invalidLayout } from "../codec/refusals.js";
import { MemoryError, show } from "../memory/errors.js";

export interface PointerMap {
  readonly codec: Codec;
  readonly rules: PointerRules | undefined;
  /** The rules of every pointer in it. */
  readonly all: ReadonlySet<PointerRules>;
  /** The parts that hold a pointer. Of an array, the first element. */
  readonly inside: readonly { readonly offset: number; readonly map: PointerMap }[];
  /** The counts that the pointers inside name, which the struct around them has yet to supply. */
  readonly wanted: readonly string[];
  /** The fields of this struct that its pointers name as counts. */
  readonly counts: ReadonlyMap<string, Part> | undefined;
}

export const holdsPointers = ({ all }: PointerMap): boolean => all.size > 0;

function countField(struct: Codec, path: string): Part {
  try {
    const field = resolveValuePath(struct, path);
    if (!field.codec.group && !field.codec.opaque && !field.unionDepth && !field.codec.pointer) return field;
  } catch (error) {
    if (!(error instanceof MemoryError)) throw error;
  }
  throw invalidLayout("a pointer's count to name an integer field of its struct", path);
}

function createMap(codec: Codec): PointerMap {
  const rules = codec.pointer;
  const inside = [];
  for (const { codec: part, offset } of (codec.size && codec.parts?.(undefined, 0, 0)) || []) {
    const map = pointerMapOf(part);
    // A wrapper that adds no byte, as `option` of a pointer, has nothing to decide.
    if (map.rules && part.size === codec.size && !codec.group && !codec.opaque) return map;
    if (holdsPointers(map)) inside.push({ offset, map });
    if (codec.array) break;
  }
  const named = rules?.count === undefined ? [...new Set(inside.flatMap(({ map }) => map.wanted))] : [rules.count];
  const supplies = hasFields(codec) && named.length > 0;
  const counts = supplies ? new Map(named.map((path) => [path, countField(codec, path)])) : undefined;
  const all = new Set(rules ? [rules] : inside.flatMap(({ map }) => [...map.all]));
  return { codec, rules, all, inside, wanted: supplies ? [] : named, counts };
}

export const pointerMapOf = (codec: Codec): PointerMap => (codec.cache.pointers ??= createMap(codec)) as PointerMap;

/** Refuses a layout in which a count would go unchecked. */
export function requireCounts(codec: Codec): void {
  const path = pointerMapOf(codec).wanted[0];
  if (path !== undefined)
    throw new MemoryError("invalid-layout", `a pointer counted by ${show(path)} needs a struct with that field`);
}
