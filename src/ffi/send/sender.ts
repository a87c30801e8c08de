import type { Address } from "../../internals.js";
import type { Raw } from "../machine.js";
import type { Frame } from "../frame.js";

/** The value of the parameters that count an argument, if it has a count. */
export type Count = number | bigint | undefined;

/**
 * How one argument goes to C, in two steps. All arguments are accepted before any is sent, since sending allocates, and that
 * may detach a view of C's memory which a later argument holds.
 */
export interface Sender<Sent = Raw> {
  readonly accept?: (frame: Frame, value: unknown, count: Count) => unknown;
  /** It is given what `accept` gave. */
  readonly send: (frame: Frame, accepted: unknown, count: Count) => Sent;
}

/** An argument, or a field of one, that has been checked. Calling this sends it, and gives its address. */
export type Accepted = () => Address;
