import type { TSESLint } from "@typescript-eslint/utils";
import { FunctionAnalysis } from "../moves/function.js";
import type { Move } from "../moves/state.js";
import { Uses } from "../moves/uses.js";
import { typedRule } from "../rule.js";
import { contains, enclosing, is, isLoop, nameOf, type Node } from "../syntax.js";

function describe(use: Node, { node }: Move): string {
  const inOneLoop = [...enclosing(use)].some((loop) => isLoop(loop) && contains(loop, node));
  const call = [...enclosing(node)].find((outer) => is(outer, "CallExpression") && nameOf(outer) === node);
  const isEarlier = inOneLoop && (call ?? node).range[1] >= use.range[1];
  return `line ${node.loc.start.line}${isEarlier ? ", in an earlier iteration" : ""}`;
}

export const noUseAfterMove = typedRule({
  meta: {
    type: "problem",
    docs: { description: "Disallow using a handle after its value was dropped, moved out or freed" },
    messages: {
      dropped: "This needs a value that was dropped on {{where}}. Use it before the drop, or write it again.",
      disposed:
        "This needs a value that is dropped by the disposal on {{where}}. Take the value out with assumeInit() before then.",
      taken: "This needs a slot that was taken on {{where}}. Use the value that take() gave, or write the slot again.",
      movedOut:
        "This needs a boxed value that was moved out on {{where}}. Keep that value, or borrow it there with the place's read().",
      freed: "This memory was freed on {{where}}. Use it before then.",
      released: "Foreign code has owned this block since the release on {{where}}. Use it before release().",
      arenaEnded:
        "This was freed with its arena, by the drop or the `using` on {{where}}. Read the value out before then, or take an arena from the caller.",
      spent: "This slot was spent on {{where}}. A slot is written once: keep the proof from that write.",
      loanEnded: "This loan ended on {{where}}. Use the place that redeem() gave, or lend the place again.",
    },
  },
  create(context, types) {
    const mistakes = new Map<Node, Move>();
    const uses = new Uses(types, (use, move) => mistakes.has(use) || mistakes.set(use, move));
    const functions: FunctionAnalysis[] = [];
    const listeners = {
      "onCodePathStart": (_: TSESLint.CodePath, node: Node) =>
        void functions.push(new FunctionAnalysis(context.sourceCode, types, uses, node)),
      "onCodePathSegmentStart": (segment: TSESLint.CodePathSegment, node: Node) =>
        functions.at(-1)!.graph.enter(segment, node),
      "onUnreachableCodePathSegmentStart": (segment: TSESLint.CodePathSegment, node: Node) =>
        functions.at(-1)!.graph.noteCopy(segment, node),
      "onCodePathSegmentEnd": (segment: TSESLint.CodePathSegment) => functions.at(-1)!.graph.leave(segment),
      "*": (node: Node) => functions.at(-1)!.enter(node),
      "*:exit": (node: Node) => functions.at(-1)!.exit(node),
      "onCodePathEnd"(path: TSESLint.CodePath) {
        functions.pop()!.finish(path);
        for (const [node, move] of mistakes)
          context.report({ node, messageId: move.kind, data: { where: describe(node, move) } });
        mistakes.clear();
      },
    };
    // The types of typescript-eslint leave out the code path events.
    return listeners as unknown as TSESLint.RuleListener;
  },
});
