import type { Address } from "../../internals.js";
import type { Context } from "../context.js";
import { type Frame, verify } from "../frame.js";
import { putWord, unsignedWord } from "../machine.js";
import { FRAME, Plan, Runnable, type Slot } from "../plan.js";
import type { Destructor } from "../specs.js";

/** The address of a temporary that holds an address. */
export function addressOfAddress(frame: Frame, address: Address): Address {
  const { pointerSize } = frame.context.host;
  const temporary = frame.allocate(pointerSize, pointerSize);
  putWord(unsignedWord(pointerSize), temporary.view, temporary.start, address);
  return temporary.address;
}

/** Looks a destructor up. That must precede the call that needs it, so that nothing is made which cannot be destroyed. */
export function linkDestructor(
  context: Context,
  { symbol, indirect }: Destructor,
  path: string,
): (address: Address) => void {
  const { host } = context;
  const signature = { parameters: [unsignedWord(host.pointerSize)], result: undefined, variadicFrom: undefined };
  const plan = new Plan(context, 1);
  const address: Slot<Address> = indirect ? plan.step(addressOfAddress, FRAME, plan.input<Address>(0)) : plan.input(0);
  // A destructor may call back, and so needs a frame for the errors.
  plan.step(verify, FRAME);
  plan.step(host.link(symbol, signature, path), address);
  const runnable = new Runnable(() => plan);
  return (address) => void runnable.run(address);
}
