// Turns the nodes of one function, in the order in which they run, into steps on a state.
import type { TSESLint } from "@typescript-eslint/utils";
import type ts from "typescript";
import { mayKeep, mayThrow } from "../library/failures.js";
import { onlyDrops } from "../library/parameters.js";
import { OBJECTS, REFERRERS, type Types } from "../library/types.js";
import {
  type Call,
  contains,
  enclosing,
  is,
  isLoop,
  keyOf,
  methodOf,
  nameOf,
  type Node,
  type NodeOf,
  receiverOf,
  unwrap,
} from "../syntax.js";
import { type Source, type Variable } from "../variables.js";
import { Borrows } from "./borrows.js";
import { CallsIntoC } from "./calls.js";
import { factOf, factsOfOutcome, forkAfter, outcomeOf } from "./conditions.js";
import { Exits } from "./exits.js";
import { assume, Graph } from "./graph.js";
import { idOf } from "./ids.js";
import { isUsing, lastUseOf, reachOf } from "./lifetimes.js";
import { fail, Invocation, perform } from "./operations.js";
import { hasFailingPath, isOutParam } from "./outcomes.js";
import { EXPOSURE, FINAL, type Ref, type State } from "./state.js";
import type { Uses } from "./uses.js";
import { Values } from "./values.js";

const WRITES = /(^|\.)(write|fill|assign|initWith|lend|outParam)$/;
/** The properties that throw once their referrer has ended, with the types that have them. */
const GETTERS = new Map([
  ["size", ["Memory"]],
  ["address", ["Ptr", "Callback", ...OBJECTS]],
  ["place", OBJECTS],
]);
/** The nodes that have or bind a value. A function's node is left in its own analysis, and comes through `define`. */
const VALUES = /^(Identifier|VariableDeclarator|(?!\w*Function|Chain|TS)\w+Expression)$/;
const REARRANGES = /^(copyWithin|fill|pop|push|reverse|shift|sort|splice|unshift)$/;

export class FunctionAnalysis {
  readonly graph = new Graph();
  readonly #source: Source;
  readonly #types: Types;
  readonly #uses: Uses;
  readonly #values: Values;
  readonly #borrows: Borrows;
  readonly #exits: Exits;
  readonly #calls: CallsIntoC;
  /** For each subject of a test, the position after which nothing tests it. */
  readonly #testedUntil = new Map<string, number>();
  readonly #writingLoops = new Set<Node>();
  #touchesLibrary = false;

  constructor(source: Source, types: Types, uses: Uses, owner: Node) {
    this.#source = source;
    this.#types = types;
    this.#uses = uses;
    this.#values = new Values(source, types, owner);
    this.#borrows = new Borrows(source, types, this.#values, uses, owner);
    this.#exits = new Exits(types, this.#values, uses, this.#borrows);
    this.#calls = new CallsIntoC(source, types, this.#values, uses);
  }

  finish(path: TSESLint.CodePath): void {
    if (this.#touchesLibrary) this.graph.run(path.initialSegment, this.#values.initialState());
  }

  enter(node: Node): void {
    const { parent } = node;
    if (is(parent, "TryStatement") && parent.block === node) this.graph.addThrow(node);
    if (is(parent, "SwitchCase") && parent.consequent[0] === node) this.#markEntered(parent.parent);
    if (!isLoop(parent) || parent.body !== node) return;
    this.#markEntered(parent);
    if ("left" in parent) {
      const target = is(parent.left, "VariableDeclaration") ? parent.left.declarations[0].id : parent.left;
      this.graph.add((state) => this.#values.iterate(state, parent, target));
    }
  }

  exit(node: Node): void {
    if (is(node, "CallExpression", "NewExpression")) this.#call(node);
    else if (is(node, "AwaitExpression", "YieldExpression")) this.#suspend(node);
    else if (/Statement$|^VariableDeclaration$|^Program$/.test(node.type)) this.#statement(node);
    else this.#expression(node);
    if (VALUES.test(node.type)) this.graph.add((state) => this.#borrows.run(state, node));
    this.#flowToParent(node);
  }

  /** A function inside this one is created. */
  define(closure: Node): void {
    this.graph.add((state) => this.#borrows.run(state, closure));
  }

  #expression(node: Node): void {
    const values = this.#values;
    if (is(node, "VariableDeclarator") && node.init) {
      this.graph.add((state) => values.assign(state, node.id, node.init!));
    } else if (is(node, "AssignmentExpression")) {
      this.graph.add((state) => {
        if (node.operator === "=") return values.assign(state, node.left, node.right);
        state.expose(values.of(state, node.left), EXPOSURE.passed);
        state.expose(values.of(state, node.right), EXPOSURE.passed);
        values.assign(state, node.left);
      });
    } else if (is(node, "UpdateExpression")) {
      this.graph.add((state) => values.assign(state, node.argument));
    } else if (is(node, "SpreadElement")) {
      this.graph.add((state) => values.rearrange(state, node.argument));
    } else if (is(node, "MemberExpression")) {
      this.graph.add((state) => values.set(state, node, this.#member(state, node)));
    }
  }

  #member(state: State, node: NodeOf<"MemberExpression">): Ref | undefined {
    const values = this.#values;
    const whole = values.of(state, node.object);
    if (!whole) return undefined;
    if (node.computed && values.isList(node.object)) return values.partOf(state, whole, node.property);
    const key = keyOf(node.property, node.computed);
    const havingIt = GETTERS.get(key ?? "");
    if (!havingIt || !this.#types.isOneOf(this.#types.of(node.object), havingIt))
      return values.itemOf(state, whole, key, node);
    if (!this.#uses.requireOpen(state, node, whole, ...FINAL)) return undefined;
    if (key === "place") return values.reachedFrom(state, whole, node);
    const isAddress = values.isCallback(node.object) || values.isObject(node.object);
    return isAddress ? state.create(node, { exposure: EXPOSURE.local, target: whole }) : undefined;
  }

  #flowToParent(node: Node): void {
    const values = this.#values;
    const { parent } = node;
    if (is(parent, "ConditionalExpression") && parent.test !== node) {
      this.graph.add((state) => values.set(state, parent, values.of(state, node)));
    } else if (is(parent, "LogicalExpression")) {
      // `a && b` is `a` only if that is no referrer.
      const isValue = parent.operator !== "&&" || parent.right === node;
      this.graph.add((state) => values.set(state, parent, isValue ? values.of(state, node) : undefined));
    } else if (is(parent, "ArrayExpression") || (is(parent, "Property") && parent.value === node)) {
      this.graph.add((state) => state.expose(values.of(state, node), EXPOSURE.stored));
    } else if (is(parent, "ArrowFunctionExpression") && parent.expression && parent.body === node) {
      this.graph.add((state) => this.#exits.return(state, node, node));
    }

    const fork = forkAfter(node);
    const read: Variable[] = [];
    const fact = fork && factOf(this.#source, node, read, (call) => isOutParam(this.#types, call));
    if (!fork || !fact) return;
    // So that `if (current !== first) current.drop()` is not taken to drop `first`.
    this.graph.add((state) => !values.comparesWithItself(state, node) || assume(state, { ...fact, holds: true }));
    this.graph.branch(fork, fact);
    this.#testedUntil.set(fact.subject, Math.max(this.#testedUntil.get(fact.subject) ?? 0, reachOf(node, read)));
  }

  #call(call: Call | NodeOf<"NewExpression">): void {
    if (is(call, "CallExpression") && this.#types.isBoundCall(call)) return this.#callIntoC(call);
    const operation = is(call, "CallExpression") ? this.#operationOf(call) : undefined;
    if (!operation || !is(call, "CallExpression")) return this.#foreignCall(call);
    this.#touchesLibrary = true;
    if (WRITES.test(operation)) this.#noteWrite(call);
    const isDispose = operation === "dispose";
    const takesCallback = call.arguments.some((argument) => this.#types.of(argument).getCallSignatures().length > 0);
    const invoke = (state: State) => new Invocation(state, call, operation, this.#values, this.#uses);
    if (takesCallback) this.graph.addThrow(call);
    if (this.#mayThrowHalfway(call, operation)) this.graph.addThrow(call, (thrown) => fail(operation, invoke(thrown)));
    this.graph.add((state) => {
      if (isDispose) return this.#exits.dispose(state, receiverOf(call)!, nameOf(call));
      if (takesCallback) this.#values.runUnseen(state);
      this.#values.set(state, call, perform(operation, invoke(state)));
    });
    if (operation === "outParam" && hasFailingPath(this.#source, this.#types, call))
      this.graph.add((state) => this.#forkFailure(invoke(state), invoke(state.copy())));
  }

  #mayThrowHalfway(call: Call, operation: string): boolean {
    const isOutput = operation === "outParam" && !mayKeep(this.#types, call);
    const callback = isOutput ? call.arguments[1] : /(^|\.)fill$/.test(operation) && call.arguments.at(-1);
    return !!callback && mayThrow(this.#source, callback);
  }

  /** Gives the state in which an `outParam` gave `undefined`. */
  #forkFailure(success: Invocation, failure: Invocation): State {
    const subject = outcomeOf(success.call);
    for (const { state } of [success, failure]) {
      const others = state.facts.filter((fact) => fact.subject !== subject);
      state.facts = [...others, ...factsOfOutcome(subject, state === success.state)];
    }
    fail("outParam", failure);
    failure.state.refs.delete(failure.call);
    return failure.state;
  }

  #operationOf(call: Call): string | undefined {
    const receiver = receiverOf(call);
    const isDispose = receiver && this.#source.getText(nameOf(call)) === "Symbol.dispose";
    if (isDispose && this.#types.isOneOf(this.#types.of(receiver), REFERRERS)) return "dispose";
    return this.#types.operationOf(call);
  }

  #foreignCall(call: Call | NodeOf<"NewExpression">): void {
    const types = this.#types;
    const receiver = is(call, "CallExpression") ? receiverOf(call) : undefined;
    if (is(receiver, "Identifier") && receiver.name === "console") return;
    if (call.arguments.some((argument) => types.isOneOf(types.of(argument), REFERRERS))) {
      this.#touchesLibrary = true;
      this.#noteWrite(call);
    }
    this.graph.add((state) => {
      this.#handOver(state, call);
      // A method of an array of places, or one that a cast gave a referrer, may write anything in it.
      const cast = this.#values.of(state, receiver);
      if (cast) state.restore(cast);
      if (cast && this.#values.isList(receiver)) state.expose(cast, EXPOSURE.stored);
      if (receiver && REARRANGES.test(methodOf(call as Call) ?? "")) this.#values.rearrange(state, receiver);
      this.#values.runUnseen(state);
    });
    this.graph.addThrow(call);
    this.graph.add((state) => {
      if (is(call.parent, "ExpressionStatement") && types.isNever(types.of(call))) return false;
      this.#receive(state, call, call);
    });
  }

  #callIntoC(call: Call): void {
    this.#touchesLibrary = true;
    this.#calls.addSteps(this.graph, call);
    this.graph.add((state) => this.#receive(state, call, call));
  }

  #handOver(state: State, call: Call | NodeOf<"NewExpression">): void {
    const types = this.#types;
    const given = call.arguments.map((argument, index) => {
      const ref = this.#values.of(state, argument);
      const parameter = ref && types.parameterOf(call, index);
      const dropsAgain =
        ref && !state.isOpen(ref) && onlyDrops(types.checker, types.nodeOf(call) as ts.CallExpression, index);
      if (ref && !dropsAgain) this.#uses.requireTrueTo(state, argument, ref, parameter);
      return { argument, ref, parameter };
    });
    for (const { argument, ref, parameter } of given) {
      if (!ref && !types.isOneOf(types.of(argument), REFERRERS)) continue;
      // Code that takes anything, such as a logger, cannot write a place without a cast.
      if (parameter && (types.isAny(parameter) || types.isUnknown(parameter))) continue;
      const isKept = is(call, "NewExpression") || !types.isOneOf(parameter, REFERRERS);
      state.write(ref);
      state.expose(ref, isKept ? EXPOSURE.stored : EXPOSURE.passed);
      this.#values.rearrange(state, argument);
    }
  }

  /** Takes the value that other code gave. A proof shows that the call spent the one slot it was given. */
  #receive(state: State, result: Node, call: Node): void {
    const types = this.#types;
    const gaveProof = is(call, "CallExpression") && types.nameOf(types.of(result)) === "DidInit";
    const slots = gaveProof ? call.arguments.filter((given) => types.isOneOf(types.of(given), ["Uninitialized"])) : [];
    const slot = slots.length === 1 ? this.#values.of(state, slots[0]) : undefined;
    state.move(slot, "spent", call);
    const known = slot ?? this.#calls.keptResult(state, result, call);
    this.#values.set(state, result, known ?? this.#values.fresh(state, result, EXPOSURE.passed));
  }

  #suspend(node: NodeOf<"AwaitExpression" | "YieldExpression">): void {
    this.graph.add((state) => {
      if (is(node, "YieldExpression") && node.argument) this.#exits.give(state, node.argument);
      state.expose(this.#values.of(state, node.argument), EXPOSURE.stored);
      this.#values.runUnseen(state);
    });
    this.graph.addThrow(node);
    this.graph.add((state) => this.#receive(state, node, unwrap(node.argument ?? node)));
  }

  #statement(node: Node): void {
    const exits = this.#exits;
    const { parent } = node;
    if (isUsing(node)) this.#touchesLibrary = true;
    if (is(node, "ThrowStatement")) this.graph.addThrow(node);
    if (is(node, "ReturnStatement")) this.graph.add((state) => exits.return(state, node, node.argument));
    if (is(node, "BreakStatement", "ContinueStatement")) this.graph.add((state) => exits.jump(state, node));
    if (is(node, "BlockStatement", "Program")) this.graph.add((state) => exits.leave(state, node));
    if (is(parent, "TryStatement") && parent.finalizer === node) {
      this.graph.addRethrow(node);
      this.graph.add((state) => exits.resume(state, parent));
    }
    if (isLoop(node) || is(node, "SwitchStatement")) this.graph.add((state) => this.#requireEntered(state, node));
    this.graph.add((state) => this.#uses.requireAwaited(state));
    this.graph.add((state) => this.#forgetDead(state, node));
  }

  #noteWrite(call: Node): void {
    for (const node of enclosing(call)) if (isLoop(node)) this.#writingLoops.add(node);
  }

  #markEntered(statement: Node): void {
    const subject = `entered ${idOf(statement)}`;
    this.#testedUntil.set(subject, statement.range[1]);
    this.graph.add((state) => void (state.facts = [...state.facts, { subject, holds: true }]));
  }

  /** Ends a path that skipped every case of an exhaustive `switch`, or the whole of a loop that refills a place. */
  #requireEntered(state: State, statement: Node): boolean {
    const { facts } = state;
    state.facts = facts.filter(({ subject }) => subject !== `entered ${idOf(statement)}`);
    if (state.facts.length < facts.length) return true;
    if (!is(statement, "SwitchStatement")) return state.moves.length === 0 || !this.#writingLoops.has(statement);
    return !this.#types.isExhaustive(statement);
  }

  /** Keeps only what later code can ask about, so that paths come together again. */
  #forgetDead(state: State, statement: Node): void {
    const position = statement.range[1];
    const isPending = (node: Node) =>
      (state.returned && contains(state.returned, node)) ||
      [...enclosing(statement.parent ?? statement)].some(
        (loop) => is(loop, "ForOfStatement") && unwrap(loop.right) === node,
      );
    for (const held of [state.refs, state.borrows])
      for (const holder of held.keys())
        if ("references" in holder ? lastUseOf(holder) < position : !isPending(holder)) held.delete(holder);
    state.facts = state.facts.filter(({ subject }) => (this.#testedUntil.get(subject) ?? 0) >= position);
    state.collect();
  }
}
