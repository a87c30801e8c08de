// The two signatures that the compiler takes on trust: a type predicate, and an overload.
import { childrenOf, is, isFunction, type Node, type NodeOf } from "../syntax.js";
import { type Source, variableOf } from "../variables.js";
import { forgedProof } from "./forgery.js";
import { Claim } from "./predicates.js";
import type { Types } from "./types.js";

type Implementation = NodeOf<"ArrowFunctionExpression" | "FunctionDeclaration" | "FunctionExpression">;
export type Signature = Implementation | NodeOf<"TSDeclareFunction" | "TSEmptyBodyFunctionExpression">;

/** The statement or class member that declares a function, and the name that it gives it. */
function declarationOf(source: Source, signature: Signature): { holder: Node; name: string | undefined } {
  const { parent } = signature;
  if (is(parent, "MethodDefinition")) return { holder: parent, name: source.getText(parent.key) };
  const isExported = is(parent, "ExportNamedDeclaration", "ExportDefaultDeclaration");
  return { holder: isExported ? parent : signature, name: signature.id?.name };
}

function implementationOf(source: Source, signature: Signature): Implementation | undefined {
  if (isFunction(signature)) return signature;
  const { holder, name } = declarationOf(source, signature);
  return childrenOf(source, holder.parent!)
    .flatMap((sibling) => [sibling, ...childrenOf(source, sibling)])
    .filter(isFunction)
    .find((candidate) => declarationOf(source, candidate).name === name);
}

const returnsIn = (source: Source, node: Node): NodeOf<"ReturnStatement">[] =>
  is(node, "ReturnStatement")
    ? [node]
    : childrenOf(source, node).flatMap((child) => (isFunction(child) ? [] : returnsIn(source, child)));

function isBorneOut(source: Source, claim: Claim, body: Node, asserts: boolean): boolean {
  const follows = (result: Node | null) =>
    !!result && (asserts ? claim.holdsAfter(result) : claim.followsFrom(result, true));
  if (!is(body, "BlockStatement")) return follows(body);
  const isProved = (exit: NodeOf<"ReturnStatement">) => claim.holdsBefore(exit) || follows(exit.argument);
  return returnsIn(source, body).every(isProved) && (!asserts || claim.holdsAfter(body));
}

/** The name of a proof that a signature promises, and its implementation does not give. */
export function forgedBySignature(source: Source, types: Types, signature: Signature): string | undefined {
  const promise = signature.returnType?.typeAnnotation;
  const implementation = implementationOf(source, signature);
  if (!implementation) return undefined;
  if (!is(promise, "TSTypePredicate")) {
    const [given, promised] =
      implementation === signature ? [] : [implementation, signature].map((node) => types.resultOf(node));
    // The type parameters of two signatures never match, so only a generic overload's state can be compared.
    if (signature.typeParameters && types.isOneOf(given, ["Init"])) return undefined;
    return given && promised && forgedProof(types, given, promised, true);
  }

  const { parameterName, typeAnnotation, asserts } = promise;
  const index = signature.params.findIndex(
    (node) => source.getFirstToken(node)!.value === source.getText(parameterName),
  );
  if (index < 0 || !typeAnnotation) return undefined;
  const type = types.of(typeAnnotation.typeAnnotation);
  const proof = forgedProof(types, types.of(signature.params[index]!), type, true);
  const name = proof && implementation.params[index];
  const parameter = name && variableOf(source, is(name, "AssignmentPattern") ? name.left : name);
  const claim = parameter && new Claim(source, types, parameter, type);
  return claim && isBorneOut(source, claim, implementation.body, asserts) ? undefined : proof;
}
