import type ts from "typescript";
import { forgedProof } from "../library/forgery.js";
import { typedRule } from "../rule.js";
import { is, isFunction, type Node, type NodeOf, unwrap } from "../syntax.js";
import type { Source } from "../variables.js";

const ADVICE = "Write the place, or test it with isInit().";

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

export const noForgedInit = typedRule({
  meta: {
    type: "problem",
    docs: { description: "Disallow turning a cast or an any into Init, Partial or DidInit" },
    messages: {
      cast: `This cast claims {{proof}} without proof. ${ADVICE}`,
      any: `This \`any\` is taken for {{proof}} without proof. Give it a real type. ${ADVICE}`,
    },
  },
  create(context, types) {
    function check(node: Node, source: ts.Type, target: ts.Type | undefined, messageId: "cast" | "any"): boolean {
      const proof = target && forgedProof(types, source, target, messageId === "cast");
      if (!proof || isEmptyContainer(context.sourceCode, unwrap(node))) return false;
      context.report({ node, messageId, data: { proof } });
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

    return {
      "TSAsExpression, TSTypeAssertion"(node: NodeOf<"TSAsExpression" | "TSTypeAssertion">) {
        // Only the outermost of `p as unknown as Init<T>` decides what the value is taken for.
        if (!is(node.parent, "TSAsExpression", "TSTypeAssertion"))
          check(node, types.of(unwrap(node)), types.of(node), "cast");
      },
      [FLOWS]: checkFlow,
    };
  },
});
