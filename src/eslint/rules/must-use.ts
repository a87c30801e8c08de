import type { TSESLint } from "@typescript-eslint/utils";
import { isCondition, isUnused, settled } from "../discards.js";
import { hasOutputs } from "../library/bound-calls.js";
import { mayLoseOutputs, outputsOf } from "../library/failures.js";
import type { Types } from "../library/types.js";
import { typedRule } from "../rule.js";
import { type Call, is, isFunction, methodOf, nameOf, type Node, type NodeOf, receiverOf, unwrap } from "../syntax.js";
import { type Source, variableOf } from "../variables.js";
import { chainFix, statementFix } from "./must-use-fixes.js";
import { losesObject } from "./must-use-objects.js";

const WRITES = ["Place.write", "Place.fill", "Place.assign", "Place.initWith"];
const SLOT_WRITES = ["Uninitialized.write", "Uninitialized.fields", "Uninitialized.elements"];
const STEPS = ["Ptr.add", "Ptr.byteAdd"];
const ARITHMETIC = [...STEPS, "Ptr.cast", "Ptr.field"];
const NEW_PLACES = ["uninit", "zeroed"];
/** Places on bytes that something else owns, which takes no proof from them. */
const WINDOWS = ["Place.at", "Place.transpose", "ArrayVec.spare"];

function isCallOf(types: Types, expression: Node | null | undefined, operations: string[]): boolean {
  const node = expression && unwrap(expression);
  return is(node, "CallExpression") && operations.includes(types.operationOf(node) ?? "");
}

/** The referrer that a chain of calls starts from. */
function startOf(types: Types, node: Node, links: string[]): Node {
  const receiver = isCallOf(types, node, links) && receiverOf(unwrap(node) as Call);
  return receiver ? startOf(types, receiver, links) : node;
}

/** The expression that a variable takes its value from, whole or as an element. */
function originOf(source: Source, name: Node): Node | null | undefined {
  const node = variableOf(source, name)?.defs[0]?.node;
  if (is(node, "VariableDeclarator"))
    return is(node.parent.parent, "ForOfStatement") ? node.parent.parent.right : node.init;
  // The parameter of a callback, as in `places.forEach((place) => …)`.
  return isFunction(node) && is(node.parent, "CallExpression") ? receiverOf(node.parent) : undefined;
}

function isWindow(source: Source, types: Types, expression: Node | null | undefined): boolean {
  const node = expression && unwrap(expression);
  if (is(node, "MemberExpression")) return isWindow(source, types, node.object);
  if (is(node, "SpreadElement")) return isWindow(source, types, node.argument);
  if (is(node, "ArrayExpression")) return node.elements.some((element) => isWindow(source, types, element));
  if (is(node, "CallExpression")) {
    // `map` makes new values, where `slice`, `entries` and the like hand on those that they were given.
    const handsOn = isCallOf(types, node, WRITES) || (!types.operationOf(node) && !/map/i.test(methodOf(node) ?? ""));
    return isCallOf(types, node, WINDOWS) || (handsOn && isWindow(source, types, receiverOf(node)));
  }
  const origin = node && originOf(source, node);
  return !!origin && origin.range[1] <= node.range[0] && isWindow(source, types, origin);
}

function losesProof(source: Source, types: Types, call: Call): boolean {
  const start = startOf(types, call, [...WRITES, "Place.drop", "Place.updateEach"]);
  // Any other place that a call gives, and no one keeps, is written for the sake of its bytes.
  if (is(unwrap(start), "CallExpression") && !isCallOf(types, start, NEW_PLACES)) return false;
  if (isWindow(source, types, start)) return false;
  const before = types.of(start).getNonNullableType();
  return !types.isOneOf(before, ["Init"]) && !types.checker.isTypeAssignableTo(before, types.of(call));
}

/** An `Init` stays one if the call cannot fail, or puts back what it kept. */
const losesOutcome = (source: Source, types: Types, call: Call): boolean =>
  mayLoseOutputs(types, call) ||
  outputsOf(source, call).some(
    (place) =>
      !types.isOneOf(types.placeIn(types.of(place)) ?? types.of(place), ["Init"]) && !isWindow(source, types, place),
  );

/** In `p = p.write(…)` the variable goes back to the type that it was declared with, or to the members of it that fit. */
function forgetsWrite(
  source: Source,
  types: Types,
  { left, operator }: NodeOf<"AssignmentExpression">,
  call: Call,
): boolean {
  const start = startOf(types, call, WRITES);
  if (operator !== "=" || start === call || source.getText(start) !== source.getText(left)) return false;
  const { checker } = types;
  const result = types.of(call);
  return types
    .alternatives(types.of(left))
    .some((declared) => checker.isTypeAssignableTo(result, declared) && !checker.isTypeAssignableTo(declared, result));
}

function isAssignable(source: Source, node: Node): node is NodeOf<"Identifier"> {
  const definition = variableOf(source, node)?.defs[0];
  if (is(definition?.parent, "VariableDeclaration")) return ["let", "var"].includes(definition.parent.kind);
  return `${definition?.type}` === "Parameter";
}

type Message =
  | "lostState"
  | "reassigned"
  | "lostOutcome"
  | "lostOutputs"
  | "testedOutputs"
  | "lostObject"
  | "lostCallback"
  | "lostProof"
  | "noEffect"
  | "chain"
  | "assign"
  | "discard";

export const mustUse = typedRule<Message>({
  meta: {
    type: "problem",
    docs: {
      description:
        "Require using the result of a write, of a call with outputs or an owned object, or of pointer arithmetic",
    },
    fixable: "code",
    hasSuggestions: true,
    messages: {
      lostState:
        "Only the place that {{name}}() returns knows of this write. {{advice}} the next call onto it, keep it in a const, or discard it with void.",
      reassigned:
        "{{place}} keeps the type that it was declared with, so this assignment forgets the write. {{advice}} the result in a new const.",
      lostOutcome:
        "Only the result of outParam() says whether the call succeeded, and is the written place. Test it, or discard it with void.",
      lostOutputs:
        "What C wrote to the out and inOut parameters is only in this call's result. Destructure it, or discard it with void.",
      testedOutputs:
        "A call with outputs gives an array, which always counts as true. Destructure it, and test the result or an output.",
      lostObject:
        "This call gives an object that is yours to drop, and nothing keeps it. Declare it with `using`, or keep it in a const and call its drop().",
      lostCallback:
        "Nothing can pass this callback to C, or drop it. Keep it in a const or under `using`, and pass that.",
      lostProof: "The result of {{name}}() is the only proof that the slot was written. Return it, or redeem it.",
      noEffect:
        "{{name}}() returns a new pointer and leaves this one as it is. Chain the next call onto it, as in `ptr.{{name}}(…).read()`, or assign it.",
      chain: "Chain the next statement onto this call.",
      assign: "Assign the new pointer to {{name}}.",
      discard: "Discard the result with void.",
    },
  },
  create(context, types) {
    const source = context.sourceCode;

    function report(call: Call, messageId: Message, links: string[]): void {
      const suggest: TSESLint.SuggestionReportDescriptor<Message>[] = [];
      const prefix = (text: string) => (fixer: TSESLint.RuleFixer) => fixer.insertTextBefore(call, text);
      const start = startOf(types, call, links);
      const chain = chainFix(source, call, start);
      if (chain) suggest.push({ messageId: "chain", fix: chain });
      const pointer = startOf(types, call, STEPS);
      if (isAssignable(source, pointer) && is(call.parent, "ExpressionStatement", "ForStatement", "SequenceExpression"))
        suggest.push({ messageId: "assign", data: { name: pointer.name }, fix: prefix(`${pointer.name} = `) });
      if (messageId === "lostState") suggest.push({ messageId: "discard", fix: prefix("void ") });
      const name = types.operationOf(call)!.split(".")[1];
      const fix = messageId === "lostState" ? statementFix(context, types, call, start) : undefined;
      const advice = fix ? `Call ${name}(${source.getText(start)}, …), which narrows it. Or chain` : "Chain";
      context.report({ node: nameOf(call), messageId, data: { name, advice }, fix, suggest });
    }

    function reportReassignment(call: Call): void {
      const start = startOf(types, call, WRITES);
      const place = source.getText(start);
      const fix = statementFix(context, types, call, start);
      const advice = fix ? `Call ${methodOf(call)}(${place}, …), which narrows it. Or keep` : "Keep";
      context.report({ node: call.parent, messageId: "reassigned", data: { place, advice }, fix });
    }

    function reportOutcome(call: Call, messageId: Message): void {
      const fix = (fixer: TSESLint.RuleFixer) =>
        fixer.insertTextBefore(is(call.parent, "AwaitExpression") ? call.parent : call, "void ");
      context.report({ node: nameOf(call), messageId, suggest: [{ messageId: "discard", fix }] });
    }

    return {
      CallExpression(call) {
        const { parent } = call;
        if (is(parent, "AssignmentExpression") && isUnused(parent) && forgetsWrite(source, types, parent, call))
          reportReassignment(call);
        if (losesObject(types, call)) return context.report({ node: nameOf(call), messageId: "lostObject" });
        if (isCondition(settled(call)) && hasOutputs(types, call))
          context.report({ node: nameOf(call), messageId: "testedOutputs" });
        if (!isUnused(call)) return;
        if (isCallOf(types, call, ["outParam"]) && losesOutcome(source, types, call))
          reportOutcome(call, "lostOutcome");
        else if (hasOutputs(types, call)) reportOutcome(call, "lostOutputs");
        else if (isCallOf(types, call, ["Library.callback"]))
          context.report({ node: nameOf(call), messageId: "lostCallback" });
        else if (isCallOf(types, call, ARITHMETIC)) report(call, "noEffect", ARITHMETIC);
        else if (isCallOf(types, call, SLOT_WRITES)) report(call, "lostProof", []);
        else if (isCallOf(types, call, WRITES) && losesProof(source, types, call)) report(call, "lostState", WRITES);
      },
    };
  },
});
