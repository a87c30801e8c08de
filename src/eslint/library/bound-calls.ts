// What a call into C does with a place, judged by what its parameter accepts, and whether it has outputs.
import type ts from "typescript";
import type { Node } from "../syntax.js";
import { DeclaredCall } from "./declared-call.js";
import { PLACES, type Types } from "./types.js";

const acceptedAt = (types: Types, argument: Node): ts.Type[] => {
  const expected = types.expectedAt(argument);
  return expected ? types.alternatives(expected) : [];
};

/** Whether C may read a place that is passed here. Room, such as `pointer(maybeUninit(T))`, takes one in any state. */
export function needsInit(types: Types, argument: Node): boolean {
  const accepted = acceptedAt(types, argument);
  const takes = (...names: string[]) => accepted.some((type) => types.isOneOf(type, names));
  return takes("Init", "WrittenPlace") && !takes("Uninit", "Partial");
}

/** Whether a place goes here by its address or not at all. A `ref` would copy it, and so takes plain values too. */
export function needsAddress(types: Types, argument: Node): boolean {
  const accepted = acceptedAt(types, argument);
  const isAddress = (type: ts.Type) => /^(number|bigint)$/.test(types.checker.typeToString(type));
  // A pointer may be lent a typed array, and in a field also a string.
  const isLent = (type: ts.Type) => !!type.getProperty("byteOffset") || type === types.checker.getStringType();
  // A `void *` takes a `Ptr` by its members, and not by its name.
  const isPointer = (type: ts.Type) => !!type.getProperty("dropInPlace");
  return (
    accepted.some(isPointer) &&
    accepted.every((type) => types.isOneOf(type, PLACES) || isPointer(type) || isAddress(type) || isLent(type))
  );
}

/** With outputs, a call gives a tuple. So does a `ref` to a tuple, and a destructor that sets its argument to NULL. */
export function hasOutputs(types: Types, call: Node): boolean {
  if (!types.isBoundCall(call)) return false;
  const declared = DeclaredCall.of(types, call);
  if (declared?.outputs.every(({ resource, direction }) => resource && direction === "inOut" && declared.destroyed))
    return false;
  return types.alternatives(types.awaited(call)).some((type) => types.checker.isTupleType(type));
}
