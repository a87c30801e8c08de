import type { TSESLint } from "@typescript-eslint/utils";
import { FunctionAnalysis } from "../moves/function.js";
import { type MistakeKind, Uses } from "../moves/uses.js";
import { typedRule } from "../rule.js";
import { contains, enclosing, is, isFunction, isLoop, nameOf, type Node } from "../syntax.js";

function describe(use: Node, node: Node): string {
  const inOneLoop = [...enclosing(use)].some((loop) => isLoop(loop) && contains(loop, node));
  const call = [...enclosing(node)].find((outer) => is(outer, "CallExpression") && nameOf(outer) === node);
  const isEarlier = inOneLoop && (call ?? node).range[1] >= use.range[1];
  return `line ${node.loc.start.line}${isEarlier ? ", in an earlier iteration" : ""}`;
}

export const noUseAfterMove = typedRule({
  meta: {
    type: "problem",
    docs: { description: "Disallow using something after it was dropped, moved out or freed" },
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
      failed:
        "This needs a value that the call on {{where}} leaves unwritten if it fails. Use it only after a success, or write it again.",
      lent: "The outParam() on {{where}} un-writes this place before it runs its callback. Read the value before the call, or pass { keep: true }.",
      freedView:
        "These bytes are a view of a block that is freed on {{where}}, and may become another block's. Copy them with slice() before then.",
      droppedView:
        "These bytes are a view of a place that the drop or the `using` on {{where}} zeroes. Copy them with slice() before then.",
      captured:
        "A function needs this after the drop or the `using` on {{where}} has ended it. Read the value out before then, or take an arena from the caller.",
      unawaited:
        "A promise may still need this when the drop or the `using` on {{where}} ends it. Await the promise before then, as in `return await …`.",
      otherArena: "This place is from another arena. Call the arena that made it.",
      noArena: "This place is from no arena, so it has no address. Make it with the arena's own uninit() or init().",
      outOfReach:
        "C cannot reach this place, since it is in no library's memory. Make it in lib.arena(), or declare the parameter with ref(), which copies it.",
      callbackEnded:
        "This callback is ended by the drop or the `using` on {{where}}. Keep it for as long as C may call it, and drop it after that.",
      objectEnded:
        "This is an object, or lies in one, that the drop or the `using` on {{where}} ends. Use it before then, or leave the drop to the caller.",
      takenOver: "This is an object, or lies in one, that C took over on {{where}}. Use it before that call.",
      objectView:
        "These bytes are a view into an object that ends on {{where}}, after which C may reuse them. Copy them with slice() before then.",
      floating:
        "Nothing waits for this call, and the drop or the `using` on {{where}} ends an argument while C may still run. Await it, or discard it with void.",
      loanEnded: "This loan ended on {{where}}. Use the place that redeem() gave, or lend the place again.",
    },
  },
  create(context, types) {
    const mistakes = new Map<Node, { kind: MistakeKind; cause: Node | undefined }>();
    const uses = new Uses(types, (use, kind, cause) => mistakes.has(use) || mistakes.set(use, { kind, cause }));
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
      "onCodePathEnd"(path: TSESLint.CodePath, owner: Node) {
        functions.pop()!.finish(path);
        if (isFunction(owner)) functions.at(-1)!.define(owner);
        for (const [node, { kind, cause }] of mistakes)
          context.report({ node, messageId: kind, data: { where: cause && describe(node, cause) } });
        mistakes.clear();
      },
    };
    // The types of typescript-eslint leave out the code path events.
    return listeners as unknown as TSESLint.RuleListener;
  },
});
