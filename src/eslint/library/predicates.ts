// Whether the body of a function bears out its `p is Init<T>` or `asserts p is Init<T>`. The compiler never asks.
import type ts from "typescript";
import { type Call, enclosing, is, type Node, receiverOf, unwrap } from "../syntax.js";
import { constantOf, isReassigned, type Source, type Variable, variableOf } from "../variables.js";
import { forgedProof } from "./forgery.js";
import type { Types } from "./types.js";

/** That a parameter has a type. */
export class Claim {
  readonly #source: Source;
  readonly #types: Types;
  readonly #parameter: Variable;
  readonly #type: ts.Type;

  constructor(source: Source, types: Types, parameter: Variable, type: ts.Type) {
    this.#source = source;
    this.#types = types;
    this.#type = type;
    this.#parameter = parameter;
  }

  /** Whether it is sure to hold when the code before a node has run. */
  holdsBefore(node: Node): boolean {
    return [...enclosing(node)].some((inner) => {
      const { parent } = inner;
      if (is(parent, "IfStatement") && parent.test !== inner)
        return this.followsFrom(parent.test, inner === parent.consequent);
      const siblings: Node[] = is(parent, "BlockStatement")
        ? parent.body
        : is(parent, "SwitchCase")
          ? parent.consequent
          : [];
      return siblings.slice(0, Math.max(siblings.indexOf(inner), 0)).some((before) => this.holdsAfter(before));
    });
  }

  /** Whether it is sure to hold if the code after a statement runs. */
  holdsAfter(statement: Node | null): boolean {
    if (is(statement, "ReturnStatement", "ThrowStatement")) return true;
    if (is(statement, "BlockStatement")) return statement.body.some((inner) => this.holdsAfter(inner));
    if (is(statement, "IfStatement")) {
      const { test, consequent, alternate } = statement;
      return [consequent, alternate].every((arm) => this.followsFrom(test, arm === consequent) || this.holdsAfter(arm));
    }
    if (is(statement, "TryStatement")) {
      const { block, handler, finalizer } = statement;
      return this.holdsAfter(finalizer) || (this.holdsAfter(block) && (!handler || this.holdsAfter(handler.body)));
    }
    if (is(statement, "SwitchStatement")) {
      const ends = statement.cases.filter(({ consequent }) => consequent.length > 0);
      return (
        this.#types.isExhaustive(statement) &&
        ends.every(({ consequent }) => consequent.some((inner) => this.holdsAfter(inner)))
      );
    }
    const call = statement && unwrap(is(statement, "ExpressionStatement") ? statement.expression : statement);
    return is(call, "CallExpression") && (this.#types.isNever(this.#types.of(call)) || this.#isShownBy(call, true));
  }

  /** Whether it is sure to hold if a test comes out as `outcome`. */
  followsFrom(expression: Node, outcome: boolean): boolean {
    const test = unwrap(expression);
    if (is(test, "Literal")) return Boolean(test.value) !== outcome;
    if (is(test, "UnaryExpression")) return test.operator === "!" && this.followsFrom(test.argument, !outcome);
    if (is(test, "ConditionalExpression"))
      return [test.consequent, test.alternate].every(
        (arm) => this.followsFrom(test.test, arm === test.consequent) || this.followsFrom(arm, outcome),
      );
    if (is(test, "LogicalExpression")) {
      const sides = [test.left, test.right].map((side) => this.followsFrom(side, outcome));
      return test.operator === (outcome ? "&&" : "||") ? sides.includes(true) : !sides.includes(false);
    }
    if (is(test, "BinaryExpression") && is(test.right, "Literal") && test.right.value === true)
      return test.operator === "===" && outcome && this.followsFrom(test.left, true);
    const value = constantOf(this.#source, test);
    if (value) return this.followsFrom(value, outcome);
    return outcome && is(test, "CallExpression") && this.#isShownBy(test, false);
  }

  /** Another predicate, such as `isInit` or `write`, says as much. If it is the user's, it is checked in its turn. */
  #isShownBy(call: Call, asStatement: boolean): boolean {
    const predicate = this.#types.predicateOf(call);
    if (!predicate || predicate.asserts !== asStatement) return false;
    const subject = predicate.index === undefined ? receiverOf(call) : call.arguments[predicate.index];
    if (!subject) return false;
    if (!predicate.type) return this.followsFrom(subject, true);
    if (!this.#isSubject(subject)) return false;
    return this.#types.narrowedBy(call, subject).every((type) => !forgedProof(this.#types, type, this.#type, true));
  }

  #isSubject(node: Node | undefined): boolean {
    return !!node && variableOf(this.#source, unwrap(node)) === this.#parameter && !isReassigned(this.#parameter);
  }
}
