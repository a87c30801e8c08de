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
