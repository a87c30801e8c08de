// A layout says where a value's bytes lie. A call also needs the registers that they travel in, which follow from
// the layout only for plain numbers, pointers, and records of those.
import { type CType, innermostOf, isOpenArray, isRecord } from "../c/types.js";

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
export function obstacleToPassing(type: CType): string | undefined {
  // Where `va_list` is an array, the parameter is a pointer to its element.
  const isList = isVaList(type) || (type.kind === "pointer" && isRecord(type.target) && isVaList(innermostOf(type)));
  return isList ? "a va_list" : obstacleInside(type);
}
