// What happens on the way out of a block or a function: disposals, `finally`, and the referrers that leave.
import { REFERRERS, type Types } from "../library/types.js";
import { contains, enclosing, is, isLoop, leavesOf, type Node, type NodeOf } from "../syntax.js";
import type { Borrows } from "./borrows.js";
import { isUsing } from "./lifetimes.js";
import type { MoveKind, State } from "./state.js";
import type { Uses } from "./uses.js";
import type { Values } from "./values.js";

type Jump = NodeOf<"BreakStatement" | "ContinueStatement">;

const DISPOSALS: Record<string, MoveKind> = {
  Loan: "loanEnded",
  Arena: "arenaEnded",
  Callback: "callbackEnded",
  Owned: "objectEnded",
};

const isTargetOf = (jump: Jump, node: Node): boolean =>
  jump.label
    ? is(node, "LabeledStatement") && node.label.name === jump.label.name
    : isLoop(node) || (is(node, "SwitchStatement") && is(jump, "BreakStatement"));

/** Whether leaving a statement from `inner` runs its `finally`. */
const guards = (node: Node | undefined, inner: Node): boolean =>
  is(node, "TryStatement") && !!node.finalizer && contains(node, inner) && !contains(node.finalizer, inner);

export class Exits {
  readonly #types: Types;
  readonly #values: Values;
  readonly #uses: Uses;
  readonly #borrows: Borrows;

  constructor(types: Types, values: Values, uses: Uses, borrows: Borrows) {
    this.#types = types;
    this.#values = values;
    this.#uses = uses;
    this.#borrows = borrows;
  }

  dispose(state: State, referrer: Node, at: Node): void {
    const type = this.#types.of(referrer);
    const [, kind = "disposed"] = Object.entries(DISPOSALS).find(([name]) => this.#types.isOneOf(type, [name])) ?? [];
    state.move(this.#values.of(state, referrer), kind, at);
  }

  /** Disposes of what a block declared with `using` before the position at which it is left. */
  leave(state: State, block: Node, position = block.range[1]): void {
    for (const statement of is(block, "BlockStatement", "Program") ? block.body : [])
      if (is(statement, "VariableDeclaration") && isUsing(statement) && statement.range[1] <= position)
        for (const { id } of statement.declarations) this.dispose(state, id, id);
  }

  jump(state: State, jump: Jump): void {
    for (const node of enclosing(jump)) {
      if (isTargetOf(jump, node)) return;
      // ESLint's paths leave this `finally` out, and it may write anything.
      if (guards(node, jump)) state.moves = [];
      this.leave(state, node, jump.range[0]);
    }
  }

  /** Starts to return a value. `from` is the statement, or the body of an arrow function. */
  return(state: State, from: Node, value: Node | null): void {
    state.leaving = "return";
    state.returned = value ?? from;
    // Under the nodes themselves, since a `finally` may give the variables other values.
    for (const leaf of leavesOf(state.returned)) this.#values.set(state, leaf, this.#values.of(state, leaf));
    this.#unwind(state, from, state.returned);
  }

  /** At the end of a `finally`, a return that ran it goes on. */
  resume(state: State, statement: NodeOf<"TryStatement">): void {
    const { returned } = state;
    if (returned && guards(statement, returned)) this.#unwind(state, statement.parent, returned);
  }

  #unwind(state: State, from: Node, returned: Node): void {
    for (const node of enclosing(from)) {
      if (guards(node, returned)) return;
      this.leave(state, node, returned.range[0]);
    }
    this.give(state, returned, (leaf) => state.refs.get(leaf));
  }

  /** The caller gets a value, and will rely on the type of each referrer in it. */
  give(state: State, value: Node, refOf = (leaf: Node) => this.#values.of(state, leaf)): void {
    const types = this.#types;
    for (const leaf of leavesOf(value)) {
      this.#borrows.give(state, leaf);
      const ref = refOf(leaf);
      if (!ref) continue;
      const type = types.of(leaf);
      this.#uses.requireTrueTo(state, leaf, ref, types.checker.getAwaitedType(types.expectedAt(leaf) ?? type));
      if (!types.isOneOf(type, REFERRERS)) this.#uses.requireLiveAddress(state, leaf, ref);
    }
  }
}
