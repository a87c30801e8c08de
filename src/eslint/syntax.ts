import type { TSESTree } from "@typescript-eslint/utils";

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

export const isFunction = (node: Node | undefined) =>
  is(node, "ArrowFunctionExpression", "FunctionDeclaration", "FunctionExpression");

export const isLoop = (node: Node | undefined) =>
  is(node, "DoWhileStatement", "ForInStatement", "ForOfStatement", "ForStatement", "WhileStatement");

export const contains = (outer: Node, inner: Node): boolean =>
  outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];

/** A node and those around it, innermost first, as far as the function that it runs in. */
export function* enclosing(node: Node): Generator<Node> {
  for (let current: Node | undefined = node; current && !isFunction(current); current = current.parent) yield current;
}
