// The layouts whose value is itself a place.
import type { Fields, Layout, MaybeUninit, Union } from "../../types/layout.js";
import { codecOf, toLayout } from "../layout/codec.js";
import { fieldsOf } from "../layout/fields.js";
import { maybeUninitCodec } from "../layout/maybe-uninit.js";
import type { PlaceBridge } from "../layout/snapshots.js";
import { unionCodec } from "../layout/union.js";
import { Handle } from "./handle.js";

const bridge: PlaceBridge = {
  toPlace: (codec, store) => new Handle(codec, store, 0),
  regionOf: (value) => Handle.regionOf(value),
};

/** A slot that needs no write. `at` gives the place inside it, and a read gives a copy of that place. */
export function maybeUninit<T extends Layout>(layout: T): MaybeUninit<T> {
  return toLayout(maybeUninitCodec(codecOf(layout), bridge));
}

/** A C union. It has no active field, so each read of a field is `unsafeRead`; `variants` is the safe form. */
export function union<F extends Fields>(fields: F): Union<F> {
  return toLayout(unionCodec(fieldsOf(fields), bridge));
}
