// The life of one object of C. It ends for JavaScript at once, and is destroyed when nothing holds it any more.
//
// An object that lives inside another holds that one, and ends with it. So a statement is always destroyed before its
// database. No walk here recurs, since objects may form a chain of any length.
import {
  type Address,
  hold,
  type Holdable,
  letGo,
  type Locker,
  MemoryError,
  ObjectMemory,
  throwAll,
} from "../../internals.js";
import type { Context } from "../context.js";

let born = 0;

export class Life implements Holdable {
  holders = 1;
  /** How it ended, as the rest of a sentence about it. */
  ending: string | undefined = undefined;
  /** Runs the destructor. */
  destroy: (() => void) | undefined = undefined;
  /** Runs as it ends for JavaScript. */
  onEnd: (() => void) | undefined = undefined;
  readonly order = ++born;
  /** What is reached from it, once anything is. */
  memory: ObjectMemory | undefined = undefined;
  /** What it lets go of after its destructor. */
  held: Holdable[] | undefined = undefined;
  /** The objects that hold it, each once. */
  keepers: Set<Life> | undefined = undefined;
  outer: Life | undefined = undefined;
  /** The pending calls that use it, while there are any. */
  users: Set<Locker> | undefined = undefined;
  /** A live object that was found to hold it, through objects that have ended. */
  anchor: Life | undefined = undefined;

  /** One that is not `owned` is never destroyed here, so that what it holds is held for good. */
  constructor(
    readonly context: Context,
    readonly name: string,
    readonly address: Address,
    readonly owned: boolean,
  ) {}

  /** `inner` names a borrowed object that shares this life. */
  refusal(path: string, inner?: string): MemoryError {
    const subject = inner ? `${inner} ended with the ${this.name} that it lived in, which` : this.name;
    return new MemoryError("use-after-free", `this ${subject} ${this.ending}; use it before that`, path);
  }

  get reach(): ObjectMemory {
    if (this.memory) return this.memory;
    this.memory = new ObjectMemory(this.context.memory, this);
    if (this.ending) this.endMemory();
    for (const user of this.users ?? []) this.memory.lock(user);
    return this.memory;
  }

  lock(user: Locker): void {
    (this.users ??= new Set()).add(user);
    this.memory?.lock(user);
  }

  unlock(user: Locker): void {
    if (this.users?.delete(user) && this.users.size === 0) this.users = undefined;
    this.memory?.unlock(user);
  }

  endMemory(): void {
    const detail = `this lies in a ${this.name} that ${this.ending}`;
    this.memory?.end((path) => new MemoryError("use-after-free", detail, path));
  }

  keep(thing: Holdable): void {
    if (thing instanceof Life) {
      if (thing === this || thing.keepers?.has(this)) return;
      (thing.keepers ??= new Set()).add(this);
    }
    hold(thing);
    (this.held ??= []).push(thing);
  }

  loseKeeper(keeper: Life): void {
    // An engine rebuilds a set that it empties, which takes longer than making a new one.
    if (this.keepers!.size === 1) this.keepers = undefined;
    else this.keepers!.delete(keeper);
  }

  /** Whether C has taken it over. */
  get isGivenAway(): boolean {
    return this.owned && !this.destroy && this.holders !== Infinity;
  }

  /** Whether a call, or its owner, holds it. */
  get isHeldFromOutside(): boolean {
    return this.holders > (this.keepers?.size ?? 0);
  }

  liveInside(outer: Life): void {
    this.outer = outer;
    this.keep(outer);
  }

  /** It and all that live inside it and have not ended, outermost first. */
  withInner(): Life[] {
    const lives: Life[] = [this];
    for (const life of lives)
      if (life.keepers) for (const inner of life.keepers) if (inner.outer === life && !inner.ending) lives.push(inner);
    return lives;
  }

  /** Ends it for JavaScript, with all inside it. Those are destroyed first. Errors wait until all are done. */
  end(ending: string): void {
    if (this.ending) return;
    const lives = this.withInner();
    for (const life of lives) {
      life.ending = life === this ? ending : `ended with the ${this.name} that it lived in, which ${ending}`;
      if (life.memory) life.endMemory();
      life.onEnd?.();
    }
    const errors: unknown[] = [];
    for (let life; (life = lives.pop());) attempt(letGo, life, errors);
    throwAll(errors);
  }

  free(): void {
    destroyAll(condemned([this]));
  }

  stillHeld(): void {
    if (this.ending !== undefined) destroyAll(ringAround(this));
  }
}

function attempt<Subject>(action: (subject: Subject) => void, subject: Subject, errors: unknown[]): void {
  try {
    action(subject);
  } catch (error) {
    errors.push(error);
  }
}

/** The objects that have ended, and that nothing holds but each other, youngest first. None if anything else holds this one. */
function ringAround(start: Life): Life[] {
  if (start.isHeldFromOutside) return [];
  const ring = new Set([start]);
  for (const life of ring) {
    for (const keeper of life.keepers ?? []) {
      const anchor = keeper.ending ? keeper.anchor : keeper;
      if (anchor && !anchor.ending) start.anchor = anchor;
      if ((anchor && !anchor.ending) || keeper.isHeldFromOutside || !keeper.owned) return [];
      ring.add(keeper);
    }
  }
  return condemned([...ring].sort((a, b) => b.order - a.order));
}

/** Marks objects that are due as held. So none is freed again, and what one holds waits until it lets go. */
function condemned(lives: Life[]): Life[] {
  for (const life of lives) life.holders = Infinity;
  return lives;
}

function runDestructor(life: Life): void {
  const { destroy } = life;
  life.destroy = undefined;
  destroy?.();
}

/** Destroys one object or a ring, and then whatever only they held. */
function destroyAll(first: Life[]): void {
  const errors: unknown[] = [];
  const due = [first];
  for (let lives; (lives = due.pop());) {
    // All of them first, since a destructor may reach what another of its ring holds.
    for (const life of lives) attempt(runDestructor, life, errors);
    for (const life of lives) {
      for (let thing; life.owned && (thing = life.held?.pop());) {
        if (!(thing instanceof Life)) {
          attempt(letGo, thing, errors);
          continue;
        }
        thing.loseKeeper(life);
        if (--thing.holders === 0) due.push(condemned([thing]));
        else if (thing.ending) due.push(ringAround(thing));
      }
    }
  }
  throwAll(errors);
}
