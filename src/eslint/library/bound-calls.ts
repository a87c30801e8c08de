// What the type of a function from `lib.bind` says of a call. Its signature is out of sight, so each answer comes
// from what a parameter accepts or from what the call returns.
import type ts from "typescript";
import type { Node } from "../syntax.js";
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
  const isLent = (type: ts.Type) => !!type.getProperty("byteOffset");
  // A `void *` takes a `Ptr` by its members, and not by its name.
  const isPointer = (type: ts.Type) => !!type.getProperty("dropInPlace");
  return (
    accepted.some(isPointer) &&
    accepted.every((type) => types.isOneOf(type, PLACES) || isPointer(type) || isAddress(type) || isLent(type))
  );
}

/** With outputs, a call gives a tuple. */
export function hasOutputs(types: Types, call: Node): boolean {
  return types.isBoundCall(call) && types.alternatives(types.of(call)).some((type) => types.checker.isTupleType(type));
}
