// Values and places of which C gets a copy: by value, behind a `ref`, or as an `inOut`.
import { argumentCodec, below, type Codec, hasPointers, placeFor, Staged, type Temporary } from "../../internals.js";
import { getWord, wordOf } from "../machine.js";
import type { Frame } from "../frame.js";
import { lending } from "./pointers.js";
import type { Accepted, Sender } from "./sender.js";
import { sendText } from "./text.js";

function acceptField(frame: Frame, { pointee, value, count }: Staged["unplaced"][number]): Accepted {
  return typeof value === "string"
    ? () => sendText(frame, pointee, value, count, "")
    : lending(frame, pointee, value, count, "");
}

/** Accepts the fields of a staged value as parameters are. */
function acceptFields(frame: Frame, staged: Staged): Accepted[] {
  if (staged.leadsOn) staged.addPointersTo(frame.handOver);
  const fields: Accepted[] = [];
  try {
    for (const field of staged.unplaced) fields.push(acceptField(frame, field));
  } catch (error) {
    throw below(staged.pathOf(staged.unplaced[fields.length]!), error);
  }
  return fields;
}

/** Sends them, which completes the value. */
function sendFields(staged: Staged, fields: readonly Accepted[]): Staged {
  let index = 0;
  try {
    for (; index < fields.length; index++) staged.place(staged.unplaced[index]!, fields[index]!());
  } catch (error) {
    throw below(staged.pathOf(staged.unplaced[index]!), error);
  }
  return staged;
}

/** Calling the result copies the value to a temporary. That has at least `least` bytes, and zeros after the value. */
export function acceptStaged(frame: Frame, staged: Staged, least: number, align: number): () => Temporary {
  const fields = acceptFields(frame, staged);
  return () => {
    const { store } = sendFields(staged, fields);
    return frame.allocate(Math.max(store.size, least), align).copy(store);
  };
}

/** A struct or a union by value, or a pointer in a wrapper. With `lends` off, no field takes a typed array or a string. */
export function sendingValue(declared: Codec, lends: boolean, path: string): Sender {
  const loose = argumentCodec(declared, path);
  const [word, pointers] = [wordOf(declared), hasPointers(declared)];
  const codec = lends || !pointers ? loose : declared;
  return {
    accept(frame, value) {
      const heap = pointers ? frame.context.memory : undefined;
      const place = word ? undefined : placeFor(declared, value, path);
      const staged = place ? Staged.copyOf(place, declared, path, heap) : Staged.value(codec, value, path, heap);
      const fields = acceptFields(frame, staged);
      return () => sendFields(staged, fields);
    },
    send(_frame, complete) {
      const staged = (complete as () => Staged)();
      return word ? getWord(word, staged.store.view, staged.store.base) : staged.bytes;
    },
  };
}

/** One value, in a temporary. */
export function sendingCopy(declared: Codec, path: string): Sender<Temporary> {
  const codec = argumentCodec(declared, path);
  const { size, align } = codec;
  if (!hasPointers(codec))
    return { send: (frame, value) => frame.allocate(size || 1, align).write(codec, value, path) };
  return {
    accept: (frame, value) => acceptStaged(frame, Staged.value(codec, value, path, frame.context.memory), 1, align),
    send: (_frame, copy) => (copy as () => Temporary)(),
  };
}
