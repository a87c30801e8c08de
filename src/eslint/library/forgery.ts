// Compares what a value is known to be with what it is taken for.
import type ts from "typescript";
import { libraryName } from "./declarations.js";
import { OBJECTS, PLACES, type Types } from "./types.js";

const PROOFS = ["Init", "Partial", "DidInit", ...OBJECTS];

/** How far into containers, properties and results to look. Types may be recursive. */
const MAX_DEPTH = 3;

type Pair = readonly [source: ts.Type | undefined, target: ts.Type];

/** A user's own object type. A class's fields are its own business, and a dependency's types hold no place. */
const isPlainObject = (type: ts.Type): boolean =>
  !type.isClass() && !!type.getSymbol()?.declarations?.some((node) => !node.getSourceFile().isDeclarationFile);

/** The parts of a target, each with the part of the source that becomes it. A vague source becomes them all. */
function partsOf(types: Types, source: ts.Type, target: ts.Type, isVague: boolean): Pair[] {
  const { checker } = types;
  const resultOf = (type: ts.Type) => type.getCallSignatures()[0]?.getReturnType();
  const result = resultOf(target);
  if (result) return [[isVague ? source : resultOf(source), result]];
  if (libraryName(target)) return [];
  if (isPlainObject(target)) {
    return target.getProperties().map((property) => {
      const given = source.getProperty(property.name);
      return [isVague ? source : given && checker.getTypeOfSymbol(given), checker.getTypeOfSymbol(property)];
    });
  }
  const given = types.argumentsOf(source);
  const element = checker.isArrayLikeType(target) && !checker.isTupleType(source) && source.getNumberIndexType();
  const isSameContainer = source.getSymbol() === target.getSymbol();
  const parts = types
    .argumentsOf(target)
    .map((part, index): Pair => [isVague ? source : element || (isSameContainer ? given[index] : undefined), part]);
  const entry = target.getStringIndexType();
  return entry ? [...parts, [isVague ? source : source.getStringIndexType(), entry]] : parts;
}

/**
 * The name of a proof in `target` that `source` does not give. Without a cast, the compiler has
 * already checked everything but `any`.
 */
export function forgedProof(
  types: Types,
  source: ts.Type,
  target: ts.Type,
  isCast: boolean,
  depth = 0,
): string | undefined {
  if (source === target || depth > MAX_DEPTH) return undefined;
  const targets = types.alternatives(target);
  // Every place is an `Uninit`, so a union with it claims nothing.
  if (targets.some((type) => types.nameOf(type) === "Uninit")) return undefined;
  const isVague = types.isAny(source) || (isCast && types.isUnknown(source));
  const sources = isVague ? [source] : types.alternatives(source);

  const proof = targets.map((type) => types.nameOf(type) ?? "").find((name) => PROOFS.includes(name));
  // Where a plain value will do as well, as in a write of a union, a vague one may be just that.
  if (proof && isVague) return types.isOneOf(types.checker.getAwaitedType(target), PROOFS) ? proof : undefined;
  if (proof && isCast) {
    // A test of `"drop" in object` shows that it is owned, though the compiler does not conclude that.
    const isTested = (type: ts.Type) =>
      proof === "Owned" && types.nameOf(type) === "Borrowed" && type.getProperty("drop");
    const unproved = sources.filter((type) => !types.checker.isTypeAssignableTo(type, target) && !isTested(type));
    // A cast may rule out the members of a union that are no places.
    const isNarrowing = unproved.length < sources.length;
    if (unproved.some((type) => !isNarrowing || types.isOneOf(type, [...PLACES, "DidInit"]))) return proof;
  }

  for (const given of sources) {
    const partsAreCast = isCast && (isVague || !types.checker.isTypeAssignableTo(given, target));
    for (const [from, to] of targets.flatMap((wanted) => partsOf(types, given, wanted, isVague))) {
      const forged = from && forgedProof(types, from, to, partsAreCast, depth + 1);
      if (forged) return forged;
    }
  }
  return undefined;
}
