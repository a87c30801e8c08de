// Reads and writes by a path. A hot layout gets a getter and a setter that switch over the paths of
// its scalars, so that an access needs no look-up.
import { quoted } from "../codec/code.js";
import type { Codec, Learned, Shortcut } from "../codec/codec.js";
import { getPrimitive, putPrimitive } from "../codec/primitives.js";
import { isIndexIn, shortcutTo } from "../codec/shortcuts.js";
import { hasMask, lowMask, markFew } from "../memory/bits.js";
import type { Store } from "../memory/store.js";
import { compile, generating } from "./compile.js";
import type { Plan } from "./plan.js";
import { HOT_VALUES, tryRead, tryWrite } from "./routines.js";

/** Comparing with more paths than this costs more than a look-up. */
const MAX_PATHS = 48;

/** A scalar runs no user code and has no padding, so one test of the store serves, and its state is one mask. */
function accessorsOver(plan: Plan, scalars: readonly Shortcut[]): string {
  const end = Math.max(...scalars.map(({ offset, codec }) => offset + codec.size));
  const switching = (body: (codec: Codec, mask: number) => string): string => `
    var { view, bits } = store, at = store.base + offset;
    if (!store.isOpenTo(at + ${end})) break attempt;
    switch (path) {
      ${scalars.map(({ key, codec, offset }) => `case ${quoted(key as string)}: at += ${offset}; ${body(codec, lowMask(codec.size))}`).join("")}
      default: break attempt;
    }`;
  const getting = switching((codec, mask) => {
    const { first, result } = plan.reading(codec);
    return `if (!${plan.constant(hasMask)}(bits, at, ${mask})) break attempt; ${first} return ${result};`;
  });
  const setting = switching((codec, mask) => {
    const { first, second } = plan.writing(codec);
    return `${first} ${second} var mask = ${mask}; break;`;
  });
  return `{
    get: (whole, store, offset, path) => {
      attempt: { ${getting} }
      return ${plan.constant(tryReadPath)}(whole, store, offset, path);
    },
    set: (whole, store, offset, path, value) => {
      attempt: if (store.ledger === undefined) { ${setting} ${plan.constant(markFew)}(bits, at, mask); return true; }
      return ${plan.constant(tryWritePath)}(whole, store, offset, path, value);
    },
  }`;
}

/** Compiles for the paths that the program has used so far, unless none is new or it builds them as it goes. */
function learnPaths(learned: Learned): void {
  const { paths } = learned;
  learned.lookUps = 0;
  if (!paths || paths.size > MAX_PATHS) return;
  const scalars = [...paths.values()].filter(({ codec }) => codec.scalar);
  if (scalars.length === learned.compiledPaths) return;
  learned.compiledPaths = scalars.length;
  Object.assign(
    learned,
    compile((plan) => accessorsOver(plan, scalars)),
  );
}

function lookUp(whole: Codec, path: unknown): Shortcut {
  const slot = shortcutTo(whole, path);
  if (generating && ++whole.learned.lookUps >= HOT_VALUES) learnPaths(whole.learned);
  return slot;
}

function tryWritePart(codec: Codec, store: Store, offset: number, value: unknown): boolean {
  const { primitive, size } = codec;
  const at = store.base + offset;
  if (primitive === 0) return tryWrite(codec, store, offset, value);
  if (store.ledger !== undefined || !store.isOpenTo(at + size)) return false;
  if (!putPrimitive(primitive, store.view, at, value, codec.bigEndian === false)) return false;
  markFew(store.bits, at, lowMask(size));
  return true;
}

function tryReadPart(codec: Codec, store: Store, offset: number): unknown {
  const { primitive, size } = codec;
  const at = store.base + offset;
  return primitive !== 0 && store.isOpenTo(at + size) && hasMask(store.bits, at, lowMask(size))
    ? getPrimitive(primitive, store.view, at, codec.bigEndian === false)
    : tryRead(codec, store, offset);
}

/** As `tryWrite`, for a part. A layout's own `set` does the same, and leaves to this what it does not know. */
export function tryWritePath(whole: Codec, store: Store, origin: number, path: unknown, value: unknown): boolean {
  const { array } = whole;
  if (array !== undefined && isIndexIn(array.length, path))
    return tryWritePart(array.element, store, origin + path * array.stride, value);
  const { codec, offset, unionDepth } = lookUp(whole, path);
  // Within a union's field a write must un-write nothing, and a number has no padding to un-write.
  return (unionDepth <= 1 || codec.primitive !== 0) && tryWritePart(codec, store, origin + offset, value);
}

/** As `tryRead`, for a part. A layout's own `get` does the same, and leaves to this what it does not know. */
export function tryReadPath(whole: Codec, store: Store, origin: number, path: unknown): unknown {
  const { array } = whole;
  if (array !== undefined && isIndexIn(array.length, path))
    return tryReadPart(array.element, store, origin + path * array.stride);
  const { codec, offset } = lookUp(whole, path);
  return tryReadPart(codec, store, origin + offset);
}
