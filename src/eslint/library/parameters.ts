// What a function does with one of its arguments, as far as its body shows. That may be in another file.
import type ts from "typescript";
import { declaredName } from "./declarations.js";

export const tokensOf = (node: ts.Node): ts.Node[] =>
  node.getChildCount() ? node.getChildren().flatMap(tokensOf) : [node];

/** The places in a function's body that name a parameter. */
export function mentionsOf(checker: ts.TypeChecker, callee: ts.Node, index: number): ts.Node[] {
  const { body, parameters } = callee as ts.FunctionLikeDeclaration;
  const name = parameters.filter((parameter) => declaredName(parameter) !== "this")[index]?.name;
  const parameter = name && checker.getSymbolAtLocation(name);
  if (!body || !parameter) return [];
  return tokensOf(body).filter(
    (token) => token.getText() === parameter.name && checker.getSymbolAtLocation(token) === parameter,
  );
}

/** Whether a call does nothing with an argument but drop it, which is harmless a second time. */
export function onlyDrops(checker: ts.TypeChecker, call: ts.CallExpression, index: number): boolean {
  const callee = checker.getResolvedSignature(call)?.declaration;
  const mentions = callee ? mentionsOf(checker, callee, index) : [];
  // Besides a call of `drop`, the parameter may be the whole test of an `if`.
  const isHarmless = ({ parent }: ts.Node) => declaredName(parent) === "drop" || "thenStatement" in parent;
  return mentions.length > 0 && mentions.every(isHarmless);
}
