// What the shared code needs to know of a layout. A wrong fact would leak old bytes or skip a check,
// so those of a layout with parts are derived from the parts, and no kind states them.
import type { Codec, Facts } from "./codec.js";

type Parts = readonly { readonly codec: Codec }[];

function slotFacts({ size, heapWords, holds, hasRule, bigEndian, scalar, integer }: Codec): Facts {
  const alwaysValid = holds === "any bytes" && !hasRule;
  return {
    group: false,
    opaque: false,
    depth: 0,
    weight: heapWords,
    emptyParts: size ? 0 : 1,
    boxes: holds === "a box" ? 1 : 0,
    needsWrite: size > 0 || !alwaysValid,
    owns: holds === "a box",
    refined: hasRule,
    uniform: alwaysValid || !!scalar,
    dense: true,
    alwaysValid,
    numberType: bigEndian ? undefined : (integer?.scalar ?? scalar)?.type,
  };
}

const sum = (parts: Parts, fact: "size" | "weight" | "emptyParts" | "boxes"): number =>
  parts.reduce((total, { codec }) => total + codec[fact], 0);

const most = (parts: Parts, fact: "depth" | "weight" | "emptyParts"): number =>
  parts.reduce((largest, { codec }) => Math.max(largest, codec[fact]), 0);

export function factsOf(whole: Codec): Facts {
  const { kind, size, heapWords, hasRule, array, cases } = whole;
  if (!whole.parts) return slotFacts(whole);
  const group = kind === "struct" || kind === "tuple" || kind === "array";
  const opaque = kind === "union" || kind === "maybeUninit";
  const declared = array ? [{ codec: array.element }] : [...whole.parts(undefined, 0, 0)];
  const copies = array?.length ?? 1;
  const parts = copies ? declared : [];
  const some = (fact: keyof Facts): boolean => parts.some(({ codec }) => codec[fact]);
  const all = (fact: keyof Facts): boolean => parts.every(({ codec }) => codec[fact]);
  const fills = (live: Parts): boolean => sum(live, "size") * copies === size && live.every(({ codec }) => codec.dense);
  const allLive = !opaque && !cases;
  const dense = opaque ? parts.some((part) => fills([part])) : (cases ?? [parts]).every(fills);
  // A tag is no part of the decoded value.
  const payloads = cases?.map((live) => live.at(-1)!);
  const numberType = declared[0]?.codec.numberType;
  return {
    group,
    opaque,
    depth: most(declared, "depth") + 1,
    weight: opaque ? heapWords : 4 + (payloads ? most(payloads, "weight") : sum(parts, "weight") * copies),
    emptyParts: (size ? 0 : 1) + (allLive ? sum(parts, "emptyParts") * copies : most(parts, "emptyParts")),
    boxes: allLive ? sum(parts, "boxes") * copies : 0,
    needsWrite: hasRule || (kind !== "maybeUninit" && (opaque ? all("needsWrite") : some("needsWrite"))),
    owns: some("owns"),
    refined: hasRule || (allLive && some("refined")),
    uniform: group && all("uniform"),
    dense,
    alwaysValid: group && all("alwaysValid"),
    numberType:
      group && dense && declared.every(({ codec }) => codec.numberType === numberType) ? numberType : undefined,
  };
}
