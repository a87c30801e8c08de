import type { Codec } from "../codec/codec.js";
import { printable } from "../codec/describe.js";
import { invalidLayout } from "../codec/refusals.js";
import { scalarCodec } from "../codec/scalar.js";
import { addressOfSize, setAddress } from "./addresses.js";

/** An address of a type that C does not show. `int` is the unsigned integer of a pointer's size. */
export function handleCodec(int: Codec, cName: unknown): Codec {
  if (typeof cName !== "string" || !cName) throw invalidLayout("the name of a C type", cName);
  const { size } = int;
  const isWidened = int.kind === "widened";
  const { get, set } = int.scalar!;
  return scalarCodec(
    `handle(${printable(cName)})`,
    size,
    {
      wanted: `an address of ${size * 8} bits, or null`,
      accepts: (value) => addressOfSize(value, size, isWidened) !== undefined,
      get,
      set(view, at, value, little) {
        setAddress(view, at, size, addressOfSize(value, size, isWidened)!);
        if (!little) set(view, at, get(view, at, true) as never, false);
      },
    },
    { kind: "handle", cName, base: int, integer: int, holds: "any bytes" },
  );
}
