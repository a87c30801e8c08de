// Follows referrers through expressions and variables.
import { outputsOf } from "../library/failures.js";
import { OBJECTS, REFERRERS, type Types } from "../library/types.js";
import { type Call, is, keyOf, nameOf, type Node, type NodeOf, unwrap } from "../syntax.js";
import { declaratorOf, isReassigned, type Source, type Variable, variableOf } from "../variables.js";
import { type Fact, factsOfAssignment, outcomeOf, subjectOf } from "./conditions.js";
import { originOf } from "./homes.js";
import { idOf } from "./ids.js";
import { inputsOf, isAssignedBeyond, isSharedBeyond } from "./lifetimes.js";
import { lendingTo } from "./outcomes.js";
import { EXPOSURE, type Exposure, type Origin, type Ref, State } from "./state.js";

export class Values {
  readonly #source: Source;
  readonly #types: Types;
  readonly #function: Node;

  constructor(source: Source, types: Types, owner: Node) {
    this.#source = source;
    this.#types = types;
    this.#function = owner;
  }

  #isReferrer(node: Node): boolean {
    return this.#types.isOneOf(this.#types.of(node), REFERRERS) || this.isList(node);
  }

  /** An array of places is followed as the array place that `transpose()` would make it from. */
  isList(node: Node | undefined): boolean {
    return !!node && !!this.#types.placeIn(this.#types.of(node));
  }

  isCallback(node: Node): boolean {
    return this.#types.isOneOf(this.#types.of(node), ["Callback"]);
  }

  isObject(node: Node | undefined): boolean {
    return !!node && this.#types.isOneOf(this.#types.of(node), OBJECTS);
  }

  /** An array of places, or a record, may now hold other things, or the same in another order. */
  rearrange(state: State, list: Node): void {
    const ref = this.of(state, list);
    const owner = ref && state.owners.get(ref.owner);
    if (owner?.record) state.owners.set(ref!.owner, { ...owner, record: { keys: [] } });
    if (!ref || !this.isList(list)) return;
    state.write(ref);
    state.expose(ref, EXPOSURE.stored);
    for (const [holder, { owner }] of state.refs)
      if (owner === ref.owner && this.isList("references" in holder ? holder.identifiers[0] : holder))
        state.refs.delete(holder);
  }

  initialState(): State {
    const state = new State();
    for (const variable of inputsOf(this.#source, this.#function)) {
      const [name] = variable.identifiers;
      if (!name || !this.#isReferrer(name)) continue;
      const isShared = this.isList(name) || isSharedBeyond(this.#function, variable);
      const exposure = isShared ? EXPOSURE.stored : EXPOSURE.local;
      state.refs.set(variable, state.create(variable, { exposure, origin: this.#originOf(variable) }));
    }
    const { call, places = [] } = lendingTo(this.#source, this.#types, this.#function) ?? {};
    for (const place of places) {
      const ref = this.of(state, place);
      // What the callback calls writes bytes, which count only once it has returned.
      if (ref) state.owners.set(ref.owner, { ...state.owners.get(ref.owner), exposure: EXPOSURE.local });
      state.move(ref, "lent", nameOf(call!));
    }
    return state;
  }

  #originOf(input: Variable): Origin | undefined {
    const [name] = input.identifiers;
    const value = isReassigned(input) ? undefined : declaratorOf(input)?.init;
    const origin = is(value, "CallExpression") ? originOf(this.#types.operationOf(value), value, false) : undefined;
    return origin ?? (this.#types.isOneOf(this.#types.of(name!), ["Arena"]) ? { made: "givenArena" } : undefined);
  }

  /** The referrer that an expression, already run, gave. The pair from `take` counts as its place. */
  of(state: State, expression: Node | null | undefined): Ref | undefined {
    if (!expression) return undefined;
    const node = unwrap(expression);
    if (is(node, "SequenceExpression")) return this.of(state, node.expressions.at(-1));
    if (is(node, "AssignmentExpression")) return this.of(state, node.left);
    if (!is(node, "MemberExpression")) return state.refs.get(variableOf(this.#source, node) ?? node);
    const whole = this.of(state, node.object);
    // An element, an address, or what is reached from an object, has been followed when the expression ran.
    const isFollowed = this.isList(node.object) || this.isCallback(node.object) || this.isObject(node.object);
    if (!whole || isFollowed || state.owners.get(whole.owner)?.record) return state.refs.get(node);
    const isSecond = is(node.property, "Literal") && node.property.value === 1;
    return isSecond || this.#types.isOneOf(this.#types.of(node.object), ["Loan"]) ? whole : undefined;
  }

  /** Whether a test, with or without a `!`, is for the equality of two names for one object. */
  comparesWithItself(state: State, test: Node): boolean {
    if (is(test, "UnaryExpression")) return this.comparesWithItself(state, test.argument);
    if (!is(test, "BinaryExpression") || !/^[!=]==?$/.test(test.operator)) return false;
    const [left, right] = [test.left, test.right].map((side) => this.of(state, side));
    return !!left && left.owner === right?.owner && this.isObject(test.left);
  }

  set(state: State, node: Node, ref: Ref | undefined): void {
    if (ref) state.refs.set(node, ref);
    else state.refs.delete(node);
  }

  /** A new owner for the value of a node, if that is a referrer. */
  fresh(state: State, node: Node, exposure: Exposure, origin?: Origin): Ref | undefined {
    if (!this.#isReferrer(node)) return undefined;
    return state.create(node, { exposure: this.isList(node) ? EXPOSURE.stored : exposure, origin });
  }

  /** A new owner for the value of a node, which was reached from an object by way of `outer`, and ends with that. */
  reachedFrom(state: State, outer: Ref, node: Node, keys?: readonly string[]): Ref | undefined {
    const type = this.#types.of(node);
    const record = this.#types.isOneOf(type, REFERRERS) ? undefined : { keys };
    if (record && (this.isList(node) || !this.#types.holdsReferrer(type))) return undefined;
    const within = state.lifeOf(outer).filter((owner) => owner !== idOf(node));
    return state.create(node, { exposure: EXPOSURE.stored, within, isReached: true, record });
  }

  /** The same for a node that gets the member `key` of a record. */
  itemOf(state: State, whole: Ref | undefined, key: string | undefined, node: Node): Ref | undefined {
    const record = whole && state.owners.get(whole.owner)?.record;
    return record && (record.keys?.includes(key ?? "") ?? true) ? this.reachedFrom(state, whole, node) : undefined;
  }

  /** The referrer that an expression gave, moved on to the part that a key names. */
  partOf(state: State, ref: Ref | undefined, key: Node | undefined): Ref | undefined {
    if (!ref || !key) return ref;
    const type = this.#types.of(key);
    if (type.isStringLiteral() || type.isNumberLiteral())
      return { ...ref, path: [...ref.path, ...`${type.value}`.split(".")] };
    const variable = variableOf(this.#source, unwrap(key));
    if (!variable) state.retireKey(idOf(key));
    return { ...ref, path: [...ref.path, idOf(variable ?? key)] };
  }

  /** The places that an `outParam` is given. */
  outputsOf(state: State, call: Call): (Ref | undefined)[] {
    return outputsOf(this.#source, call).map((place) => this.of(state, place));
  }

  /** The parts of a place that an object of fields may name. */
  fieldsOf(ref: Ref | undefined, fields: Node | undefined): (Ref | undefined)[] {
    const isSpelledOut =
      is(fields, "ObjectExpression") && fields.properties.every((part) => is(part, "Property") && !part.computed);
    // Any other object may have more properties than its type shows.
    if (!ref || !isSpelledOut) return [ref];
    return this.#types
      .of(fields)
      .getProperties()
      .map(({ name }) => ({ ...ref, path: [...ref.path, name] }));
  }

  /** Gives the variable of a `for…of` or `for…in` its next value. */
  iterate(state: State, loop: NodeOf<"ForInStatement" | "ForOfStatement">, target: Node): void {
    const list = is(loop, "ForOfStatement") && this.isList(loop.right) ? this.of(state, loop.right) : undefined;
    state.retireKey(idOf(loop));
    this.assign(state, target, undefined, list && { ...list, path: [...list.path, idOf(loop)] });
  }

  #presenceOf(value: Node, ref: Ref | undefined): "object" | "present" | undefined {
    if (ref && is(value, "ConditionalExpression")) return "object";
    if (is(variableOf(this.#source, unwrap(value))?.defs[0]?.node, "CatchClause")) return "object";
    const type = this.#types.of(value);
    if (this.#types.isAny(type) || type !== type.getNonNullableType()) return undefined;
    // A primitive appears as its wrapper, and only an object as itself.
    return this.#types.checker.getApparentType(type) === type && !type.isUnionOrIntersection() ? "object" : "present";
  }

  #factsOf(state: State, subject: string, value: Node, ref: Ref | undefined): Fact[] {
    const outcome = state.facts.filter((fact) => fact.subject === outcomeOf(value));
    if (outcome.length > 0) return outcome.map((fact) => ({ ...fact, subject }));
    return factsOfAssignment(subject, value, this.#presenceOf(value, ref));
  }

  /** Gives a variable, a property or a pattern a new value. */
  assign(state: State, target: Node, value?: Node, ref = this.of(state, value)): void {
    const node = unwrap(target);
    if (is(node, "AssignmentPattern")) {
      state.expose(this.of(state, node.right), EXPOSURE.passed);
      return this.assign(state, node.left, undefined, ref);
    }
    if (is(node, "RestElement")) return this.assign(state, node.argument);
    if (is(node, "ArrayPattern", "ObjectPattern")) return this.#destructure(state, node, value, ref);

    if (is(node, "MemberExpression")) this.rearrange(state, node.object);
    const subject = subjectOf(this.#source, node);
    if (subject) {
      const kept = state.facts.filter((fact) => !fact.subject.includes(subject));
      state.facts = value ? [...kept, ...this.#factsOf(state, subject, value, ref)] : kept;
    }
    const variable = variableOf(this.#source, node);
    if (!variable) return state.expose(ref, EXPOSURE.stored);
    const held = ref ?? this.fresh(state, node, EXPOSURE.stored);
    if (held) state.refs.set(variable, held);
    else state.refs.delete(variable);
    if (held && isSharedBeyond(this.#function, variable)) state.expose(held, EXPOSURE.stored);
    state.retireKey(idOf(variable));
  }

  #destructure(state: State, pattern: NodeOf<"ArrayPattern" | "ObjectPattern">, value?: Node, ref?: Ref): void {
    const itemFor = (target: Node, key: string | undefined): Ref | undefined => {
      if (!ref) return undefined;
      if (state.owners.get(ref.owner)?.record) return this.itemOf(state, ref, key, target);
      if (this.isObject(value)) return key === "place" ? this.reachedFrom(state, ref, target) : undefined;
      if (is(pattern, "ObjectPattern"))
        return value && this.#types.isOneOf(this.#types.of(value), ["Loan"]) ? ref : undefined;
      return this.isList(value) ? { ...ref, path: [...ref.path, key!] } : key === "1" ? ref : undefined;
    };
    const parts: (Node | null)[] = is(pattern, "ArrayPattern") ? pattern.elements : pattern.properties;
    for (const [index, part] of parts.entries()) {
      const [target, key] = is(part, "Property") ? [part.value, keyOf(part.key, part.computed)] : [part, `${index}`];
      if (target) this.assign(state, target, undefined, itemFor(target, key));
    }
  }

  /** Other code runs. It may write what it can reach, and assign or rearrange the variables that it shares. */
  runUnseen(state: State): void {
    state.writeExposed(EXPOSURE.stored);
    for (const holder of state.refs.keys()) {
      if (!("references" in holder)) continue;
      const mayChange = this.isList(holder.identifiers[0]) ? isSharedBeyond : isAssignedBeyond;
      if (mayChange(this.#function, holder)) state.refs.delete(holder);
    }
  }
}
