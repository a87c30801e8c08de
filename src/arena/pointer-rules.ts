import type { Codec } from "../codec/codec.js";

/** What a pointer layout knows beyond its codec. */
export interface PointerRules {
  readonly size: number;
  /** The path of the sibling field that counts the target's elements. */
  readonly count: string | undefined;
  /** A function, since a struct may point to itself. */
  readonly pointee: () => Codec;
}

/** By `encode`, which stays the same in a copy of the codec, such as `aligned` makes. */
const rulesByEncode = /* @__PURE__ */ new WeakMap<object, PointerRules>();

type Keyed = { readonly encode: object };

export const pointerRulesOf = ({ encode }: Keyed): PointerRules | undefined => rulesByEncode.get(encode);

export function registerPointer({ encode }: Keyed, rules: PointerRules): void {
  rulesByEncode.set(encode, rules);
}
