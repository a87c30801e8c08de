// Whether a function that returns a promise still needs a value once it has returned.
import type ts from "typescript";
import { declaredName, isBoundFunction } from "./declarations.js";
import { ancestry, holds, isFunctionNode, runsAfter } from "./order.js";
import { mentionsOf, tokensOf } from "./parameters.js";
import { isThenable } from "./types.js";

/** The calls that run their callback later. */
const DEFERS = /(^|\.)(then|catch|finally|setTimeout|setImmediate|setInterval|queueMicrotask|nextTick)$/;
/** The standard APIs that copy their bytes before they return. */
const COPIES_AT_ONCE = ["fetch", "SubtleCrypto", "WebAssembly"];
/** How many calls deep a value is followed. */
const MAX_DEPTH = 3;

const functionAround = (node: ts.Node) => [...ancestry(node.parent)].find(isFunctionNode);

function callTaking(argument: ts.Node): ts.CallExpression | undefined {
  const call = argument.parent as ts.CallExpression;
  return (call.arguments as readonly ts.Node[] | undefined)?.includes(argument) ? call : undefined;
}

/** Whether a function has paused at an `await` by the time that a node of it runs. */
function followsAwait(owner: ts.Node, use: ts.Node): boolean {
  const loops = [...ancestry(use)].filter((node) => "statement" in node && holds(owner, node));
  return tokensOf(owner).some((token) => {
    if (token.getText() !== "await" || functionAround(token) !== owner) return false;
    const repeats = (loop: ts.Node) => holds((loop as ts.IterationStatement).statement, use) && holds(loop, token);
    return runsAfter(token.parent, use) || loops.some(repeats);
  });
}

/** Whether a name in a function can be used after that function has returned. */
export function isUsedLate(checker: ts.TypeChecker, owner: ts.Node, use: ts.Node, depth = 0): boolean {
  if (!holds(owner, use)) return false;
  const isDeferred = (node: ts.Node) =>
    isFunctionNode(node) && holds(owner, node) && DEFERS.test(callTaking(node)?.expression.getText() ?? "");
  if (followsAwait(owner, use) || [...ancestry(use)].some(isDeferred)) return true;
  const call = depth < MAX_DEPTH && callTaking(use);
  return !!call && needsLate(checker, call, call.arguments.indexOf(use as ts.Expression), depth + 1);
}

/** Whether a call needs an argument until its promise settles. A function whose body is out of sight is taken to. */
export function needsLate(checker: ts.TypeChecker, call: ts.CallExpression, index: number, depth = 0): boolean {
  const callee = isThenable(checker.getTypeAtLocation(call)) && checker.getResolvedSignature(call)?.declaration;
  // A call into C holds its arguments itself.
  if (!callee || isBoundFunction(callee)) return false;
  if (!(callee as ts.FunctionLikeDeclaration).body)
    return ![...ancestry(callee)].some((node) => COPIES_AT_ONCE.includes(declaredName(node) ?? ""));
  return mentionsOf(checker, callee, index).some((token) => isUsedLate(checker, callee, token, depth));
}
