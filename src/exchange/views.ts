// What the engine knows of a typed array. As `factOf`, which takes as long as a whole call.
import { currentBytes } from "../memory/borrowed.js";

function getterOf<Value>(key: PropertyKey): (this: unknown) => Value {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called on each array
  return Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), key)!.get as () => Value;
}

const tag = /* @__PURE__ */ getterOf<string | undefined>(Symbol.toStringTag);
const byteLength = /* @__PURE__ */ getterOf<number>("byteLength");

export const nameOfView = (view: ArrayBufferView): string => tag.call(view) ?? "DataView";

/** A typed array that was detached has 0. */
export const sizeOfView = (view: ArrayBufferView): number =>
  tag.call(view) === undefined ? currentBytes(view).length : byteLength.call(view);
