// What each operation of the library needs of its referrer, and does to it.
import { type Call, is, leavesOf, nameOf, type Node, receiverOf, unwrap } from "../syntax.js";
import { originOf } from "./homes.js";
import { idOf } from "./ids.js";
import { EXPOSURE, FINAL, type MoveKind, type Origin, type Ref, type State } from "./state.js";
import { anyElementOf, type Uses } from "./uses.js";
import type { Values } from "./values.js";

/** One call of the library, on one path. */
export class Invocation {
  readonly state: State;
  readonly call: Call;
  readonly values: Values;
  readonly uses: Uses;
  /** The expression that is operated on: a method's receiver, or a function's first argument. */
  readonly referrer: Node;
  /** The arguments besides that, so that `write(p, …)` and `p.write(…)` have the same. */
  readonly operands: readonly Node[];
  readonly ref: Ref | undefined;

  constructor(state: State, call: Call, operation: string, values: Values, uses: Uses) {
    const isMethod = operation.includes(".");
    this.state = state;
    this.call = call;
    this.values = values;
    this.uses = uses;
    // A loan's functions may be destructured, and then stand for the loan themselves.
    this.referrer = (isMethod ? receiverOf(call) : call.arguments[0]) ?? call.callee;
    this.operands = call.arguments.slice(isMethod ? 0 : 1);
    this.ref = values.of(state, this.referrer);
  }

  requireOpen(...kinds: MoveKind[]): boolean {
    return this.uses.requireOpen(this.state, nameOf(this.call), this.ref, ...kinds);
  }

  /** The part that the first argument names, if the call has a path. */
  part(hasPath = this.operands.length > 0, index = 0): Ref | undefined {
    return this.values.partOf(this.state, this.ref, hasPath ? this.operands[index] : undefined);
  }

  read(part = this.ref, boxedOnly = false): Ref | undefined {
    this.uses.requireWritten(this.state, nameOf(this.call), this.referrer, this.ref, part, boxedOnly);
    return part;
  }

  /** Gives the referrer, as every operation that returns the next state does. */
  write(part: Ref | undefined): Ref | undefined {
    this.uses.requireWritable(this.state, nameOf(this.call), this.referrer, this.ref, part);
    this.state.write(part);
    return this.ref;
  }

  move(kind: MoveKind, part = this.ref): Ref | undefined {
    this.state.move(part, kind, nameOf(this.call));
    return this.ref;
  }

  /** A referrer to bytes that other referrers may reach at offsets unknown here. */
  alias(origin?: Origin): Ref {
    const within = this.state.lifeOf(this.ref).filter((owner) => owner !== idOf(this.call));
    return this.state.create(this.call, { exposure: EXPOSURE.passed, within, origin });
  }

  get owner() {
    return this.ref && this.state.owners.get(this.ref.owner);
  }
}

/** Gives the referrer that the call returns, if that leads to the same bytes or loan. */
type Effect = (on: Invocation) => Ref | undefined | void;

const look: Effect = (on) => void on.read(on.part());

/** The pointers in a value that is read from an object end with that object. */
const valueRead: Effect = ({ state, ref, call, values }) =>
  state.lifeOf(ref).some((owner) => state.owners.get(owner)?.isReached)
    ? values.reachedFrom(state, ref!, call)
    : undefined;

const read: Effect = (on) => {
  look(on);
  return valueRead(on);
};

const moveOut: Effect = (on) => {
  on.move("movedOut", on.read());
  return valueRead(on);
};

const write: Effect = (on) => on.write(on.part(on.operands.length > 1));
const fill: Effect = (on) => on.write(on.part(on.operands.length % 2 === 0));
const offset: Effect = (on) => on.alias();
const writeRaw: Effect = (on) => on.state.writeExposed(EXPOSURE.passed);

const load: Effect = (on) => {
  writeRaw(on);
  return on.alias();
};

const assign: Effect = (on) => {
  for (const field of on.values.fieldsOf(on.ref, on.operands[0])) on.write(field);
  return on.ref;
};

const newBlock: Effect = (on) =>
  on.state.create(on.call, { exposure: EXPOSURE.local, within: on.state.lifeOf(on.ref) });

const newMemory: Effect = (on) => on.alias({ made: "noArena" });

/** Gives the place that an arena is called with. */
function blockOf({ state, ref: arena, operands: [place], values, uses }: Invocation): Ref | undefined {
  const ref = values.of(state, place);
  if (place) uses.requireHome(state, place, arena, ref);
  return ref;
}

/** Gives the place that an arena checks for foreign code. */
function handOver(on: Invocation): Ref | undefined {
  const [place] = on.operands;
  const ref = blockOf(on);
  if (place) on.uses.requireWritten(on.state, place, place, ref);
  return ref;
}

const spend: Effect = (on) => {
  on.requireOpen("spent", "loanEnded");
  if (on.owner?.target) on.state.write(on.owner.target);
  return on.move("spent");
};

const EFFECTS: Record<string, Effect> = {
  "Place.write": write,
  "Place.initWith": write,
  "Place.fill": fill,
  "Place.assign": assign,
  "Place.updateEach": (on) => on.read(on.part(on.operands.length > 1)) && on.ref,
  "Place.read": read,
  "Place.unsafeRead": read,
  "Place.bytes": look,
  "Place.view": look,
  "Place.replace": (on) => void on.write(on.read(on.part())),
  "Place.assumeInit": moveOut,
  "Place.unsafeAssumeInit": moveOut,
  "Place.take": (on) => on.move("taken", on.read(on.part())),
  "Place.drop": (on) => on.move("dropped"),
  "Place.at": (on) => on.part(),
  // Code that asks knows that the place may be unwritten, and is trusted to heed the answer.
  "Place.isInit": ({ state, ref }) => ref && state.restore(ref),
  "Place.transpose": ({ state, ref }) => {
    state.expose(ref, EXPOSURE.passed);
    return ref;
  },
  "Place.lend": (on) => {
    const target = on.part(on.operands.length > 1, 1);
    return on.state.create(on.call, { exposure: EXPOSURE.local, target: on.write(target) });
  },

  "Uninitialized.write": spend,
  "Uninitialized.fields": spend,
  "Uninitialized.elements": spend,
  "DidInit.read": (on) => void on.requireOpen("loanEnded"),
  "Loan.drop": (on) => void on.move("loanEnded"),
  "Loan.redeem": (on) => {
    on.requireOpen("loanEnded");
    on.move("loanEnded");
    return on.owner?.target;
  },

  "Memory.free": (on) => {
    on.move("freed");
    // Its bytes stay as they are, for the views that were taken.
    on.state.forgetBorrows(({ ref, isView }) => isView && on.state.lifeOf(ref).includes(on.ref?.owner ?? NaN));
  },
  "Memory.uninit": offset,
  "Memory.ptr": offset,
  "Memory.unsafeLoad": load,

  "Arena.uninit": newBlock,
  "Arena.init": newBlock,
  "Arena.zeroed": newBlock,
  "Arena.string": newBlock,
  "Arena.address": (on) => on.state.create(on.call, { exposure: EXPOSURE.local, target: handOver(on) }),
  "Arena.release": (on) => on.state.move(handOver(on), "released", nameOf(on.call)),
  "Arena.free": (on) => on.state.move(blockOf(on), "freed", nameOf(on.call)),
  "Arena.drop": (on) => void on.move("arenaEnded"),

  "Callback.drop": (on) => void on.move("callbackEnded"),

  "Owned.drop": (on) => void on.move("objectEnded"),

  "Ptr.add": offset,
  "Ptr.byteAdd": offset,
  "Ptr.cast": offset,
  "Ptr.field": (on) => on.part() ?? on.alias(),
  "Ptr.unsafeLoad": load,
  "Ptr.read": moveOut,
  "Ptr.readUnaligned": moveOut,
  "Ptr.dropInPlace": (on) =>
    on.state.move(on.read(on.ref, true), "movedOut", nameOf(on.call), on.uses.layoutOf(on.referrer)),
  "Ptr.write": writeRaw,
  "Ptr.writeUnaligned": writeRaw,
  "Ptr.writeBytes": writeRaw,
  "Ptr.copyTo": writeRaw,
  "Ptr.copyToNonoverlapping": writeRaw,
  "Ptr.swap": writeRaw,

  write,
  fill,
  assign,
  "allocate": newMemory,
  "memoryOver": newMemory,
  "inspect": () => undefined,
  "transmute": (on) => void on.read(),
  "outParam": (on) => {
    const { state, referrer, values } = on;
    const places = values.outputsOf(state, on.call);
    for (const place of places) on.write(place);
    if (!is(unwrap(referrer), "ArrayExpression")) return on.ref;
    // The array that it gives ends with the memory or arena that all of the places lie in.
    const within = state
      .lifeOf(places[0])
      .filter((owner) => places.every((place) => state.lifeOf(place).includes(owner)));
    return state.create(on.call, { exposure: EXPOSURE.stored, within });
  },
  "ptrTo": ({ state, ref }) => {
    state.expose(ref, EXPOSURE.stored);
    return ref;
  },
  "arrayAssumeInit": ({ state, call, referrer, values, uses }) => {
    for (const place of leavesOf(referrer)) {
      const ref = values.of(state, place);
      const read = ref && values.isList(place) ? anyElementOf(ref) : ref;
      uses.requireWritten(state, place, place, read);
      state.move(ref, "movedOut", nameOf(call));
    }
  },
};

/** Un-writes what an `outParam` or a `fill` does when it fails. */
export function fail(operation: string, on: Invocation): void {
  if (operation === "outParam") {
    for (const place of on.values.outputsOf(on.state, on.call)) on.state.move(place, "failed", nameOf(on.call));
    return;
  }
  const hasPath = on.operands.length % 2 === 0;
  const array = on.part(hasPath);
  // Of a range, only the first element is sure to be among those that were written.
  const start = on.operands.length > 2 ? on.operands[hasPath ? 1 : 0] : undefined;
  on.state.move(on.values.partOf(on.state, array, start), "failed", nameOf(on.call));
}

/** What an arena, a callback or an object still does once it has ended. */
const IDEMPOTENT = ["Arena.drop", "Arena.blocks", "Callback.drop", "Owned.drop"];

/** Runs an operation, and gives the referrer that it returns. */
export function perform(operation: string, on: Invocation): Ref | undefined {
  const { state, values, uses } = on;
  if (!IDEMPOTENT.includes(operation) && !on.requireOpen(...FINAL)) return undefined;
  const given = on.call.arguments.flatMap(leavesOf);
  if (!given.every((referrer) => uses.requireOpen(state, referrer, values.of(state, referrer), ...FINAL)))
    return undefined;
  // A place given as a value may end up in a `boxed` slot or behind a pointer.
  for (const operand of on.operands) state.expose(values.of(state, operand), EXPOSURE.stored);
  // Other pointers may lead to the same bytes.
  if (operation.startsWith("Ptr.")) state.expose(on.ref, EXPOSURE.passed);
  const effect = Object.hasOwn(EFFECTS, operation) ? EFFECTS[operation] : undefined;
  const result = effect?.(on);
  // What an untracked place returns may be an alias of any other.
  const isAlias = effect && !on.ref && operation.includes(".");
  return (
    result ??
    values.fresh(state, on.call, isAlias ? EXPOSURE.stored : EXPOSURE.local, originOf(operation, on.call, true))
  );
}
