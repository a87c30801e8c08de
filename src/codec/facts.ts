// What the shared code needs to know of a layout. A wrong fact would leak old bytes or skip a check,
// so those of a layout with parts are derived from the parts, and no kind states them.
import type { NumberType } from "./code.js";

/** What a layout is. `aligned` and `bigEndian` keep the kind of what they wrap. */
export type Kind =
  | ("number" | "bool" | "char" | "nonZero" | "enum" | "bitfields" | "bit-field" | "count")
  | ("unit" | "never" | "reserved" | "blob" | "text" | "boxed")
  | ("struct" | "tuple" | "array" | "union" | "maybeUninit" | "option" | "variants" | "refine" | "convert")
  | ("pointer" | "voidPointer" | "handle");

export interface Facts {
  /** Its value is only its parts, gathered in an object or an array. */
  readonly group: boolean;
  /** Its parts are not known to be live: they overlap, or may be unwritten. */
  readonly opaque: boolean;
  readonly size: number;
  readonly depth: number;
  /** Roughly the heap words that the decoded value takes. */
  readonly weight: number;
  /** How many parts of no size a write visits at most. Unlike the others, no count of bytes bounds them. */
  readonly emptyParts: number;
  /** How many boxed values every value holds. */
  readonly boxes: number;
  readonly needsWrite: boolean;
  /** May hold a `boxed` slot. */
  readonly owns: boolean;
  /** Holds a slot with a rule of its own, which `zeroed` leaves unwritten. */
  readonly refined: boolean;
  /** Each write sets, and each read needs, the same bytes, and no user code runs in a read. */
  readonly uniform: boolean;
  /** Has no padding, whatever its value. */
  readonly dense: boolean;
  /** Uniform, and any written bytes are a value. */
  readonly alwaysValid: boolean;
  /** Present where the bytes are nothing but numbers of one type, as a little-endian typed array holds them. */
  readonly numberType: NumberType | undefined;
}

type Parts = readonly { readonly codec: Facts }[];

/** What a kind states of itself. */
export interface Anatomy {
  readonly kind: Kind;
  readonly size: number;
  /** For a slot, and for a layout whose value is a place: the heap words of its value. */
  readonly heapWords: number;
  /** That any bytes are a value of this slot, or that it owns a boxed value. */
  readonly holds: "any bytes" | "a box" | undefined;
  /** It tests values by a rule of its own, beyond that of its bytes. */
  readonly hasRule: boolean;
  readonly bigEndian: boolean;
  readonly scalar: { readonly type?: NumberType } | undefined;
  readonly array: { readonly length: number; readonly element: Facts } | undefined;
  readonly cases: readonly Parts[] | undefined;
  readonly parts: ((store: undefined, offset: number, from: number) => Iterable<Parts[number]>) | undefined;
}

function slotFacts({ size, heapWords, holds, hasRule, bigEndian, scalar }: Anatomy): Facts {
  const alwaysValid = holds === "any bytes" && !hasRule;
  return {
    group: false,
    opaque: false,
    size,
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
    numberType: bigEndian ? undefined : scalar?.type,
  };
}

const sum = (parts: Parts, fact: "size" | "weight" | "emptyParts" | "boxes"): number =>
  parts.reduce((total, { codec }) => total + codec[fact], 0);

const most = (parts: Parts, fact: "depth" | "weight" | "emptyParts"): number =>
  parts.reduce((largest, { codec }) => Math.max(largest, codec[fact]), 0);

export function factsOf(anatomy: Anatomy): Facts {
  const { kind, size, heapWords, hasRule, array, cases } = anatomy;
  if (!anatomy.parts) return slotFacts(anatomy);
  const group = kind === "struct" || kind === "tuple" || kind === "array";
  const opaque = kind === "union" || kind === "maybeUninit";
  const declared = array ? [{ codec: array.element }] : [...anatomy.parts(undefined, 0, 0)];
  const copies = array?.length ?? 1;
  const parts = copies ? declared : [];
  const some = (fact: keyof Facts): boolean => parts.some(({ codec }) => codec[fact]);
  const all = (fact: keyof Facts): boolean => parts.every(({ codec }) => codec[fact]);
  const fills = (live: Parts): boolean => sum(live, "size") * copies === size && live.every(({ codec }) => codec.dense);
  const allLive = !opaque && !cases;
  const dense = opaque ? parts.some((part) => fills([part])) : (cases ?? [parts]).every(fills);
  const numberType = declared[0]?.codec.numberType;
  return {
    group,
    opaque,
    size,
    depth: most(declared, "depth") + 1,
    // A tag is no part of the decoded value.
    weight: opaque
      ? heapWords
      : 4 +
        (cases
          ? most(
              cases.map((live) => live.at(-1)!),
              "weight",
            )
          : sum(parts, "weight") * copies),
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
