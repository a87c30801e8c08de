import type ts from "typescript";
import type { Node } from "../syntax.js";
import type { Variable } from "../variables.js";
import type { Fact } from "./conditions.js";
import { idOf } from "./ids.js";
import { isLiteral, literalPrefix, mayCover, mayOverlap, mustOverlap, type Path, UNKNOWN } from "./paths.js";

/** What a referrer leads to. All the referrers of one chain share an `owner`. */
export interface Ref {
  readonly owner: number;
  readonly path: Path;
}

/**
 * How far out of sight an owner has been. A `passed` one may have aliases that this function holds
 * unawares. A `stored` one may also be written by any call.
 */
export const EXPOSURE = { local: 0, passed: 1, stored: 2 } as const;
export type Exposure = (typeof EXPOSURE)[keyof typeof EXPOSURE];

/**
 * The bytes behind a place or a pointer, a memory, an arena, a loan, a callback, an object or an address. Its id is that of
 * the code that made it.
 */
export interface Owner {
  readonly exposure: Exposure;
  /** The memory, arena, block and objects with which it ends. */
  readonly within?: readonly number[] | undefined;
  /** The place, callback or object that a loan or an address stands for. */
  readonly target?: Ref | undefined;
  readonly origin?: Origin | undefined;
  /** It was reached from an object, so that the pointers which are read from it end with it. */
  readonly isReached?: boolean;
  /** It is no referrer, but a struct's value or an array that was reached so. With `keys`, only those items were. */
  readonly record?: { readonly keys: readonly string[] | undefined } | undefined;
}

export interface Origin {
  /** Of an arena, where it was made: in this function, for a constant outside it, or anywhere before it started. */
  readonly made: "localArena" | "constantArena" | "givenArena" | "noArena";
  /** Whether it is an `arena()` with an address space of its own, which no library shares. */
  readonly isIsolated?: boolean;
}

/** That a value which is no referrer needs the bytes behind one. */
export interface Borrow {
  readonly ref: Ref;
  /** Where the value came by it. */
  readonly node: Node;
  /** A typed array is checked by nothing, where a referrer would throw. */
  readonly isView: boolean;
  /** Whether the value is that view, holds it, or is a closure or a promise that will use it. */
  readonly via: "itself" | "container" | "closure" | "promise";
  /** Whether it needs the place's value, and not just its block. */
  readonly isRead?: boolean;
  /** The property that holds it. */
  readonly key?: string | undefined;
}

/** The moves that a write makes good. */
export const UNDOABLE = ["dropped", "disposed", "taken", "movedOut", "failed", "lent"] as const;
export const OBJECT_ENDS = ["objectEnded", "takenOver"] as const;
/** The moves after which the bytes are gone, so that every use fails. */
export const FINAL = ["freed", "released", "arenaEnded", "callbackEnded", ...OBJECT_ENDS] as const;
/** `pending` ends nothing. It marks what a call into C was given, if nothing waits for that call. */
export type MoveKind = (typeof UNDOABLE | typeof FINAL)[number] | "spent" | "loanEnded" | "pending";

export interface Move extends Ref {
  readonly kind: MoveKind;
  readonly node: Node;
  /** The layout of a part whose move leaves alone what its `maybeUninit` slots hold. */
  readonly sparing?: ts.Type | undefined;
  /** The parts that were written since. */
  readonly rewritten: readonly Path[];
}

export const isUndoable = ({ kind }: Move): boolean => (UNDOABLE as readonly MoveKind[]).includes(kind);

const sortedText = (items: Iterable<unknown>): string =>
  [...new Set(Array.from(items, (item) => JSON.stringify(item)))].sort().join();

/** What is known at one point of one path through a function. */
export class State {
  /** The referrers in variables, and in the expressions of the statement under way. */
  refs = new Map<Variable | Node, Ref>();
  owners = new Map<number, Owner>();
  borrows = new Map<Variable | Node, readonly Borrow[]>();
  moves: readonly Move[] = [];
  facts: readonly Fact[] = [];
  /** Set while the path is on its way out: by a `return`, or by a throw into the `finally` with this id. */
  leaving: "return" | number | undefined;
  /** What a `return` gives, once every `finally` on its way has run. */
  returned: Node | undefined;

  copy(): State {
    return Object.assign(new State(), this, {
      refs: new Map(this.refs),
      owners: new Map(this.owners),
      borrows: new Map(this.borrows),
    });
  }

  /** Equal for states that no later code can tell apart. */
  key(): string {
    return [
      [...this.refs].map(([holder, ref]) => [idOf(holder), ref]),
      this.owners,
      [...this.borrows].map(([holder, all]) => [idOf(holder), sortedText(all.map(({ ref, via }) => [ref, via]))]),
      this.moves.map(({ node, owner, path, rewritten }) => [idOf(node), owner, path, sortedText(rewritten)]),
      this.facts,
      [[this.leaving, this.returned && idOf(this.returned)]],
    ]
      .map(sortedText)
      .join("\n");
  }

  /** A new owner. The one that the same code made in an earlier iteration is lost from sight. */
  create(site: object, owner: Owner): Ref {
    const id = idOf(site);
    if (this.owners.has(id)) this.#remove(id);
    this.owners.set(id, owner);
    return { owner: id, path: [] };
  }

  #remove(id: number): void {
    this.owners.delete(id);
    this.moves = this.moves.filter(({ owner }) => owner !== id);
    for (const [holder, ref] of this.refs) if (ref.owner === id) this.refs.delete(holder);
    this.forgetBorrows(({ ref }) => ref.owner === id);
    for (const [other, { within, target, ...rest }] of this.owners)
      if (within?.includes(id) || target?.owner === id)
        this.owners.set(other, { ...rest, origin: undefined, within: within?.filter((outer) => outer !== id) });
  }

  forgetBorrows(isOver: (borrow: Borrow) => boolean): void {
    for (const [holder, borrows] of this.borrows) {
      const kept = borrows.filter((borrow) => !isOver(borrow));
      if (kept.length > 0) this.borrows.set(holder, kept);
      else this.borrows.delete(holder);
    }
  }

  /** Removes the owners that no referrer leads to, so that paths which differ only in those become one. */
  collect(): void {
    const borrowed = [...this.borrows.values()].flat().map(({ ref }) => ref);
    const reached = new Set([...this.refs.values(), ...borrowed].map(({ owner }) => owner));
    for (const id of reached) {
      const { within = [], target } = this.owners.get(id) ?? {};
      for (const next of [...within, target?.owner]) if (next !== undefined) reached.add(next);
    }
    for (const id of this.owners.keys()) if (!reached.has(id)) this.#remove(id);
  }

  /** The owners whose end is also that of a referrer: its own, and those that it lies within. */
  lifeOf(ref: Ref | undefined): number[] {
    return ref ? [ref.owner, ...(this.owners.get(ref.owner)?.within ?? [])] : [];
  }

  /** The move of one of these kinds that has ended a referrer, or what it lies within. */
  endOf(ref: Ref | undefined, kinds: readonly MoveKind[]): Move | undefined {
    const life = this.lifeOf(ref);
    const covers = ({ owner, path }: Move) =>
      path.length === 0
        ? life.includes(owner)
        : owner === ref?.owner && path.length <= ref.path.length && mustOverlap(path, ref.path);
    return this.moves.find((move) => kinds.includes(move.kind) && covers(move));
  }

  isOpen(ref: Ref): boolean {
    return !this.endOf(ref, FINAL);
  }

  expose(ref: Ref | undefined, exposure: Exposure): void {
    const owner = ref && this.owners.get(ref.owner);
    if (owner && owner.exposure < exposure) this.owners.set(ref.owner, { ...owner, exposure });
  }

  move(ref: Ref | undefined, kind: MoveKind, node: Node, sparing?: ts.Type): void {
    if (!ref) return;
    const others = this.moves.filter((move) => move.node !== node || move.owner !== ref.owner);
    this.moves = [...others, { ...ref, kind, node, sparing, rewritten: [] }];
  }

  /** Takes as written whatever a write through a referrer may have reached. An untracked referrer may be any exposed one. */
  write(ref: Ref | undefined): void {
    if (!ref || this.owners.get(ref.owner)?.exposure) this.writeExposed(EXPOSURE.passed, ref?.owner);
    if (ref) this.restore(ref);
  }

  writeExposed(exposure: Exposure, except?: number): void {
    for (const [owner, record] of this.owners)
      if (record.exposure >= exposure && owner !== except) this.restore({ owner, path: [] });
  }

  restore({ owner, path }: Ref): void {
    const part = literalPrefix(path);
    this.moves = this.moves.flatMap((move) => {
      // A freed element of an array of places may have been replaced.
      const mayEnd = isUndoable(move) || move.path.length > 0;
      if (move.owner !== owner || !mayEnd || !mayOverlap(part, move.path)) return move;
      if (mayCover(part, move.path) || !move.path.every(isLiteral)) return [];
      return { ...move, rewritten: [...move.rewritten, part] };
    });
  }

  /** A variable or an expression has a new value, so that paths keyed by the old one match it no longer. */
  retireKey(id: number): void {
    const retire = <R extends Ref>(ref: R): R =>
      ref.path.includes(id) ? { ...ref, path: ref.path.map((segment) => (segment === id ? UNKNOWN : segment)) } : ref;
    this.moves = this.moves.map(retire);
    for (const [holder, ref] of this.refs) this.refs.set(holder, retire(ref));
    this.forgetBorrows(({ ref }) => ref.path.includes(id));
  }
}
