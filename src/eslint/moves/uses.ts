// Decides which uses of a handle can fail.
import type ts from "typescript";
import { HANDLES, PLACES, type Types } from "../library/types.js";
import type { Node } from "../syntax.js";
import { entersSlot, meetsMove } from "./layouts.js";
import { type Path, UNKNOWN } from "./paths.js";
import { FINAL, isUndoable, type Move, type MoveKind, type Ref, type State } from "./state.js";

export type Report = (use: Node, move: Move) => void;

/** A range is checked index by index, and only so far. */
const MAX_RANGE = 1024;

function pathsOf(claim: string): Path[] {
  const [, prefix, low, high] = /^(?:(.*)\.)?(\d+)\.\.(\d+)$/.exec(claim) ?? [];
  if (low === undefined) return [claim.split(".")];
  const length = Math.min(Number(high) - Number(low), MAX_RANGE);
  return Array.from({ length }, (_, index) => [...(prefix?.split(".") ?? []), `${Number(low) + index}`]);
}

export const anyElementOf = (list: Ref): Ref => ({ ...list, path: [...list.path, UNKNOWN] });

export class Uses {
  readonly #types: Types;
  readonly #report: Report;

  constructor(types: Types, report: Report) {
    this.#types = types;
    this.#report = report;
  }

  #blame(use: Node, move: Move | undefined): boolean {
    if (move) this.#report(use, move);
    return !move;
  }

  /** Reports a use if the handle or its memory has ended in one of these ways, and gives whether it has not. */
  requireOpen(state: State, use: Node, ref: Ref | undefined, ...kinds: MoveKind[]): boolean {
    return this.#blame(use, state.endOf(ref, kinds));
  }

  /** An address is a bare number, so that the run time cannot tell when it has outlived its block. */
  requireLiveAddress(state: State, use: Node, address: Ref): void {
    const block = state.owners.get(address.owner)?.target;
    if (!state.endOf(block, ["released"])) this.requireOpen(state, use, block, ...FINAL);
  }

  /** The layout of a place, of a pointer, or of the places in an array. */
  layoutOf(handle: Node): ts.Type | undefined {
    const given = this.#types.of(handle);
    const [type] = this.#types.alternatives(this.#types.placeIn(given) ?? given);
    return this.#types.libraryArguments(type)[0];
  }

  #moveUnder(state: State, handle: Node, ref: Ref, path: Path, boxedOnly = false): Move | undefined {
    const moves = state.moves.filter((move) => move.owner === ref.owner && isUndoable(move));
    if (moves.length === 0) return undefined;
    const layout = this.layoutOf(handle);
    return moves.find((move) => meetsMove(this.#types, { layout, base: ref.path, path, boxedOnly }, move));
  }

  /** A read of `part`, through the expression `handle` whose value is `ref`. */
  requireWritten(state: State, use: Node, handle: Node, ref: Ref | undefined, part = ref, boxedOnly = false): void {
    if (ref && part) this.#blame(use, this.#moveUnder(state, handle, ref, part.path, boxedOnly));
  }

  /** A write to one bit-field keeps the other bits, and so reads them. */
  requireWritable(state: State, use: Node, handle: Node, ref: Ref | undefined, part: Ref | undefined): void {
    if (!ref || !part || state.moves.length === 0) return;
    if (entersSlot(this.#types, this.layoutOf(handle), part.path.slice(ref.path.length)))
      this.requireWritten(state, use, handle, ref, part);
  }

  #claimsOf(place: ts.Type): Path[] {
    if (this.#types.nameOf(place) === "Init") return [[]];
    const [, written] = this.#types.nameOf(place) === "Partial" ? this.#types.libraryArguments(place) : [];
    return (written?.isUnion() ? written.types : [written]).flatMap((claim) =>
      claim?.isStringLiteral() || claim?.isNumberLiteral() ? pathsOf(`${claim.value}`) : [],
    );
  }

  /** A handle is passed or returned as a type, so that other code will rely on what that type claims. */
  requireTrueTo(state: State, handle: Node, ref: Ref, type: ts.Type | undefined): void {
    const element = type && this.#types.placeIn(type);
    if (element) return this.requireTrueTo(state, handle, anyElementOf(ref), element);
    if (!type || !this.#types.isOneOf(type, HANDLES) || !this.requireOpen(state, handle, ref, ...FINAL)) return;
    if (this.#types.isOneOf(type, ["Uninitialized"])) this.requireOpen(state, handle, ref, "spent", "loanEnded");
    if (!this.#types.isOneOf(type, PLACES)) return;
    const moves = this.#types.alternatives(type).map((place) =>
      this.#claimsOf(place)
        .map((claim) => this.#moveUnder(state, handle, ref, [...ref.path, ...claim]))
        .find(Boolean),
    );
    if (moves.every(Boolean)) this.#blame(handle, moves[0]);
  }
}
