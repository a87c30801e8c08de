import type { IfGeneric } from "../arithmetic/generic.js";
import type { Layout, shape } from "../layouts/layout.js";
import type { NotPlainNumbers } from "../calculus/messages.js";

interface TypedArrays {
  u8: Uint8Array;
  u16: Uint16Array;
  u32: Uint32Array;
  u64: BigUint64Array;
  i8: Int8Array;
  i16: Int16Array;
  i32: Int32Array;
  i64: BigInt64Array;
  f32: Float32Array;
  f64: Float64Array;
}

export type ViewOf<Element extends Layout> = Element[typeof shape] extends {
  readonly name: infer Name extends keyof TypedArrays;
  readonly aligned?: never;
}
  ? TypedArrays[Name]
  : never;

export type IfViewable<Element extends Layout, Then> = [
  | ([Element] extends [never] ? NotPlainNumbers : [ViewOf<Element>] extends [never] ? NotPlainNumbers : Then)
  | IfGeneric<Element, Then>,
][0];
