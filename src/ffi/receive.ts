// What comes from C: a result, an output, or an argument of a callback.
import {
  addressOfSize,
  type BlockOwner,
  type Codec,
  decodeCopy,
  hasPointers,
  MemoryError,
  type NumberType,
  type Temporary,
} from "../internals.js";
import type { Context } from "./context.js";
import { putWord, type Raw, unsignedWord, viewOf, wordOf } from "./machine.js";
import type { Frame } from "./frame.js";
import { linkDestructor } from "./objects/destructor.js";
import { lifeOf } from "./objects/receive.js";
import { bareNumberOf } from "./send/numbers.js";
import type { Count } from "./send/sender.js";
import type { FuncSpec, PointerSpec, RefSpec, RoomSpec, ValueSpec } from "./specs.js";

/** Turns what the host gives into a value. `holder` is the object that it lives inside, if the signature names one. */
export type Receive = (raw: Raw, count: Count, holder?: unknown) => unknown;

/** What the pointers in a value lead into. */
const heapFor = (context: Context, holder: unknown): BlockOwner => lifeOf(holder)?.reach ?? context.memory;

/** A host may give a 64-bit integer as a number, and WebAssembly gives every integer with a sign. */
const AS_IT_IS: Partial<Record<NumberType, Receive>> = {
  Int32: (raw) => raw,
  Uint32: (raw) => (raw as number) >>> 0,
  Float32: (raw) => raw,
  Float64: (raw) => raw,
  BigInt64: (raw) => BigInt(raw as number | bigint),
  BigUint64: (raw) => (typeof raw === "bigint" ? BigInt.asUintN(64, raw) : BigInt(raw as number)),
};

function receivingValue(context: Context, codec: Codec, path: string): Receive {
  const [word, pointers] = [wordOf(codec), hasPointers(codec)];
  const decode: Receive = (bytes, _count, holder) =>
    decodeCopy(codec, bytes as Uint8Array, path, pointers ? heapFor(context, holder) : undefined);
  if (!word) return decode;
  // It is copied before any user code runs.
  const cell = new Uint8Array(codec.size);
  const view = viewOf(cell);
  return (
    (bareNumberOf(codec) && AS_IT_IS[word]) ??
    ((raw, count, holder) => (putWord(word, view, 0, raw), decode(cell, count, holder)))
  );
}

function receivingRef(context: Context, { codec, count: name, nullable, drop }: RefSpec, path: string): Receive {
  const { host } = context;
  const isUtf8 = name === undefined && !!codec.restriction && codec.text?.format === "cstring()";
  const destructor = drop && linkDestructor(context, drop, `${path}.drop`);
  return (raw, count, holder) => {
    const address = addressOfSize(raw, host.pointerSize)!;
    if (address === 0) {
      if (nullable) return null;
      // C often gives no address for no elements.
      if (count !== 0 && count !== 0n)
        throw new MemoryError(
          "invalid-value",
          "expected a pointer, found NULL; declare it with { nullable: true }",
          path,
        );
    }
    const { memory } = context;
    try {
      // A block of ours has bounds, which the checked way knows.
      const text = isUtf8 && !memory.find(address) ? host.quickTextAt(address) : undefined;
      return text ?? memory.copyAt(codec, address, name, count, path, heapFor(context, holder));
    } finally {
      if (address !== 0) destructor?.(address);
    }
  };
}

export function receiving(context: Context, spec: FuncSpec | RefSpec | PointerSpec | ValueSpec, path: string): Receive {
  if (spec.how === "ref") return receivingRef(context, spec, path);
  if (spec.how === "func") return AS_IT_IS[unsignedWord(context.host.pointerSize)]!;
  return receivingValue(context, spec.codec, path);
}

/** Reads what C left in a temporary. */
export function receivingOutput(
  context: Context,
  codec: Codec,
  path: string,
): (source: Temporary, holder: unknown) => unknown {
  if (!hasPointers(codec)) return (source) => source.read(codec, path);
  return (source, holder) => decodeCopy(codec, source.bytes(), path, heapFor(context, holder));
}

/** For a callback: a place over the elements that C wants it to fill, which ends with the callback. */
export function receivingRoom(
  { codec, count: name }: RoomSpec,
  path: string,
): (frame: Frame, raw: Raw, count: Count) => unknown {
  return (frame, raw, count) => {
    const { host, memory } = frame.context;
    const address = addressOfSize(raw, host.pointerSize)!;
    if (address === 0 && count !== 0 && count !== 0n)
      throw new MemoryError("invalid-value", "expected a pointer to fill, found NULL", path);
    const [place, block] = memory.roomAt(codec, address, name, count, path);
    frame.atEnd(() => block.end("freed"));
    return place;
  };
}
