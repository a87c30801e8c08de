import type { Host } from "./host.js";
import { type MachineSignature, type MachineType, machineTypeOf, unsignedWord } from "./machine.js";
import { type FuncSpec, type Spec, subjectOf } from "./specs.js";
import { requireFit } from "./targets/fit.js";

const promoted = (type: MachineType): MachineType =>
  type === "Float32" ? "Float64" : typeof type === "string" && /8|16/.test(type) ? "Int32" : type;

export function machineSignatureOf(host: Host, spec: FuncSpec, path: string): MachineSignature {
  const { parameters, result, variadicFrom } = spec;
  function typeOf(spec: Spec, path: string): MachineType {
    const subject = subjectOf(spec);
    if (subject.how !== "func") requireFit(subject.codec, host, path);
    return spec.how === "value" ? machineTypeOf(spec.codec, path) : unsignedWord(host.pointerSize);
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
