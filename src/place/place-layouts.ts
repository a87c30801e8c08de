// The layouts whose value is itself a place.
import type { Fields, Layout } from "../../types/layouts/layout.js";
import type { MaybeUninit, Union } from "../../types/layouts/place-layouts.js";
import { codecOf, toLayout } from "../codec/codec.js";
import { fieldsOf } from "../codec/fields.js";
import { maybeUninitCodec } from "../layouts/maybe-uninit.js";
import type { PlaceBridge } from "../codec/snapshots.js";
import { unionCodec } from "../layouts/union.js";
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
