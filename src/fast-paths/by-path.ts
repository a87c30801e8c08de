// The one way to write and read by a path. A hot layout gets accessors: a getter and a setter that switch
// over the paths of its scalars, so that an access needs no look-up.
import { quoted } from "../codec/code.js";
import type { Codec, PathEnd } from "../codec/codec.js";
import { isIndexIn, resolveValuePath } from "../codec/paths.js";
import { writeValue } from "../codec/transfer.js";
import { hasMask, lowMask, putMask } from "../memory/bits.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import type { Store } from "../memory/store.js";
import { read, write } from "./access.js";
import { compile, generating } from "./compile.js";
import type { RoutineBuilder } from "./routine-builder.js";
import { HOT_VALUES } from "./routines.js";

/** Comparing with more paths than this costs more than a look-up. */
const MAX_COMPILED = 48;
/** A program may build a path for each element of an array. */
const MAX_REMEMBERED = 1024;

/** A scalar runs no user code and has no padding, so one test of the store serves, and its state is one mask. */
function accessorsOver(builder: RoutineBuilder, scalars: readonly [string, PathEnd][]): string {
  const end = Math.max(...scalars.map(([, { offset, codec }]) => offset + codec.size));
  const switching = (body: (codec: Codec, mask: number) => string): string => `
    var { view, bits } = store, at = store.base + offset;
    if (!store.isOpenTo(at + ${end})) break attempt;
    switch (path) {
      ${scalars.map(([path, { codec, offset }]) => `case ${quoted(path)}: at += ${offset}; ${body(codec, lowMask(codec.size))}`).join("")}
      default: break attempt;
    }`;
  const getting = switching((codec, mask) => {
    const { first, result } = builder.reading(codec);
    return `if (!${builder.constant(hasMask)}(bits, at, ${mask})) break attempt; ${first} return ${result};`;
  });
  const setting = switching((codec, mask) => {
    const { first, second } = builder.writing(codec);
    return `${first} ${second} var mask = ${mask}, size = ${codec.size}; break;`;
  });
  return `{
    get: (whole, store, offset, path) => {
      attempt: { ${getting} }
      return ${builder.constant(readByLookUp)}(whole, store, offset, path);
    },
    set: (whole, store, offset, path, value) => {
      attempt: if (store.ledger === undefined) {
        ${setting}
        store.provenance?.forget(at - store.base, at - store.base + size);
        return ${builder.constant(putMask)}(bits, at, mask, mask);
      }
      ${builder.constant(writeByLookUp)}(whole, store, offset, path, value);
    },
  }`;
}

/** Compiles for the paths that the program has used so far, unless none is new or it builds them as it goes. */
function compileAccessors({ cache }: Codec, paths: Map<string, PathEnd>): void {
  cache.lookUps = 0;
  if (paths.size > MAX_COMPILED) return;
  const scalars = [...paths].filter(([, { codec }]) => codec.scalar);
  if (scalars.length === cache.compiledPaths) return;
  cache.compiledPaths = scalars.length;
  Object.assign(
    cache,
    compile((builder) => accessorsOver(builder, scalars)),
  );
}

/** Where a path leads, remembered, so that a program's few paths are each walked once. */
function lookUp(whole: Codec, path: unknown): PathEnd {
  const { array, cache } = whole;
  if (array !== undefined && isIndexIn(array.length, path))
    return { codec: array.element, offset: path * array.stride, unionDepth: 0 };
  if (!takingShortcuts || typeof path !== "string") return resolveValuePath(whole, path);
  const paths = (cache.paths ??= new Map<string, PathEnd>());
  let end = paths.get(path);
  if (end === undefined) {
    end = resolveValuePath(whole, path);
    if (paths.size < MAX_REMEMBERED) paths.set(path, end);
  }
  if (generating && ++cache.lookUps >= HOT_VALUES) compileAccessors(whole, paths);
  return end;
}

function writeByLookUp(whole: Codec, store: Store, origin: number, path: unknown, value: unknown): void {
  const { codec, offset, unionDepth } = lookUp(whole, path);
  if (unionDepth <= 1) write(codec, store, origin + offset, value, path as string);
  else writeValue({ codec, store, offset: origin + offset, path: path as string, overlaid: true }, value);
}

function readByLookUp(whole: Codec, store: Store, origin: number, path: unknown): unknown {
  const { codec, offset } = lookUp(whole, path);
  return read(codec, store, origin + offset, path as string);
}

/** As `write`, for the part at a path. */
export const writePath = (whole: Codec, store: Store, origin: number, path: unknown, value: unknown): void =>
  (whole.cache.set ?? writeByLookUp)(whole, store, origin, path, value);

/** As `read`, for the part at a path. */
export const readPath = (whole: Codec, store: Store, origin: number, path: unknown): unknown =>
  (whole.cache.get ?? readByLookUp)(whole, store, origin, path);
