// The arguments that C gets as the address of something that the caller owns: a place, a `Ptr` or a typed array.
import { type Address, addressOfSize, Pointee, type PointerRules } from "../../internals.js";
import type { Frame } from "../frame.js";
import type { PointerSpec } from "../specs.js";
import type { Accepted, Sender } from "./sender.js";

/** Takes what a pointer field takes, and adds it to the hand-over. */
export const handingOver = (frame: Frame, rules: PointerRules, value: unknown, count: unknown, path: string): Address =>
  frame.handOver.addPointer(path, frame.context.memory, rules, value, count);

export function lending(frame: Frame, pointee: Pointee, view: ArrayBufferView, count: unknown, path: string): Accepted {
  if (!pointee.takes(view)) throw pointee.wrongArray(view, path);
  return frame.arrays.lend(view, pointee, count, pointee.rules.readOnly ? "read" : "write", path);
}

/** With `lends` off, as for a callback's result, a typed array is refused like any other value. */
export function sendingPointer(
  { rules, nullable }: Pick<PointerSpec, "rules" | "nullable">,
  lends: boolean,
  path: string,
): Sender<Address> {
  const pointee = new Pointee(rules);
  const takesAddresses = pointee.codec === undefined;

  function accept(frame: Frame, value: unknown, count: unknown): Accepted | Address {
    if (lends && ArrayBuffer.isView(value)) return lending(frame, pointee, value, count, path);
    if (value === null && nullable) return 0;
    // With nothing to check or to hold, it needs no memory, which a module may not have.
    const isBare = takesAddresses && count === undefined && !frame.lasting;
    return (
      (isBare ? addressOfSize(value, rules.size, rules.isWidened) : undefined) ??
      handingOver(frame, rules, value, count, path)
    );
  }

  return {
    accept,
    send: (_frame, accepted) => (typeof accepted === "function" ? (accepted as Accepted)() : (accepted as Address)),
  };
}
