// In a loop, the compiler may work out what a statement such as `write(p, …)` asserts from the first
// round alone. It then keeps crediting `p` with the statements before the loop, though `p` is replaced.
import { type Call, contains, enclosing, is, isLoop, type Node, type NodeOf } from "../syntax.js";
import { type Source, variableOf } from "../variables.js";
import { STATEMENTS, type Types } from "./types.js";

/** Whether an assignment gives a variable less than the compiler may still credit it with. */
export function outdatesNarrowing(
  source: Source,
  types: Types,
  { left, right, parent }: NodeOf<"AssignmentExpression">,
): boolean {
  const loops = [...enclosing(parent)].filter(isLoop);
  const variable = loops.length > 0 ? variableOf(source, left) : undefined;
  // For a variable that is declared as `Uninit`, the library's types refuse the proof.
  if (!variable || !types.isOneOf(types.of(left), ["Partial"])) return false;
  const isStatementOn = (place: Node, call: Node): call is Call =>
    is(call, "CallExpression") && call.arguments[0] === place && STATEMENTS.includes(types.operationOf(call) ?? "");
  const statements = variable.references.flatMap(({ identifier }) =>
    isStatementOn(identifier, identifier.parent) ? [identifier.parent] : [],
  );

  return loops.some((loop) => {
    const before = statements.filter(({ range }) => range[1] <= loop.range[0]).at(-1);
    if (!before || !statements.some((statement) => contains(loop, statement))) return false;
    return !types
      .narrowedBy(before, before.arguments[0]!)
      .some((type) => types.checker.isTypeAssignableTo(types.of(right), type));
  });
}
