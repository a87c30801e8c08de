// Runs steps along ESLint's code paths. States are kept apart and never joined, so that each one
// belongs to a real path, and leaving one out can hide a mistake but never invent one.
import type { TSESLint } from "@typescript-eslint/utils";
import { enclosing, is, type Node } from "../syntax.js";
import { contradicts, type Fact, type Fork, negate } from "./conditions.js";
import { idOf } from "./ids.js";
import type { State } from "./state.js";

type Segment = TSESLint.CodePathSegment;

/** Changes a state in place. `false` ends the path, and a state that is given goes on beside it. */
export type Step = (state: State) => boolean | void | State;

interface Block {
  readonly start: Node;
  readonly steps: Step[];
  branch?: Fork & { readonly fact: Fact };
}

/** Bounds the work on a function with many independent branches. */
const MAX_STATES_PER_BLOCK = 128;

/** Adds a fact to a state, unless the state rules it out. */
export function assume(state: State, fact: Fact): boolean {
  if (state.facts.some((known) => contradicts(known, fact))) return false;
  state.facts = [...state.facts, fact];
  return true;
}

/** The `catch` or `finally` that runs next if a node throws. */
function handlerOf(node: Node): Node | undefined {
  for (const inner of enclosing(node)) {
    const { parent } = inner;
    if (!is(parent, "TryStatement") || inner === parent.finalizer) continue;
    const handler = (inner === parent.block && parent.handler) || parent.finalizer;
    if (handler) return handler;
  }
  return undefined;
}

/** The steps of one function. */
export class Graph {
  readonly #blocks = new Map<Segment, Block>();
  readonly #current = new Set<Segment>();
  readonly #handlers = new Map<Node, Segment>();
  readonly #leavingCopies = new Set<Segment>();
  readonly #seen = new Map<Segment, Set<string>>();
  readonly #queue: [Segment, State, firstStep: number][] = [];

  enter(segment: Segment, start: Node): void {
    this.#blocks.set(segment, { start, steps: [] });
    this.#current.add(segment);
    this.noteCopy(segment, start);
  }

  /** ESLint runs a `finally` twice in parallel, and starts the copy for leaving the `try` last. */
  noteCopy(segment: Segment, start: Node): void {
    if (!is(start.parent, "TryStatement")) return;
    if (this.#handlers.has(start)) this.#leavingCopies.add(segment);
    this.#handlers.set(start, segment);
  }

  leave(segment: Segment): void {
    this.#current.delete(segment);
  }

  add(step: Step): void {
    for (const segment of this.#current) this.#blocks.get(segment)!.steps.push(step);
  }

  branch(fork: Fork, fact: Fact): void {
    for (const segment of this.#current) this.#blocks.get(segment)!.branch = { ...fork, fact };
  }

  /** ESLint lets a `try` block throw only at its two ends. This lets it throw at a node. */
  addThrow(node: Node, damage?: (thrown: State) => void): void {
    const handler = handlerOf(node);
    if (handler) this.add((state) => this.#throwInto(handler, state, damage));
  }

  /** At the end of a `finally`, a throw that ran it goes on. */
  addRethrow(finalizer: Node): void {
    const handler = handlerOf(finalizer);
    this.add((state) => {
      if (state.leaving !== idOf(finalizer)) return true;
      if (handler) this.#throwInto(handler, state);
      return false;
    });
  }

  #throwInto(handler: Node, state: State, damage?: (thrown: State) => void): void {
    const thrown = state.copy();
    damage?.(thrown);
    thrown.leaving = is(handler, "CatchClause") ? undefined : idOf(handler);
    thrown.returned = undefined;
    this.#reach(this.#handlers.get(handler), thrown);
  }

  /** Whether an edge is one of ESLint's guesses at a throw, which `addThrow` replaces. */
  #isGuess(next: Segment, { leaving }: State): boolean {
    return is(this.#blocks.get(next)?.start, "CatchClause") || (this.#leavingCopies.has(next) && leaving !== "return");
  }

  run(first: Segment, initial: State): void {
    this.#reach(first, initial);
    for (const [segment, state, firstStep] of this.#queue) {
      const { branch } = this.#blocks.get(segment)!;
      if (!this.#runSteps(segment, state, firstStep)) continue;
      const startOf = (next: Segment) => this.#blocks.get(next)?.start;
      const forks = branch && segment.nextSegments.some((next) => startOf(next) === branch.target);
      for (const next of segment.nextSegments) {
        if (this.#isGuess(next, state)) continue;
        const copy = state.copy();
        const holds = (startOf(next) === branch?.target) === branch?.outcome;
        if (!forks || assume(copy, holds ? branch.fact : negate(branch.fact))) this.#reach(next, copy);
      }
    }
  }

  #runSteps(segment: Segment, state: State, firstStep: number): boolean {
    const { steps } = this.#blocks.get(segment)!;
    for (let index = firstStep; index < steps.length; index++) {
      const result = steps[index]!(state);
      if (result === false) return false;
      if (typeof result === "object") this.#reach(segment, result, index + 1);
    }
    return true;
  }

  #reach(segment: Segment | undefined, state: State, firstStep = 0): void {
    if (!segment || !this.#blocks.has(segment)) return;
    const seen = this.#seen.get(segment) ?? new Set();
    const key = `${firstStep} ${state.key()}`;
    if (seen.has(key) || seen.size >= MAX_STATES_PER_BLOCK) return;
    this.#seen.set(segment, seen.add(key));
    this.#queue.push([segment, state, firstStep]);
  }
}
