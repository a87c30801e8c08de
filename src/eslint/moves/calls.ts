// What a call into C needs of its arguments, does to its objects, and gives.
import { isFloating } from "../discards.js";
import { DeclaredCall } from "../library/declared-call.js";
import { isThenable, type Types } from "../library/types.js";
import { type Call, leavesOf, nameOf, type Node } from "../syntax.js";
import type { Source } from "../variables.js";
import type { Graph } from "./graph.js";
import { EXPOSURE, type Ref, type State } from "./state.js";
import type { Uses } from "./uses.js";
import type { Values } from "./values.js";

export class CallsIntoC {
  readonly #source: Source;
  readonly #types: Types;
  readonly #values: Values;
  readonly #uses: Uses;

  constructor(source: Source, types: Types, values: Values, uses: Uses) {
    this.#source = source;
    this.#types = types;
    this.#values = values;
    this.#uses = uses;
  }

  addSteps(graph: Graph, call: Call): void {
    const declared = DeclaredCall.of(this.#types, call);
    const takenOver = declared?.takenOver ?? [];
    const isUnawaited = isThenable(this.#types.of(call)) && isFloating(this.#source, call);
    graph.add((state) => this.#pass(state, call, isUnawaited));
    // A refused call takes nothing over. One that throws a `CallError` has entered C.
    if (!declared?.throws) graph.addThrow(call);
    graph.add((state) => {
      for (const argument of takenOver) state.move(this.#values.of(state, argument), "takenOver", nameOf(call));
      this.#values.runUnseen(state);
    });
    if (declared?.throws) graph.addThrow(call);
  }

  /** What C writes leaves a place's state as it is, but a callback may get a pointer to the place and write through that. */
  #pass(state: State, call: Call, isUnawaited: boolean): void {
    for (const argument of call.arguments.flatMap(leavesOf)) {
      const ref = this.#values.of(state, argument);
      if (ref) this.#uses.requireFitForC(state, argument, ref);
      state.expose(ref, EXPOSURE.stored);
      // On each owner, since a block is lost from sight before its arena ends.
      if (isUnawaited) for (const owner of state.lifeOf(ref)) state.move({ owner, path: [] }, "pending", nameOf(call));
    }
  }

  /** Follows the value of `result`, which is a call or its `await`, if any of it lives inside an argument. */
  keptResult(state: State, result: Node, call: Node): Ref | undefined {
    const declared = DeclaredCall.of(this.#types, call);
    const kept = declared?.gifts.filter(({ hasHolder }) => hasHolder) ?? [];
    const holder = kept.length > 0 ? this.#values.of(state, declared?.holder) : undefined;
    const keys = kept.flatMap(({ index }) => (index === undefined ? [] : `${index}`));
    return holder && this.#values.reachedFrom(state, holder, result, keys.length > 0 ? keys : undefined);
  }
}
