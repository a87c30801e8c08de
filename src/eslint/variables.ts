import type { TSESLint } from "@typescript-eslint/utils";
import { is, type Node, unwrap } from "./syntax.js";

export type Source = Readonly<TSESLint.SourceCode>;
export type Variable = TSESLint.Scope.Variable;

/** The variable that a name would stand for at a node. */
export function lookUp(source: Source, at: Node, name: string): Variable | undefined {
  for (let scope: TSESLint.Scope.Scope | null = source.getScope(at); scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable) return variable;
  }
  return undefined;
}

export const variableOf = (source: Source, node: Node): Variable | undefined =>
  is(node, "Identifier") ? lookUp(source, node, node.name) : undefined;

/** The declarator of a variable that is declared alone, as in `const a = b`. */
export function declaratorOf(variable: Variable | undefined) {
  const node = variable?.defs[0]?.node;
  return is(node, "VariableDeclarator") && is(node.id, "Identifier") ? node : undefined;
}

export const isReassigned = ({ references }: Variable): boolean =>
  references.some((reference) => reference.isWrite() && !reference.init);

/** The expression that a name stands for, if it is given no other value. */
export function constantOf(source: Source, node: Node): Node | undefined {
  const variable = variableOf(source, node);
  const value = variable && !isReassigned(variable) ? declaratorOf(variable)?.init : undefined;
  // Code that does not compile may define a name by itself.
  return value && value.range[1] <= node.range[0] ? value : undefined;
}

/** What an expression stands for: the value of a constant, a declared function, or else itself. */
export function definitionOf(source: Source, expression: Node): Node {
  const node = unwrap(expression);
  const declaration = variableOf(source, node)?.defs[0];
  if (`${declaration?.type}` === "FunctionName") return declaration!.node;
  return unwrap(constantOf(source, node) ?? node);
}
