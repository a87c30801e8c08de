// Tells the library's objects apart. It does not export their classes.
import {
  allocate,
  type Arena,
  arena,
  type ArrayVec,
  arrayVec,
  type Layout,
  type Memory,
  ptrTo,
  u8,
  type Uninit,
  uninit,
} from "maybe-uninit";

export type Place = Uninit<Layout>;

const kindOf =
  <T>(sample: object) =>
  (value: unknown): value is T & object =>
    value instanceof sample.constructor;

export const isPlace = kindOf<Place>(uninit(u8));
export const isMemory = kindOf<Memory>(allocate(1, 1));
export const isArena = kindOf<Arena>(arena());
export const isVector = kindOf<ArrayVec<Layout>>(arrayVec(u8, 1));
export const isPointer = kindOf<{ readonly address: number | bigint }>(ptrTo(uninit(u8)));
