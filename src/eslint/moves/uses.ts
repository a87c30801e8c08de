// Decides which uses of a referrer can fail.
import type ts from "typescript";
import { needsAddress, needsInit } from "../library/bound-calls.js";
import { claimsOf } from "../library/claims.js";
import { REFERRERS, PLACES, type Types } from "../library/types.js";
import type { Node } from "../syntax.js";
import { isOutOfReach, type Misplacement, misplacementOf } from "./homes.js";
import { entersSlot, meetsMove } from "./layouts.js";
import { type Path, UNKNOWN } from "./paths.js";
import {
  type Borrow,
  FINAL,
  isUndoable,
  type Move,
  type MoveKind,
  OBJECT_ENDS,
  type Ref,
  type State,
} from "./state.js";

export type MistakeKind =
  | Exclude<MoveKind, "pending">
  | Misplacement
  | "objectView"
  | "floating"
  | "freedView"
  | "droppedView"
  | "captured"
  | "unawaited";

/** `cause` is the move that the use comes too late for. */
export type Report = (use: Node, kind: MistakeKind, cause?: Node) => void;

const SCOPE_ENDS = ["disposed", "freed", "arenaEnded", "callbackEnded", "objectEnded"] as const;

export const anyElementOf = (list: Ref): Ref => ({ ...list, path: [...list.path, UNKNOWN] });

export class Uses {
  readonly #types: Types;
  readonly #report: Report;

  constructor(types: Types, report: Report) {
    this.#types = types;
    this.#report = report;
  }

  #blame(use: Node, move: Move | undefined): boolean {
    if (move && move.kind !== "pending") this.#report(use, move.kind, move.node);
    return !move;
  }

  /** Reports a use if the referrer or its memory has ended in one of these ways, and gives whether it has not. */
  requireOpen(state: State, use: Node, ref: Ref | undefined, ...kinds: MoveKind[]): boolean {
    return this.#blame(use, state.endOf(ref, kinds));
  }

  /** An address is a bare number, so that the run time cannot tell when it has outlived its block, callback or object. */
  requireLiveAddress(state: State, use: Node, address: Ref): void {
    const block = state.owners.get(address.owner)?.target;
    if (!state.endOf(block, ["released", "takenOver"])) this.requireOpen(state, use, block, ...FINAL);
  }

  /** A view, a closure or a promise is used, or else `isGiven` to the caller. */
  requireLender(state: State, use: Node, { ref, isView, isRead, via }: Borrow, isGiven = false): void {
    if (state.endOf(ref, ["released"])) return;
    // A closure may well know which single blocks are gone.
    const end = state.endOf(ref, [
      "arenaEnded",
      ...OBJECT_ENDS,
      isView && via !== "closure" ? "freed" : "callbackEnded",
    ]);
    const late = via === "promise" ? "unawaited" : via === "closure" ? "captured" : undefined;
    if (end) {
      const view = state.endOf(ref, OBJECT_ENDS) ? "objectView" : "freedView";
      const hasOwnWords = end.kind === "callbackEnded" || (end.kind === "takenOver" && (late || !isView));
      if (hasOwnWords || (!late && !isView)) return void this.#blame(use, end);
      return this.#report(use, late ?? view, end.node);
    }
    // A drop zeroes the bytes, which code nearby may look at on purpose.
    const drop = isGiven && isRead ? state.endOf(ref, ["dropped", "disposed"]) : undefined;
    if (drop?.rewritten.length !== 0) return;
    if (late || isView) this.#report(use, late ?? "droppedView", drop.node);
    else this.#blame(use, drop);
  }

  /** Reports the calls that nothing waits for, and of which an argument has ended by now. */
  requireAwaited(state: State): void {
    for (const move of state.moves) {
      const end = move.kind === "pending" && state.endOf(move, SCOPE_ENDS);
      if (end) this.#report(move.node, "floating", end.node);
    }
  }

  /** An arena takes only places from its own blocks. */
  requireHome(state: State, use: Node, arena: Ref | undefined, place: Ref | undefined): void {
    const misplacement = misplacementOf(state, arena, place);
    if (misplacement) this.#report(use, misplacement);
  }

  /** A referrer or an address is an argument of a function from `lib.bind`, or a part of one. */
  requireFitForC(state: State, argument: Node, ref: Ref): void {
    const types = this.#types;
    const element = types.placeIn(types.of(argument));
    if (!element && !types.isOneOf(types.of(argument), REFERRERS)) return this.requireLiveAddress(state, argument, ref);
    if (!this.requireOpen(state, argument, ref, ...FINAL) || !types.isOneOf(types.of(argument), PLACES)) return;
    if (needsAddress(types, argument) && isOutOfReach(state, ref)) this.#report(argument, "outOfReach");
    if (needsInit(types, argument)) this.requireWritten(state, argument, argument, ref);
  }

  /** The layout of a place, of a pointer, or of the places in an array. */
  layoutOf(referrer: Node): ts.Type | undefined {
    const given = this.#types.of(referrer);
    const [type] = this.#types.alternatives(this.#types.placeIn(given) ?? given);
    return this.#types.libraryArguments(type)[0];
  }

  #moveUnder(state: State, referrer: Node, ref: Ref, path: Path, boxedOnly = false): Move | undefined {
    const moves = state.moves.filter((move) => move.owner === ref.owner && isUndoable(move));
    if (moves.length === 0) return undefined;
    const layout = this.layoutOf(referrer);
    return moves.find((move) => meetsMove(this.#types, { layout, base: ref.path, path, boxedOnly }, move));
  }

  /** A read of `part`, through the expression `referrer` whose value is `ref`. */
  requireWritten(state: State, use: Node, referrer: Node, ref: Ref | undefined, part = ref, boxedOnly = false): void {
    if (ref && part) this.#blame(use, this.#moveUnder(state, referrer, ref, part.path, boxedOnly));
  }

  /** A write to one bit-field keeps the other bits, and so reads them. */
  requireWritable(state: State, use: Node, referrer: Node, ref: Ref | undefined, part: Ref | undefined): void {
    if (!ref || !part || state.moves.length === 0) return;
    if (entersSlot(this.#types, this.layoutOf(referrer), part.path.slice(ref.path.length)))
      this.requireWritten(state, use, referrer, ref, part);
  }

  /** A referrer is passed or returned as a type, so that other code will rely on what that type claims. */
  requireTrueTo(state: State, referrer: Node, ref: Ref, type: ts.Type | undefined): void {
    const element = type && this.#types.placeIn(type);
    if (element) return this.requireTrueTo(state, referrer, anyElementOf(ref), element);
    if (!type || !this.#types.isOneOf(type, REFERRERS) || !this.requireOpen(state, referrer, ref, ...FINAL)) return;
    if (this.#types.isOneOf(type, ["Uninitialized"])) this.requireOpen(state, referrer, ref, "spent", "loanEnded");
    if (!this.#types.isOneOf(type, PLACES)) return;
    const moves = this.#types.alternatives(type).map((place) =>
      claimsOf(this.#types, place)
        .map((claim) => this.#moveUnder(state, referrer, ref, [...ref.path, ...claim]))
        .find(Boolean),
    );
    if (moves.every(Boolean)) this.#blame(referrer, moves[0]);
  }
}
