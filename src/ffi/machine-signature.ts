import { type Codec, MemoryError } from "../internals.js";
import type { Host } from "./host.js";
import { type MachineSignature, type MachineType, machineTypeOf, unsignedWord } from "./machine.js";
import { type FuncSpec, type Spec, subjectOf } from "./specs.js";

/** Refuses an address of another width anywhere in a layout, or in what it points to. */
function requireWidth(root: Codec, pointerSize: number, path: string): void {
  const reached = new Set([root]);
  for (const codec of reached) {
    const { kind, size, pointer, base, array, parts, restriction } = codec;
    if ((pointer || kind === "handle") && size !== pointerSize) {
      const detail = `expected pointers of ${pointerSize * 8} bits, found one of ${size * 8}; use the ABI of this library`;
      throw new MemoryError("invalid-layout", detail, path);
    }
    const inner = array ? [array.element] : Array.from(parts?.(undefined, 0, 0) ?? [], (part) => part.codec);
    for (const next of [...inner, pointer?.pointee(), base, restriction?.tail?.element]) if (next) reached.add(next);
  }
}

const promoted = (type: MachineType): MachineType =>
  type === "Float32" ? "Float64" : typeof type === "string" && /8|16/.test(type) ? "Int32" : type;

export function machineSignatureOf({ pointerSize }: Host, spec: FuncSpec, path: string): MachineSignature {
  const { parameters, result, variadicFrom } = spec;
  function typeOf(spec: Spec, path: string): MachineType {
    const subject = subjectOf(spec);
    if (subject.how !== "func") requireWidth(subject.codec, pointerSize, path);
    return spec.how === "value" ? machineTypeOf(spec.codec, path) : unsignedWord(pointerSize);
  }
  return {
    parameters: parameters.map((spec, index) => {
      const type = typeOf(spec, `${path}.${index}`);
      return index >= (variadicFrom ?? Infinity) ? promoted(type) : type;
    }),
    result: result && typeOf(result, `${path}.return`),
    variadicFrom,
  };
}
