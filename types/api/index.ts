export type { ArrayVec } from "./array-vec.js";
export type { Init, Partial, Partial as PartialInit, Uninit } from "./place.js";
export type { DidInit, Initializer, Loan, Uninitialized } from "./tokens.js";

// What calls give in generic code, so that a declaration file can name it.
export type { PartAt } from "../calculus/paths.js";
export type { LayoutOf } from "../calculus/phantoms.js";
export type { ValueAt } from "../calculus/values.js";
export type { AfterAssign, AfterFill, AfterTake, AfterWrite, PlaceAt, Zeroed } from "./states.js";
export type { ViewOf } from "./views.js";
