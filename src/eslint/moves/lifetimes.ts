// What the scopes of a file say about its variables.
import { contains, enclosing, is, isLoop, type Node, wrapped } from "../syntax.js";
import type { Source, Variable } from "../variables.js";

type Reference = Variable["references"][number];

const READS = ["assumeInit", "bytes", "read", "unsafeAssumeInit", "unsafeRead", "view"];
const NEVER_WRITE = new Set([...READS, "drop", "free", "isInit", "size"]);

const functionOf = (reference: Reference): Node => reference.from.variableScope.block;

function mayWrite({ identifier, init }: Reference): boolean {
  const { parent } = wrapped(identifier);
  if (init || is(parent, "TSTypeQuery")) return false;
  return !(
    is(parent, "MemberExpression") &&
    is(parent.property, "Identifier") &&
    NEVER_WRITE.has(parent.property.name)
  );
}

/** Whether code outside a function may write the place in a variable. */
export const isSharedBeyond = (owner: Node, { defs, references }: Variable): boolean =>
  defs.some(({ parent }) => is(parent, "ImportDeclaration")) ||
  references.some((reference) => functionOf(reference) !== owner && mayWrite(reference));

/** Whether a closure reads the place that it names, and no closure may have written it before. */
export const isOnlyRead = (owner: Node, variable: Variable, { parent }: Node): boolean =>
  !isSharedBeyond(owner, variable) &&
  is(parent, "MemberExpression") &&
  is(parent.property, "Identifier") &&
  READS.includes(parent.property.name);

export const isMentionedBeyond = (owner: Node, { references }: Variable): boolean =>
  references.some((reference) => functionOf(reference) !== owner);

export const isAssignedBeyond = (owner: Node, { references }: Variable): boolean =>
  references.some((reference) => functionOf(reference) !== owner && reference.isWrite() && !reference.init);

/** The variables that hold a value when a function starts: its parameters, and those from outside it. */
export function inputsOf(source: Source, owner: Node): Set<Variable> {
  const references = source.scopeManager!.scopes.flatMap((scope) =>
    scope.variableScope.block === owner ? scope.references : [],
  );
  const isInitializedHere = (variable: Variable) =>
    variable.references.some((reference) => reference.init && functionOf(reference) === owner);
  return new Set(references.flatMap(({ resolved }) => (resolved && !isInitializedHere(resolved) ? [resolved] : [])));
}

/** The last position from which a node can still be reached, with the same instance of each variable. */
export function reachOf(node: Node, variables: readonly Variable[]): number {
  let end = node.range[1];
  for (const loop of enclosing(node)) {
    if (!isLoop(loop)) continue;
    if (variables.some(({ identifiers }) => identifiers.some((name) => contains(loop.body, name)))) break;
    end = loop.range[1];
  }
  return end;
}

export const isUsing = (node: Node | undefined): boolean =>
  is(node, "VariableDeclaration") && node.kind.endsWith("using");

const lastUses = new WeakMap<Variable, number>();

/** The position after which a variable no longer matters. */
export function lastUseOf(variable: Variable): number {
  if (!lastUses.has(variable)) {
    const { block, variableScope } = variable.scope;
    // A function declaration takes its variables along wherever it is named.
    const isHeld =
      isUsing(variable.defs[0]?.parent ?? undefined) ||
      variable.references.some(
        ({ from }) => from.variableScope !== variableScope && is(from.block, "FunctionDeclaration"),
      );
    const ends = variable.references.map(({ identifier }) => reachOf(identifier, [variable]));
    lastUses.set(variable, isHeld ? block.range[1] : ends.reduce((a, b) => Math.max(a, b), 0));
  }
  return lastUses.get(variable)!;
}
