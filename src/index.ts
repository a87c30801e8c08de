export type { ArrayVec } from "../types/array-vec.js";
export type {
  Aligned,
  ArrayOf,
  BigEndian,
  Bitfields,
  Boxed,
  CString,
  Enum,
  Input,
  Layout,
  MaybeUninit,
  NonZero,
  Option,
  Refined,
  Scalar,
  Struct,
  Tuple,
  Union,
  Value,
  Variants,
} from "../types/layout.js";
export type { Init, Partial, Partial as PartialInit, Uninit } from "../types/place.js";
export type { Memory, OutParamOptions, OutTarget, Ptr } from "../types/raw.js";
export type { DidInit, Initializer, Loan, Uninitialized } from "../types/tokens.js";

export { MemoryError, type MemoryErrorKind } from "./memory/errors.js";
export type { ByteSource } from "./memory/borrowed.js";

export { type Abi, i686, wasm32, win64, x86_64 } from "./layout/abi.js";
export { aligned } from "./layout/aligned.js";
export { array } from "./layout/array.js";
export { bigEndian } from "./layout/big-endian.js";
export { bitfields } from "./layout/bitfields.js";
export { bool } from "./layout/bool.js";
export { boxed } from "./layout/boxed.js";
export { char } from "./layout/char.js";
export { cstring } from "./layout/cstring.js";
export { never, unit } from "./layout/empty.js";
export { enumOf } from "./layout/enum.js";
export { configure } from "./layout/kernels.js";
export { nonZero } from "./layout/non-zero.js";
export { f32, f64, i8, i16, i32, i64, i128, u8, u16, u32, u64, u128 } from "./layout/numbers.js";
export { option } from "./layout/option.js";
export { alignOf, offsetOf, sizeOf } from "./layout/paths.js";
export { refine } from "./layout/refine.js";
export { struct, tuple } from "./layout/struct.js";
export { variants } from "./layout/variants.js";

export { arrayAssumeInit } from "./place/array-assume-init.js";
export { arrayVec } from "./place/array-vec.js";
export { fromBytes, init, uninit, zeroed } from "./place/create.js";
export { type ByteInfo, inspect } from "./place/inspect.js";
export { maybeUninit, union } from "./place/place-layouts.js";

export { allocate, memoryOver } from "./raw/memory.js";
export { outParam } from "./raw/out-param.js";
export { ptrTo } from "./raw/pointer.js";
export { transmute } from "./raw/transmute.js";
