// A frame is one call, into C or back from it. It owns what C is given for that time: temporaries, typed arrays, and a hold
// on all that those lead to. It also keeps the call's errors.
import {
  type Address,
  type Block,
  HandOver,
  hold,
  type Holdable,
  isWithin,
  letGo,
  MemoryError,
  type Reach,
  Temporary,
} from "../internals.js";
import type { Context } from "./context.js";
import { LentArrays } from "./lent-arrays.js";
import type { PendingCall } from "./pending.js";

const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error && /call stack|recursion/i.test(error.message);

/** What few calls need, kept apart so that the others are cheap to start and to end. */
interface Extras {
  handOver: HandOver | undefined;
  readonly reached: Reach[];
  arrays: LentArrays | undefined;
}

/** A frame is used for one call after another, and so are its temporaries: making them would double the cost of a call. */
export class Frame {
  /** The call that was running when this one began. In a frame that is not in use, the next such. */
  outer: Frame | undefined = undefined;
  /** Set by the call as it is left, with no call to a function, for which the stack may have no room. */
  isLeft = false;
  /** The first is the cause. A later one mostly follows from the zero that C got. */
  errors: unknown[] | undefined = undefined;
  extras: Extras | undefined = undefined;
  /** The first `used` of these are this call's. */
  readonly temporaries: Temporary[] = [];
  used = 0;
  readonly held: Holdable[] = [];
  /** What holds the frame itself, if it outlasts its call. */
  holding: Holdable | undefined = undefined;
  /** Set in the frame of an asynchronous call. */
  pending: PendingCall | undefined = undefined;
  /** Of an argument that an object will keep: the frame of its call. */
  call: Frame = this;

  /** Frames that are not `lasting` end in the reverse order of their start, and so can share one stack of bytes. */
  constructor(
    readonly context: Context,
    readonly lasting: boolean,
  ) {}

  get more(): Extras {
    return (this.extras ??= { handOver: undefined, reached: [], arrays: undefined });
  }

  /** The check of all places and pointers, which `verify` runs. */
  get handOver(): HandOver {
    const { more } = this;
    return (more.handOver ??= new HandOver(more.reached));
  }

  get arrays(): LentArrays {
    return (this.more.arrays ??= new LentArrays(this));
  }

  /** Bytes of any content. `size` is not 0. */
  allocate(size: number, align: number): Temporary {
    const temporary = (this.temporaries[this.used] ??= new Temporary());
    const { memory } = this.context;
    (this.lasting ? memory.blocksForCalls : memory.temporaries).allocate(temporary, size, align);
    this.used++;
    return temporary;
  }

  hold(thing: Holdable): void {
    hold(thing);
    this.adopt(thing);
  }

  /** Takes over the hold of the one that made a thing. */
  adopt(thing: Holdable): void {
    this.held.push(thing);
  }

  atEnd(free: () => void): void {
    this.adopt({ holders: 1, free });
  }

  /** As `atEnd`, but once it has let go of all that it holds so far. */
  afterAll(free: () => void): void {
    this.held.unshift({ holders: 1, free });
  }

  /** The temporary or the lent array that holds an address. */
  blockAt(space: unknown, address: Address): Block | undefined {
    const arrays = this.extras?.arrays;
    if ((this.used === 0 && !arrays) || this.context.memory.backend.space !== space) return undefined;
    for (let index = 0; index < this.used; index++) {
      const temporary = this.temporaries[index]!;
      if (isWithin(address, temporary.address, temporary.size))
        return (temporary.block ??= this.context.memory.blockOver(temporary, temporary.address));
    }
    return arrays?.blockAt(address);
  }
}

// These stand outside the class, so that a plan can have them as steps. Each leaves what few calls need to another
// function, since an engine inlines only so much.

/** The last step before C runs. Until here a getter or a conversion could have changed an earlier argument. */
export function verify(frame: Frame): void {
  if (frame.extras !== undefined) verifyExtras(frame, frame.extras);
}

function verifyExtras(frame: Frame, { handOver, reached, arrays }: Extras): void {
  handOver?.run();
  for (const { block, readOnly } of reached) {
    block.lock?.require(readOnly, frame.call.pending !== undefined);
    const keeper = block.heap.keeperOf(block);
    if (!keeper && frame.lasting && block.owned)
      throw new MemoryError("use-after-free", "this points into an argument of a running call, which will end first");
    // An object's own bytes may point into themselves, which must not count as a second use of it.
    if (keeper && (keeper === block || !frame.held.includes(keeper))) frame.hold(keeper);
  }
  arrays?.copyIn();
}

/** The first step after C has returned. */
export function returned(frame: Frame): void {
  frame.extras?.arrays?.copyBack();
}

/** If the stack overflows here, it can be called again. */
export function freeTemporaries(frame: Frame): void {
  while (frame.used > 0) {
    // First, since the allocator is user code, and may call again.
    const temporary = frame.temporaries[--frame.used]!;
    try {
      const { memory } = frame.context;
      (frame.lasting ? memory.blocksForCalls : memory.temporaries).free(temporary);
    } catch (error) {
      frame.used++;
      skipUnlessOverflow(frame, error);
    }
  }
}

function skipUnlessOverflow(frame: Frame, error: unknown): void {
  if (isStackOverflow(error)) throw error;
  frame.used--;
  (frame.errors ??= []).push(error);
}

export function letGoOfAll(frame: Frame): void {
  for (let thing; (thing = frame.held.pop()) !== undefined;) {
    try {
      letGo(thing);
    } catch (error) {
      (frame.errors ??= []).push(error);
    }
  }
}
