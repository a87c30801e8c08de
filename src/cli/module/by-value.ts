// A layout says where a value's bytes lie. A call also needs the registers that they travel in, which follow from
// the layout only for plain numbers, pointers, and records of those.
import { machineTypeOf } from "../../ffi/machine.js";
import { passingOf } from "../../ffi/native/conventions.js";
import { machineOf } from "../../ffi/targets/triples.js";
import { wasmRefusalOf } from "../../ffi/wasm/abi.js";
import { anyCodecOf } from "../../internals.js";
import { type Call, type CType, innermostOf, isOpenArray, isRecord, isVoid, withoutTypedefs } from "../c/types.js";
import type { Translation } from "./translate.js";

const VA_LIST = /^(__builtin_va_list|__va_list(_tag)?)$/;

function isVaList(type: CType): boolean {
  if ("name" in type && VA_LIST.test(type.name ?? "")) return true;
  return type.kind === "typedef" && isVaList(type.inner);
}

function obstacleInside(type: CType): string | undefined {
  switch (type.kind) {
    case "basic": {
      const isPlain = type.encoding !== "other" && type.size <= 8 && (type.encoding !== "float" || type.size >= 4);
      return isPlain ? undefined : type.spelling.replace(/\(.*/, "");
    }
    case "pointer":
      return undefined;
    case "array":
      return type.isComplex ? "a complex number" : obstacleInside(type.element);
    case "adjusted":
      return type.spelling ? "a vector" : "an _Atomic value";
    case "opaque":
      return "a type that is never defined";
    case "struct":
    case "union":
      if (type.size === 0) return `an empty ${type.kind}`;
      if (type.members.some((member) => isOpenArray(member) || member.note?.tail)) return "a flexible member";
      return type.members.map((member) => obstacleInside(member.type)).find(Boolean);
    default:
      return obstacleInside(type.inner);
  }
}

/** What keeps a parameter or a result of this type from being passed, if anything. */
function obstacleToPassing(type: CType): string | undefined {
  // Where `va_list` is an array, the parameter is a pointer to its element.
  const isList = isVaList(type) || (type.kind === "pointer" && isRecord(type.target) && isVaList(innermostOf(type)));
  return isList ? "a va_list" : obstacleInside(type);
}

/** What the run time of the target would say against passing this type by value. It asks the run time's own rules. */
export function refusalToPass(type: CType, translation: Translation): string | undefined {
  if (!isRecord(withoutTypedefs(type))) return undefined;
  const codec = anyCodecOf(translation.formOf(type, "").layout);
  if (codec.kind === "blob") return "by value a record that is kept as bytes";
  const aggregate = machineTypeOf(codec, "");
  if (typeof aggregate === "string") return undefined;
  const machine = machineOf(translation.target.triple);
  const passing = machine.arch.startsWith("wasm")
    ? { refused: wasmRefusalOf(aggregate) }
    : passingOf(aggregate, machine);
  const refused = "refused" in passing ? passing.refused : undefined;
  return refused && `by value ${refused.replace(/,$/, "").replace(/^on (\w+), (.*)/, "$2, on $1")}`;
}

/** Why a function cannot be called, if so. */
export function obstacleIn({ parameters, result }: Call, obstacleTo = obstacleToPassing): string | undefined {
  const taken = parameters.map(({ type }) => obstacleTo(type)).find(Boolean);
  const returned = isVoid(result.type) ? undefined : obstacleTo(result.type);
  return taken ? `it takes ${taken}` : returned && `it returns ${returned}`;
}
