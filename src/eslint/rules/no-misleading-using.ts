import type { Types } from "../library/types.js";
import { mayHoldBoxed } from "../moves/layouts.js";
import { isUsing } from "../moves/lifetimes.js";
import { typedRule } from "../rule.js";
import { is, type Node, receiverOf, unwrap } from "../syntax.js";

const NEW_BLOCK = /^Arena\.(uninit|init|zeroed|string)$/;
const SAME_PLACE = /^Place\.(write|fill|assign|initWith|updateEach)$/;

/** The arena that an expression takes a new block from. */
function arenaOf(types: Types, expression: Node | null | undefined): Node | undefined {
  const node = expression && unwrap(expression);
  if (is(node, "ConditionalExpression")) return arenaOf(types, node.consequent) ?? arenaOf(types, node.alternate);
  if (!is(node, "CallExpression")) return undefined;
  const operation = types.operationOf(node) ?? "";
  if (NEW_BLOCK.test(operation)) return receiverOf(node);
  return SAME_PLACE.test(operation) ? arenaOf(types, receiverOf(node)) : undefined;
}

export const noMisleadingUsing = typedRule({
  meta: {
    type: "problem",
    docs: { description: "Disallow using on a place of an arena, where it frees nothing" },
    messages: {
      freesNothing:
        "This `using` frees nothing: the block stays until its arena ends. Declare it with const, and call {{arena}}.free({{place}}) or take it from an arena that is itself under `using` here.",
    },
  },
  create: (context, types) => ({
    VariableDeclarator({ id, init, parent }) {
      const arena = isUsing(parent) && arenaOf(types, init);
      if (!arena || !is(id, "Identifier")) return;
      if (types.alternatives(types.of(id)).some((place) => mayHoldBoxed(types, types.libraryArguments(place)[0])))
        return;
      const data = { arena: context.sourceCode.getText(arena), place: id.name };
      context.report({ node: id, messageId: "freesNothing", data });
    },
  }),
});
