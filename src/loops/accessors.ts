// Reads and writes by a path. A hot layout gets a getter and a setter that switch over the paths of
// its scalars, so that an access needs no look-up.
import { quoted } from "../codec/code.js";
import type { Codec, Learned, Shortcut } from "../codec/codec.js";
import { getPrimitive, putPrimitive } from "../codec/primitives.js";
import { shortcutTo } from "../codec/shortcuts.js";
import { hasMask, lowMask, markFew } from "../memory/bits.js";
import type { Store } from "../memory/store.js";
import { compile, generating } from "./compile.js";
import type { Plan } from "./plan.js";
import { HOT_VALUES, tryRead, tryWrite } from "./routines.js";

/** Comparing with more paths than this costs more than a look-up. */
const MAX_PATHS = 48;

/** A scalar runs no user code and has no padding, so one test of the store serves, and its state is one mask. */
function accessorsOver(plan: Plan, scalars: readonly Shortcut[]): string {
  const end = Math.max(...scalars.map(({ offset, size }) => offset + size));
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

/** As `tryWrite`, for a part. A layout's own `set` does the same, and leaves to this what it does not know. */
export function tryWritePath(whole: Codec, store: Store, origin: number, path: unknown, value: unknown): boolean {
  const slot = lookUp(whole, path);
  const at = store.base + origin + slot.offset;
  if (slot.primitive === 0) return slot.unionDepth <= 1 && tryWrite(slot.codec, store, origin + slot.offset, value);
  if (store.ledger !== undefined || !store.isOpenTo(at + slot.size)) return false;
  if (!putPrimitive(slot.primitive, store.view, at, value, slot.little)) return false;
  markFew(store.bits, at, slot.mask);
  return true;
}

/** As `tryRead`, for a part. A layout's own `get` does the same, and leaves to this what it does not know. */
export function tryReadPath(whole: Codec, store: Store, origin: number, path: unknown): unknown {
  const slot = lookUp(whole, path);
  const at = store.base + origin + slot.offset;
  return slot.primitive !== 0 && store.isOpenTo(at + slot.size) && hasMask(store.bits, at, slot.mask)
    ? getPrimitive(slot.primitive, store.view, at, slot.little)
    : tryRead(slot.codec, store, origin + slot.offset);
}
