import type { ParserServicesWithTypeInformation } from "@typescript-eslint/utils";
import type ts from "typescript";
import { type Call, is, type Node, type NodeOf } from "../syntax.js";
import { isBoundFunction, libraryName, operationName } from "./declarations.js";

export const PLACES = ["Uninit", "Partial", "Init"];
export const OBJECTS = ["Owned", "Borrowed"];
/** A referrer is a value that the rules follow: it refers to something that can end while a variable still holds it. */
export const REFERRERS = [
  ...PLACES,
  ...OBJECTS,
  "Memory",
  "Arena",
  "Ptr",
  "Loan",
  "Uninitialized",
  "DidInit",
  "Callback",
];

/** `TypePredicateKind.AssertsThis` and `AssertsIdentifier`. */
const ASSERTIONS: readonly number[] = [2, 3];

/** How deep a pointer is looked for in a value. Types may be recursive. */
const MAX_NESTING = 3;

/** The writing methods that have a function of the same name, which narrows its first argument. */
export const STATEMENTS = ["write", "fill", "assign"];

export const isThenable = (type: ts.Type): boolean => !!type.getNonNullableType().getProperty("then");

/** The compiler's view of one file. It goes through the checker alone, so `typescript` is never imported. */
export class Types {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly #services: ParserServicesWithTypeInformation;
  readonly #types = new Map<Node, ts.Type>();
  readonly #signatures = new Map<Node, ts.Signature | undefined>();

  constructor(services: ParserServicesWithTypeInformation) {
    this.#services = services;
    this.program = services.program;
    this.checker = services.program.getTypeChecker();
  }

  of(node: Node): ts.Type {
    if (!this.#types.has(node)) this.#types.set(node, this.#services.getTypeAtLocation(node));
    return this.#types.get(node)!;
  }

  /** What an expression gives, or its promise does. */
  awaited(node: Node): ts.Type {
    return this.checker.getAwaitedType(this.of(node)) ?? this.of(node);
  }

  nodeOf(node: Node): ts.Node {
    return this.#services.esTreeNodeToTSNodeMap.get(node);
  }

  /** The type that an expression's position asks for. */
  expectedAt(node: Node): ts.Type | undefined {
    return this.checker.getContextualType(this.nodeOf(node) as ts.Expression);
  }

  #signatureOf(call: Call | NodeOf<"NewExpression">): ts.Signature | undefined {
    if (!this.#signatures.has(call))
      this.#signatures.set(call, this.checker.getResolvedSignature(this.#services.esTreeNodeToTSNodeMap.get(call)));
    return this.#signatures.get(call);
  }

  #declarationOf(call: Call | NodeOf<"NewExpression">): ts.SignatureDeclaration | undefined {
    return this.#signatureOf(call)?.declaration as ts.SignatureDeclaration | undefined;
  }

  /** What a call says of the argument at `index`, or of its receiver. Without a `type`, it says that it is true. */
  predicateOf(call: Call): { asserts: boolean; index: number | undefined; type: ts.Type | undefined } | undefined {
    const signature = this.#signatureOf(call);
    const predicate = signature && this.checker.getTypePredicateOfSignature(signature);
    return (
      predicate && {
        asserts: ASSERTIONS.includes(predicate.kind),
        index: predicate.parameterIndex,
        type: predicate.type,
      }
    );
  }

  /** What a function, or one overload of it, is declared or inferred to return. */
  resultOf(declaration: Node): ts.Type | undefined {
    const node = this.#services.esTreeNodeToTSNodeMap.get(declaration) as ts.SignatureDeclaration;
    return this.checker.getSignatureFromDeclaration(node)?.getReturnType();
  }

  isExhaustive({ cases, discriminant }: NodeOf<"SwitchStatement">): boolean {
    const type = this.of(discriminant);
    const isMet = (value: ts.Type) =>
      cases.some(({ test }) => !test || this.checker.isTypeAssignableTo(value, this.of(test)));
    return type.isUnion() ? type.types.every(isMet) : cases.some(({ test }) => !test);
  }

  /** What a call runs, if it is the library's: `"uninit"`, `"Place.write"`. */
  operationOf(call: Call): string | undefined {
    const declaration = this.#declarationOf(call);
    return declaration && operationName(declaration);
  }

  /** Whether a node calls C through a function from `lib.bind`. */
  isBoundCall(node: Node | undefined): boolean {
    const declaration = is(node, "CallExpression") && this.#declarationOf(node);
    return !!declaration && isBoundFunction(declaration);
  }

  /**
   * What the `infer`s around a function's type stood for, by their names. The checker has no call for this, so it reads a
   * field of the type. Without that field, nothing is known.
   */
  inferredFor(callee: Node): Map<string, ts.Type> {
    const { mapper } = this.of(callee).getNonNullableType() as {
      mapper?: { sources?: ts.Type[]; targets?: ts.Type[] };
    };
    const { sources = [], targets = [] } = mapper ?? {};
    return new Map(targets.map((type, index) => [sources[index]?.getSymbol()?.name ?? "", type]));
  }

  /** Whether a module, named by its specifier or by a namespace, exports a function of the library under its own name. */
  exports(module: Node, name: string): boolean {
    const symbol = is(module, "Literal") ? this.#services.getSymbolAtLocation(module) : undefined;
    const member = (symbol ? this.checker.getTypeOfSymbol(symbol) : this.of(module)).getProperty(name);
    return !!member && libraryName(this.checker.getTypeOfSymbol(member)) === name;
  }

  /** A parameter's type as it was declared. Once inferred, a type parameter only echoes the argument. */
  parameterOf(call: Call | NodeOf<"NewExpression">, index: number): ts.Type | undefined {
    const all = this.#declarationOf(call)?.parameters ?? [];
    const parameters = all.filter(({ name }) => (name as ts.Identifier).text !== "this");
    const parameter = parameters[Math.min(index, parameters.length - 1)];
    if (!parameter) return undefined;
    const type = this.checker.getTypeAtLocation(parameter);
    if (parameter.dotDotDotToken) return type.getNumberIndexType();
    return index < parameters.length ? type : undefined;
  }

  /** What a call's predicate leaves of its subject. As the compiler does, it keeps the members that the subject can be. */
  narrowedBy(call: Call, subject: Node): ts.Type[] {
    const type = this.predicateOf(call)?.type;
    const members = type ? this.alternatives(type) : [];
    const possible = members.filter((member) => this.checker.isTypeAssignableTo(member, this.of(subject)));
    return possible.length > 0 ? possible : members;
  }

  /** What a type may be, less `null` and `undefined`, with each type parameter taken as its bound. */
  alternatives(type: ts.Type): ts.Type[] {
    const bound = this.checker.getBaseConstraintOfType(type) ?? type;
    if (this.isAny(bound) || this.isUnknown(bound)) return [bound];
    const present = bound.getNonNullableType();
    return present.isUnion() ? present.types : this.isNever(present) ? [] : [present];
  }

  /** The library's type within a type that is no union, as in `Init<T> & PlainData<T>`. */
  libraryPart(type: ts.Type): ts.Type | undefined {
    return (type.isIntersection() ? type.types : [type]).find(libraryName);
  }

  nameOf(type: ts.Type): string | undefined {
    const part = this.libraryPart(type);
    return part && libraryName(part);
  }

  /** Whether every value of a type is of one of these types of the library. */
  isOneOf(type: ts.Type | undefined, names: readonly string[]): boolean {
    const alternatives = type ? this.alternatives(type) : [];
    return alternatives.length > 0 && alternatives.every((member) => names.includes(this.nameOf(member) ?? ""));
  }

  /** The type of the elements of an array or a tuple of places, such as `transpose()` and `outParam` give. */
  placeIn(type: ts.Type): ts.Type | undefined {
    const list = type.getNonNullableType();
    // The pair from `take` has labels, and its value is a place only by chance.
    const isTuple =
      this.checker.isTupleType(list) && !(list as ts.TupleTypeReference).target.labeledElementDeclarations?.[0];
    const element = isTuple || this.checker.isArrayType(list) ? list.getNumberIndexType() : undefined;
    return this.isOneOf(element, PLACES) ? element : undefined;
  }

  argumentsOf(type: ts.Type): readonly ts.Type[] {
    return "target" in type && "objectFlags" in type && "typeParameters" in (type.target as object)
      ? this.checker.getTypeArguments(type as ts.TypeReference)
      : [];
  }

  /** The type arguments of the library's type, of which a place's or a pointer's first is its layout. */
  libraryArguments(type: ts.Type | undefined): readonly ts.Type[] {
    const part = type && this.libraryPart(type);
    return part ? this.argumentsOf(part) : [];
  }

  memberOf(type: ts.Type | undefined, name: string): ts.Type | undefined {
    const symbol = type?.getProperty(name);
    return symbol && this.checker.getTypeOfSymbol(symbol);
  }

  /** The member whose key is one of the library's own symbols, such as a layout's `[shape]`. */
  brandOf(type: ts.Type | undefined, key: string): ts.Type | undefined {
    const members = type ? this.checker.getApparentType(type).getProperties() : [];
    const brand = members.find(({ name }) => name.startsWith(`__@${key}@`));
    return brand && this.checker.getTypeOfSymbol(brand);
  }

  /** Whether a type is an array, a tuple or a struct's value that has a pointer or an object in it. */
  holdsReferrer(type: ts.Type, depth = MAX_NESTING): boolean {
    const partsOf = (whole: ts.Type) =>
      this.checker.isArrayType(whole) || this.checker.isTupleType(whole)
        ? this.argumentsOf(whole)
        : whole.getProperties().map((member) => this.checker.getTypeOfSymbol(member));
    const holds = (part: ts.Type) =>
      this.isOneOf(part, REFERRERS) || (depth > 1 && this.holdsReferrer(part, depth - 1));
    return this.alternatives(type).some((whole) => !isThenable(whole) && partsOf(whole).some(holds));
  }

  isTrue(type: ts.Type | undefined): boolean {
    return !!type && this.checker.typeToString(type) === "true";
  }

  /** False for the `any` that stands for a compile error. */
  isAny(type: ts.Type): boolean {
    return type === this.checker.getAnyType();
  }

  isUnknown(type: ts.Type): boolean {
    return (type as { intrinsicName?: string }).intrinsicName === "unknown";
  }

  isNever(type: ts.Type): boolean {
    return type === this.checker.getNeverType();
  }
}
