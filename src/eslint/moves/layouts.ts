// Whether a read meets a slot that a move left unwritten, judged by the type of the layout.
import type ts from "typescript";
import type { Types } from "../library/types.js";
import { isLiteral, mayCover, mayOverlap, mustOverlap, type Path, type Segment } from "./paths.js";
import type { Move } from "./state.js";

/** A read of `path`, through a referrer for `layout` that lies at `base`. Both paths start at the owner. */
export interface Read {
  readonly layout: ts.Type | undefined;
  readonly base: Path;
  readonly path: Path;
  readonly boxedOnly: boolean;
}

/** The `[shape]` of a layout's type. A generic layout has no `kind`. */
class Shape {
  readonly #types: Types;
  readonly #shape: ts.Type | undefined;

  constructor(types: Types, layout: ts.Type | undefined) {
    this.#types = types;
    this.#shape = types.brandOf(layout, "shape");
  }

  #member(name: string, of = this.#shape): ts.Type | undefined {
    return this.#types.memberOf(of, name);
  }

  #literal(name: string): unknown {
    const type = this.#member(name);
    return type?.isLiteral() ? type.value : undefined;
  }

  get kind(): unknown {
    return this.#literal("kind");
  }

  has(trait: string): boolean {
    const traits = this.#member("traits");
    return !!traits && this.#types.alternatives(traits).some((type) => type.isLiteral() && type.value === trait);
  }

  part(segment: Segment): ts.Type | undefined {
    if (this.kind === "array") return this.#member("element");
    const parts = this.#member("parts");
    return this.kind === "struct" && parts && isLiteral(segment) ? this.#member(segment, parts) : undefined;
  }

  /** Every field, or enough indices to take in one that is not among `known` others. */
  keys(known: number): string[] {
    if (this.kind === "struct") return (this.#member("parts")?.getProperties() ?? []).map(({ name }) => name);
    const length = this.#literal("length");
    const count = typeof length === "number" ? Math.min(length, known + 1) : known ? 0 : 1;
    return Array.from({ length: count }, (_, index) => `${index}`);
  }
}

/** Whether a drop may have a JavaScript value to end. It may in a generic layout. */
export function mayHoldBoxed(types: Types, layout: ts.Type | undefined): boolean {
  const shape = new Shape(types, layout);
  return shape.kind === undefined || shape.has("boxed");
}

function entersMaybe(types: Types, layout: ts.Type | undefined, [first, ...rest]: Path): boolean {
  const shape = new Shape(types, layout);
  return shape.kind === "maybe" || (first !== undefined && entersMaybe(types, shape.part(first), rest));
}

/** Whether a path leads into a slot, as that of a bit-field does. */
export function entersSlot(types: Types, layout: ts.Type | undefined, [first, ...rest]: Path): boolean {
  if (first === undefined || !layout) return false;
  const shape = new Shape(types, layout);
  return shape.kind === "slot" || entersSlot(types, shape.part(first), rest);
}

export function meetsMove(types: Types, read: Read, move: Move): boolean {
  if (!mustOverlap(read.path, move.path)) return false;
  if (move.sparing && entersMaybe(types, move.sparing, read.base.slice(move.path.length))) return false;
  const target = read.path.length > move.path.length ? read.path : move.path;
  const boxedOnly = read.boxedOnly || move.kind === "movedOut";

  function isUnwritten(layout: ts.Type | undefined, path: Path): boolean {
    if (move.rewritten.some((part) => mayCover(part, path))) return false;
    const shape = new Shape(types, layout);
    const writes = move.rewritten.filter((part) => mayOverlap(part, path)).length;
    if (shape.kind === "struct" || shape.kind === "array") {
      const keys = path.length < target.length ? [target[path.length]!] : shape.keys(writes);
      return keys.some((key) => isUnwritten(shape.part(key), [...path, key]));
    }
    if (writes > 0 || shape.kind === "maybe") return false;
    return boxedOnly ? shape.has("boxed") : shape.kind === undefined || shape.has("write");
  }

  return isUnwritten(read.layout, read.base);
}
