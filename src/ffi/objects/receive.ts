// Objects that C gives.
import { type Address, addressOfSize, type Allocation, type Holdable, MemoryError } from "../../internals.js";
import type { Context } from "../context.js";
import type { Frame } from "../frame.js";
import type { Raw } from "../machine.js";
import { nameOf, type ObjectSpec } from "../specs.js";
import { linkDestructor } from "./destructor.js";
import { startWatching, stopWatching } from "./leaks.js";
import { Life } from "./life.js";
import { Borrowed, Owned } from "./object.js";

/** `holder` is the object that it lives inside, if the signature names one. */
export type ReceiveObject<Source = Raw> = (frame: Frame, source: Source, holder: unknown) => Borrowed | null;

export const lifeOf = (object: unknown): Life | undefined => Borrowed.stateOf(object)?.life;

/** `maker` is the function that gives it, unless a callback gets it. `bytes` are where the caller had C construct it. */
function owning(context: Context, spec: ObjectSpec, maker: string | undefined, path: string) {
  const { resource, drop } = spec;
  const name = nameOf(resource);
  const destructor = drop && linkDestructor(context, drop, `${path}.drop`);
  const { owners } = context;
  const describe = (): string =>
    `a ${name} from ${maker ? `${maker}()` : `the callback parameter ${path}`} was collected before it was dropped, and so was never destroyed; declare it with \`using\`, or call its drop()`;

  // Apart from the rest, since a closure here must not keep the object from the collector.
  function begin(address: Address): Life {
    const life = new Life(context, name, address, true);
    owners.add(life);
    life.destroy = () => {
      try {
        destructor?.(address);
      } finally {
        owners.remove(life);
      }
    };
    return life;
  }

  return (frame: Frame, address: Address, outer: Life | undefined, bytes?: ObjectBytes): Owned => {
    const life = begin(address);
    bytes?.moveInto(life);
    const object = new Owned({ life, resource, address, owned: true });
    if (destructor) life.onEnd = stopWatching.bind(undefined, startWatching(object, describe));
    if (outer) life.liveInside(outer);
    // Last of all, since letting go of an argument may run a destructor whose callback throws.
    frame.afterAll(() => {
      // Where the call throws, nobody gets it. A callback may also have ended what it lives in.
      if (outer?.ending) life.end(`ended with the ${outer.name} that it lived in, which ${outer.ending}`);
      else if (frame.errors && maker) life.end("was dropped, since the call that made it threw");
    });
    return object;
  };
}

function borrowing(context: Context, { resource }: ObjectSpec, isForCallback: boolean) {
  const name = nameOf(resource);
  const { owners } = context;
  return (frame: Frame, address: Address, outer: Life | undefined): Borrowed => {
    const known = owners.at(address) ?? outer;
    const life = known ?? new Life(context, name, address, false);
    if (!known && isForCallback) frame.atEnd(() => life.end("was lent to a callback that has returned"));
    return new Borrowed({ life, resource, address, owned: false });
  };
}

/** An object by its address. `maker` is absent for a callback's parameter. */
export function receivingObject(
  context: Context,
  spec: ObjectSpec,
  maker: string | undefined,
  path: string,
): ReceiveObject {
  if (spec.owned && spec.resource.isInPlace)
    throw new MemoryError(
      "invalid-layout",
      "the caller allocates this object, so only out(owned(…)) can make one",
      path,
    );
  const make = spec.owned ? owning(context, spec, maker, path) : borrowing(context, spec, !maker);
  const { pointerSize } = context.host;
  return (frame, raw, holder) => {
    const address = addressOfSize(raw, pointerSize)!;
    if (address !== 0) return make(frame, address, lifeOf(holder));
    if (spec.nullable) return null;
    const advice = "if the call can fail, declare it with { nullable: true }, or give the function ok or throws";
    const error = new MemoryError("invalid-value", `expected a ${nameOf(spec.resource)}, found NULL; ${advice}`, path);
    if (!maker) throw error;
    // The call throws it at its end, once it has taken and dropped any other object that C gave.
    frame.errors ??= [error];
    return null;
  };
}

/** Zeroed bytes for C to construct an object in. The call holds them, and then the object does. */
export class ObjectBytes implements Holdable {
  holders = 1;
  readonly address: Address;
  readonly #context: Context;
  readonly #allocation: Allocation;
  /** They keep a native buffer from the collector, also after their store has ended. */
  readonly bytes: Uint8Array;
  #leaveSpace: (() => void) | undefined;

  constructor(frame: Frame, { size, align }: ObjectSpec["codec"]) {
    this.#context = frame.context;
    this.#allocation = frame.context.memory.backend.allocate(size, align);
    this.address = this.#allocation.address;
    this.bytes = this.#allocation.store.bytes;
    frame.adopt(this);
  }

  moveInto(life: Life): void {
    const block = life.reach.settleIn(this.#allocation);
    this.#leaveSpace = () => block.addressSpace.remove(block);
    life.keep(this);
  }

  free(): void {
    this.#leaveSpace?.();
    this.#context.memory.backend.free(this.#allocation);
  }
}

export function receivingConstructed(
  context: Context,
  spec: ObjectSpec,
  maker: string,
  path: string,
): ReceiveObject<ObjectBytes> {
  const make = owning(context, spec, maker, path);
  return (frame, bytes, holder) => make(frame, bytes.address, lifeOf(holder), bytes);
}
