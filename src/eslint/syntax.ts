import type { TSESLint, TSESTree } from "@typescript-eslint/utils";

// Node types as plain strings, since the parser's enum would be a run-time import.
export type NodeType = `${TSESTree.AST_NODE_TYPES}`;
export type NodeOf<T extends NodeType, N = Node> = N extends Node ? (`${N["type"]}` extends T ? N : never) : never;
export type Node = TSESTree.Node;
export type Call = TSESTree.CallExpression;

export const is = <T extends NodeType>(node: Node | null | undefined, ...types: T[]): node is NodeOf<T> =>
  !!node && (types as string[]).includes(node.type);

const WRAPPERS = [
  "ChainExpression",
  "TSAsExpression",
  "TSNonNullExpression",
  "TSSatisfiesExpression",
  "TSTypeAssertion",
] as const;

/** An expression without the syntax around it that leaves its value as it is. */
export function unwrap(node: Node): Node {
  return is(node, ...WRAPPERS) ? unwrap(node.expression) : node;
}

/** The outermost expression that `unwrap` takes to this one. */
export function wrapped(node: Node): Node {
  return is(node.parent, ...WRAPPERS) ? wrapped(node.parent) : node;
}

/** The `a` of `a.b()`. */
export function receiverOf(call: Call): Node | undefined {
  const callee = unwrap(call.callee);
  return is(callee, "MemberExpression") ? callee.object : undefined;
}

/** The `b` of `a.b()`, which is where a report on one call of a chain belongs. */
export function nameOf(call: Call): Node {
  const callee = unwrap(call.callee);
  return is(callee, "MemberExpression") ? callee.property : callee;
}

/** The values that array and object literals hold, at any depth. Any other expression is its own. */
export function leavesOf(expression: Node): Node[] {
  const node = unwrap(expression);
  if (is(node, "ArrayExpression")) return node.elements.flatMap((element) => (element ? leavesOf(element) : []));
  if (!is(node, "ObjectExpression")) return [expression];
  return node.properties.flatMap((part) => (is(part, "Property") ? leavesOf(part.value) : []));
}

/** The name of the method that a call runs, also in `a["b"]()`. */
export function methodOf(call: Call): string | undefined {
  const callee = unwrap(call.callee);
  if (!is(callee, "MemberExpression")) return undefined;
  if (is(callee.property, "Literal")) return `${callee.property.value}`;
  return !callee.computed ? callee.property.name : undefined;
}

/** The name that a key stands for, in `a.b`, `a["b"]` or `{ b: … }`. */
export const keyOf = (key: Node, isComputed: boolean): string | undefined =>
  is(key, "Literal") ? `${key.value}` : !isComputed && is(key, "Identifier") ? key.name : undefined;

export const isFunction = (node: Node | undefined) =>
  is(node, "ArrowFunctionExpression", "FunctionDeclaration", "FunctionExpression");

export const childrenOf = ({ visitorKeys }: Pick<TSESLint.SourceCode, "visitorKeys">, node: Node): Node[] =>
  (visitorKeys[node.type] ?? []).flatMap((key) => node[key as keyof Node] as Node | Node[]).filter(Boolean);

export const isLoop = (node: Node | undefined) =>
  is(node, "DoWhileStatement", "ForInStatement", "ForOfStatement", "ForStatement", "WhileStatement");

export const contains = (outer: Node, inner: Node): boolean =>
  outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];

/** A node and those around it, innermost first, as far as the function that it runs in. */
export function* enclosing(node: Node): Generator<Node> {
  for (let current: Node | undefined = node; current && !isFunction(current); current = current.parent) yield current;
}
