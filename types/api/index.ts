export type { ArrayVec } from "./array-vec.js";
export type { Init, Partial, Partial as PartialInit, Uninit } from "./place.js";
export type { DidInit, Initializer, Loan, Uninitialized } from "./tokens.js";
