import type { TSESTree } from "@typescript-eslint/utils";
import { typedRule } from "../rule.js";
import { type Call, is, nameOf, type Node } from "../syntax.js";
import type { Source } from "../variables.js";

const givesReason = (comments: TSESTree.Comment[]): boolean =>
  /^[\s*]*SAFETY:[\s*]*[^\s*]/m.test(comments.map(({ value }) => value).join("\n"));

/** A comment at the end of the line above is about that line. */
function commentsAbove(source: Source, node: Node | TSESTree.Token): TSESTree.Comment[] {
  const previousLine = source.getTokenBefore(node)?.loc.end.line;
  return source
    .getCommentsBefore(node)
    .filter(({ loc }) => loc.start.line !== previousLine || loc.end.line === node.loc.start.line);
}

function isExplained(source: Source, call: Call): boolean {
  const name = nameOf(call);
  const lines = [name.loc.start.line, call.loc.end.line];
  if (givesReason(source.getAllComments().filter(({ loc }) => lines.includes(loc.start.line)))) return true;
  if (name !== call.callee && givesReason(commentsAbove(source, source.getTokenBefore(name)!))) return true;
  for (let node: Node = call; !is(node, "Program", "BlockStatement", "ClassBody", "StaticBlock"); node = node.parent)
    if (givesReason(commentsAbove(source, node))) return true;
  return false;
}

export const safetyComment = typedRule({
  meta: {
    type: "suggestion",
    docs: { description: "Require a // SAFETY: comment on each unsafe call" },
    messages: { missing: "Say why this {{name}}() holds, in a `// SAFETY:` comment above it." },
  },
  create: (context, types) => ({
    CallExpression(call) {
      const name = types.operationOf(call)?.split(".").at(-1);
      if (name?.startsWith("unsafe") && !isExplained(context.sourceCode, call))
        context.report({ node: nameOf(call), messageId: "missing", data: { name } });
    },
  }),
});
