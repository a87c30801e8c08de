import type ts from "typescript";
import { needsInit } from "../library/bound-calls.js";
import { forgedProof } from "../library/forgery.js";
import { Replacement } from "../library/replaced-members.js";
import { forgedBySignature, type Signature } from "../library/signatures.js";
import { outdatesNarrowing } from "../library/stale-narrowing.js";
import { OBJECTS, PLACES, type Types } from "../library/types.js";
import { typedRule } from "../rule.js";
import {
  type Call,
  is,
  isFunction,
  leavesOf,
  methodOf,
  nameOf,
  type Node,
  type NodeOf,
  receiverOf,
  unwrap,
} from "../syntax.js";
import { constantOf, type Source } from "../variables.js";

const ADVICE = "Write the place, or test it with isInit().";

/** The methods of a place and of an arena that compile only on what is written. */
const NEEDS_PROOF = /^(assumeInit|read|take|replace|bytes|view|updateEach|address|release)$/;
const HAND_OVERS = ["Arena.address", "Arena.release"];
/** The operations whose last argument is a value, which may hold the target of a pointer. */
const STORES = /(^|\.)(write|assign|init|replace)$/;

/** The expressions whose value goes where a type is expected of it. */
const FLOWS = [
  "VariableDeclarator[id.typeAnnotation] > .init",
  ":matches(AssignmentExpression, AssignmentPattern) > .right",
  ":matches(CallExpression, NewExpression) > .arguments",
  ":matches(ReturnStatement, YieldExpression) > .argument",
  "ArrowFunctionExpression[expression=true] > .body",
  "ArrayExpression > .elements",
  "ObjectExpression > Property > .value",
  "PropertyDefinition[typeAnnotation] > .value",
].join(", ");

/** These have `any` in their types, but hold no value yet. */
function isEmptyContainer(source: Source, node: Node): boolean {
  if (!is(node, "NewExpression", "CallExpression")) return false;
  const callee = source.getText(node.callee);
  if (callee === "Array") return node.arguments.length <= 1;
  return callee === "Object.create" || (is(node, "NewExpression") && node.arguments.length === 0);
}

/** The `value` of `new Array(4).fill(value)`, whose type is `any[]` whatever it holds. */
function fillerOf(source: Source, node: Node): Node | undefined {
  const array = is(node, "CallExpression") && methodOf(node) === "fill" && receiverOf(node);
  return array && isEmptyContainer(source, unwrap(array)) ? node.arguments[0] : undefined;
}

/** An expression without its casts, also where a constant holds the result of one. */
function uncast(source: Source, types: Types, expression: Node): Node {
  const node = unwrap(expression);
  const value = !types.nameOf(types.of(node)) && constantOf(source, node);
  return value ? uncast(source, types, value) : node;
}

export const noForgedInit = typedRule({
  meta: {
    type: "problem",
    docs: {
      description: "Disallow turning a cast, an any or an unchecked signature into a written place or a live object",
    },
    messages: {
      cast: `This cast claims {{proof}} without proof. ${ADVICE}`,
      any: `This \`any\` is taken for {{proof}} without proof. Give it a real type. ${ADVICE}`,
      object:
        "This is taken for {{proof}} without proof. Only a call into C gives an object: keep the type that it gave, or declare its result with owned() or borrowed().",
      call: `A cast or an \`any\` hides that {{name}}() needs a written place. ${ADVICE}`,
      loop: "The compiler may credit this new place with what was written before the loop. Declare the variable as Uninit, or inside the loop.",
      replaced:
        "Line {{line}} may have put a new place here, which the compiler takes for the old one. Assign it by its own name, as in `{{name}} = …`, or write it again.",
      predicate: `This predicate claims {{proof}}, and the function can end without proof. ${ADVICE}`,
      overload: `This overload claims {{proof}}, which the implementation's type does not give. ${ADVICE}`,
    },
  },
  create(context, types) {
    const code = context.sourceCode;
    const reported = new Set<Node>();

    function report(node: Node, messageId: "cast" | "any", proof: string): void {
      if (!reported.has(node))
        context.report({ node, messageId: OBJECTS.includes(proof) ? "object" : messageId, data: { proof } });
      reported.add(node);
    }

    function check(node: Node, source: ts.Type, target: ts.Type | undefined, messageId: "cast" | "any"): boolean {
      const filler = fillerOf(code, unwrap(node));
      const element = filler && target?.getNonNullableType().getNumberIndexType();
      const proof = element
        ? forgedProof(types, types.of(filler), element, true)
        : target && forgedProof(types, source, target, messageId === "cast");
      if (!proof || isEmptyContainer(code, unwrap(node))) return false;
      report(node, messageId, proof);
      return true;
    }

    function checkFlow(node: Node): void {
      // Their elements, properties and results are checked one by one.
      if (is(node, "ArrayExpression", "ObjectExpression", "SpreadElement")) return;
      const { parent } = node;
      const source = types.of(node);
      const isCast = is(node, "TSAsExpression", "TSTypeAssertion") && types.isNever(source);
      if (isCast) return void check(node, types.of(unwrap(node)), types.expectedAt(node), "cast");
      if (!isFunction(node) && check(node, source, types.expectedAt(node), "any")) return;
      // An initializer's type is inferred from the argument, so only its declared bound asks for a proof.
      if (is(parent, "CallExpression") && types.operationOf(parent)?.match(/\.(initWith|elements)$/))
        check(node, source, types.parameterOf(parent, parent.arguments.indexOf(node as never)), "any");
    }

    function hidesUnwritten(node: Node | undefined): boolean {
      const place = node && types.of(uncast(code, types, node));
      return types.isOneOf(place, PLACES) && !types.isOneOf(place, ["Init"]);
    }

    /** `(p as any).assumeInit()` asks for no proof, so no type is left to compare. */
    function checkHiddenCall(call: Call): void {
      const receiver = receiverOf(call);
      const name = methodOf(call) ?? "";
      if (!receiver || !NEEDS_PROOF.test(name)) return;
      const isArena = types.isOneOf(types.of(uncast(code, types, receiver)), ["Arena"]);
      if (hidesUnwritten(isArena ? call.arguments[0] : receiver))
        context.report({ node: nameOf(call), messageId: "call", data: { name } });
    }

    /** What a hand-over or a pointer field asks for is inferred from the argument, and so is vague if that is. */
    function checkInferred(call: Call, operation: string): void {
      const isHandOver = HAND_OVERS.includes(operation);
      const value = (isHandOver || STORES.test(operation)) && call.arguments.at(-1);
      for (const node of value ? leavesOf(value) : []) {
        const type = types.of(node);
        const isForged = types.isAny(type)
          ? isHandOver || hidesUnwritten(node)
          : types.isNever(type) && hidesUnwritten(node);
        if (isForged) report(node, types.isAny(type) ? "any" : "cast", "Init");
      }
    }

    /** A parameter that takes plain values too would let an `any` or a `never` pass for one of those. */
    function checkArguments(call: Call): void {
      for (const node of call.arguments.flatMap(leavesOf)) {
        const type = types.of(node);
        const isVague = types.isAny(type) || types.isNever(type);
        if (isVague && hidesUnwritten(node) && needsInit(types, node))
          report(node, types.isAny(type) ? "any" : "cast", "Init");
      }
    }

    return {
      "TSAsExpression, TSTypeAssertion"(node: NodeOf<"TSAsExpression" | "TSTypeAssertion">) {
        // Only the outermost of `p as unknown as Init<T>` decides what the value is taken for.
        if (!is(node.parent, "TSAsExpression", "TSTypeAssertion"))
          check(node, types.of(unwrap(node)), types.of(node), "cast");
      },
      [FLOWS]: checkFlow,
      "AssignmentExpression"(node: NodeOf<"AssignmentExpression">) {
        if (outdatesNarrowing(code, types, node)) context.report({ node, messageId: "loop" });
      },
      "AssignmentExpression, CallExpression"(node: Node) {
        for (const read of Replacement.at(code, types, node)?.staleReads() ?? [])
          context.report({
            node: read,
            messageId: "replaced",
            data: { line: node.loc.start.line, name: code.getText(read) },
          });
      },
      "CallExpression"(call: Call) {
        const operation = types.operationOf(call);
        if (operation) checkInferred(call, operation);
        else if (types.isBoundCall(call)) checkArguments(call);
        else checkHiddenCall(call);
      },
      ":matches(:function, TSDeclareFunction, TSEmptyBodyFunctionExpression)[returnType]"(signature: Signature) {
        const node = signature.returnType!.typeAnnotation;
        const proof = forgedBySignature(code, types, signature);
        // The library has no test for an object, so a predicate is the user's own way to tell one.
        if (proof && !OBJECTS.includes(proof))
          context.report({ node, messageId: is(node, "TSTypePredicate") ? "predicate" : "overload", data: { proof } });
      },
    };
  },
});
