import type { TSESLint } from "@typescript-eslint/utils";
import { is, type Node } from "./syntax.js";

export type Source = Readonly<TSESLint.SourceCode>;
export type Variable = TSESLint.Scope.Variable;

export function variableOf(source: Source, node: Node): Variable | undefined {
  if (!is(node, "Identifier")) return undefined;
  for (let scope: TSESLint.Scope.Scope | null = source.getScope(node); scope; scope = scope.upper) {
    const variable = scope.set.get(node.name);
    if (variable) return variable;
  }
  return undefined;
}

/** The declarator of a variable that is declared alone, as in `const a = b`. */
export function declaratorOf(variable: Variable | undefined) {
  const node = variable?.defs[0]?.node;
  return is(node, "VariableDeclarator") && is(node.id, "Identifier") ? node : undefined;
}
