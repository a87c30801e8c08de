import type { Address, Pointee } from "../../internals.js";
import type { Frame } from "../frame.js";

/** The address of a copy of a string, with a NUL. */
export function sendText(frame: Frame, pointee: Pointee, text: string, count: unknown, path: string): Address {
  const temporary = frame.allocate(pointee.roomFor(text, path), pointee.align);
  const length = temporary.writeText(pointee.text!, text);
  if (length === undefined) throw pointee.wrongText(text, path);
  if (count !== undefined) pointee.counted(count, length + 1, path);
  return temporary.address;
}

/** For a fixed count, as of `const char name[32]`. A string may end sooner, and zeros then fill the rest. */
export const sendPaddedText: typeof sendText = (frame, pointee, text, count, path) => {
  const least = Number(count) * pointee.stride;
  const temporary = frame.allocate(Math.max(pointee.roomFor(text, path), least), pointee.align).clear();
  if (temporary.writeText(pointee.text!, text) === undefined) throw pointee.wrongText(text, path);
  temporary.size = Math.max(temporary.size, least);
  return temporary.address;
};
