import { typedRule } from "../rule.js";
import { is, nameOf, receiverOf, unwrap } from "../syntax.js";

export const noUninitAssumeInit = typedRule({
  meta: {
    type: "problem",
    docs: { description: "Disallow unsafeAssumeInit() directly on uninit()" },
    messages: {
      unwritten:
        "Nothing is written yet, so this throws uninit-read. Write the place first, or use init() or zeroed().",
    },
  },
  create: (context, types) => ({
    CallExpression(call) {
      const receiver = receiverOf(call);
      const origin = receiver && unwrap(receiver);
      if (!is(origin, "CallExpression") || types.operationOf(call) !== "Place.unsafeAssumeInit") return;
      if (!["uninit", "Memory.uninit", "Arena.uninit"].includes(types.operationOf(origin) ?? "")) return;
      // A layout with no slot to write starts out as `Init`.
      if (types.isOneOf(types.of(origin), ["Uninit"])) context.report({ node: nameOf(call), messageId: "unwritten" });
    },
  }),
});
