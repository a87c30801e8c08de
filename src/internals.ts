// What `maybe-uninit/ffi` uses of the core. The build leaves these imports out of its bundle, so that a
// program holds one copy of each check. No entry point of the package exports them.

// Memory, and values on their way to it and back.
export { addressOfSize } from "./arena/addresses.js";
export type { Allocation } from "./arena/backend.js";
export type { Block, BlockOwner } from "./arena/block.js";
export { HandOver, type Reach } from "./arena/hand-over.js";
export { takesNumbers } from "./exchange/as-argument.js";
export { decodeCopy, LibraryMemory } from "./exchange/library-memory.js";
export { codeAt, functionPointerLayout } from "./exchange/function-pointers.js";
export { firstInTheWay, Lock, type Locker } from "./exchange/locks.js";
export { ObjectMemory } from "./exchange/object-memory.js";
export { argumentCodec, placeFor, Pointee } from "./exchange/pointee.js";
export { hasPointers, Staged } from "./exchange/staged.js";
export { Temporary } from "./exchange/temporary.js";
export { sizeOfView } from "./exchange/views.js";
export { currentBytes } from "./memory/borrowed.js";
export { hold, type Holdable, letGo } from "./memory/holding.js";
export { type Address, addressPlus, isWithin, lowBits, toAddress } from "./memory/provenance.js";

// Layouts.
export type { NumberType } from "./codec/code.js";
export type { Codec, PointerRules } from "./codec/codec.js";
export { anyCodecOf, toLayout, unrestricted } from "./codec/layout-value.js";
export { differenceOf } from "./codec/meaning.js";
export { withAssumptions } from "./codec/remake.js";
export { peeled } from "./codec/wrappers.js";
export { widenedCodec } from "./exchange/widened.js";
export { pointeeOf } from "./raw/unsized.js";

// Generated code.
export { compile } from "./fast-paths/compile.js";
export { HOT_VALUES } from "./fast-paths/routines.js";

// Options and errors.
export { layoutOptions, refuseOptions, switchOption } from "./codec/arguments.js";
export { countOption } from "./arena/pointer-layout.js";
export { isRecord } from "./codec/fields.js";
export { invalidLayout } from "./codec/refusals.js";
export { asciiAt } from "./codec/text.js";
export { throwAll } from "./memory/discard.js";
export { below, expected, MemoryError, requireFunction, show } from "./memory/errors.js";
export { knownOptions } from "./memory/options.js";
export { isPlace } from "./place/snapshots.js";
export { DISPOSE } from "./place/host-symbols.js";
