// The function pointers that JavaScript can stand in for.
import { type Call, type CType, partsOf, type Signature, signatureOf, type Typedef, withoutTypedefs } from "./types.js";

function callOf(signature: Signature | undefined): Call | undefined {
  if (!signature || signature.obstacle) return undefined;
  const unnamed = (type: CType) => ({ name: undefined, type });
  return { parameters: signature.parameters.map(unnamed), result: unnamed(signature.result) };
}

/** Of a pointer to a function. Each use gets a new one, since it may have notes of its own. */
export const callbackOf = (type: CType): Call | undefined => callOf(signatureOf(type));

/** Of a typedef or a field, which may also name the function itself. */
export function declaredCallbackOf(type: CType): Call | undefined {
  const actual = withoutTypedefs(type);
  const call = actual.kind === "opaque" ? callOf(actual.signature) : callbackOf(type);
  // Only of a function's parameters is it asked whether a union is transparent, and so travels as its first member.
  return call?.parameters.some((parameter) => withoutTypedefs(parameter.type).kind === "union") ? undefined : call;
}

/** The typedefs by which a function pointer goes, outermost first. */
export function typedefsOf(type: CType): Typedef[] {
  if (type.kind === "pointer") return typedefsOf(type.target);
  return type.kind === "typedef" ? [type, ...typedefsOf(type.inner)] : [];
}

export function callbacksIn(types: Iterable<CType>): Map<Typedef, Call> {
  const callbacks = new Map<Typedef, Call>();
  for (const type of types) {
    const call = type.kind === "typedef" && declaredCallbackOf(type);
    if (call) callbacks.set(type, call);
  }
  return callbacks;
}

/** The types that the function pointers among those that are `known` take and give, beyond those. */
export function reachedByCallbacks(known: ReadonlySet<CType>): Set<CType> {
  const reached = new Set(known);
  for (const type of reached) {
    const signature = type.kind === "opaque" && !type.signature?.obstacle ? type.signature : undefined;
    for (const part of signature ? [...signature.parameters, signature.result] : partsOf(type)) reached.add(part);
  }
  return new Set([...reached].filter((type) => !known.has(type)));
}
