import { handleCodec } from "../arena/handle-layout.js";
import { voidPointerCodec } from "../arena/pointer-layout.js";
import type { Codec } from "../codec/codec.js";
import { codecOf } from "../codec/layout-value.js";
import { invalidLayout } from "../codec/refusals.js";
import { scalarCodec } from "../codec/scalar.js";
import { memoized } from "../memory/memoized.js";
import { functionPointerLayout } from "./function-pointers.js";

function widenedInteger(int: Codec): Codec {
  const { name, size, align, signed } = int;
  const { wanted, accepts, get, set } = int.scalar!;
  // A bigint that `Number` rounds is far outside 32 bits, and so is still refused.
  const stored = (value: unknown): unknown =>
    size > 4
      ? Number.isSafeInteger(value)
        ? BigInt(value as number)
        : value
      : typeof value === "bigint"
        ? Number(value)
        : value;
  return scalarCodec(
    `widened(${name})`,
    size,
    {
      wanted: wanted.replace(/^an? \w+/, "a bigint or a safe integer"),
      accepts: (value) => accepts(stored(value)),
      get: (view, at, little) => BigInt(get(view, at, little) as number | bigint),
      set: (view, at, value, little) => set(view, at, stored(value) as never, little),
    },
    { kind: "widened", base: int, align, signed, holds: "any bytes", heapWords: 4 },
  );
}

/** An integer or an address that reads as a `bigint` and takes a safe `number` too, whatever its width. */
export const widenedCodec: (codec: Codec) => Codec = /* @__PURE__ */ memoized((codec: Codec): Codec => {
  const { kind, name, size, base, cName, pointer, signed, bigEndian } = codec;
  if (kind === "number" && signed !== undefined && size <= 8 && !bigEndian) return widenedInteger(codec);
  if (kind === "handle" && !bigEndian) return handleCodec(widenedCodec(base!), cName);
  if (kind === "voidPointer" || kind === "functionPointer") {
    const int = widenedCodec(codec.remake!((inner) => inner));
    const { code, count, room } = pointer!;
    return code ? codecOf(functionPointerLayout(int, code)) : voidPointerCodec(int, { count, room });
  }
  throw invalidLayout("an integer of up to 64 bits, a handle, a voidPointer or a functionPointer", name);
});
