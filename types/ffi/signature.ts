// The types of a signature. Each is invariant: a wider one would take arguments that C must not get.
import type { Layout } from "../layouts/layout.js";

export declare const passing: unique symbol;

/** How a parameter or a result that is no layout is passed. */
export interface Passed<How> {
  readonly [passing]: { readonly how: How };
}

/** The type of `ref(T, { nullable, count })`. */
export interface Ref<
  in out T extends Layout,
  in out Nullable extends boolean = false,
  in out Counted extends boolean = false,
> {
  readonly [passing]: {
    readonly how: "ref";
    readonly target: T;
    readonly nullable: Nullable;
    readonly counted: Counted;
  };
}

/** The type of `out(T)`. */
export interface Out<in out T extends Layout> {
  readonly [passing]: { readonly how: "out"; readonly target: T };
}

/** The type of `inOut(T)`. */
export interface InOut<in out T extends Layout> {
  readonly [passing]: { readonly how: "inOut"; readonly target: T };
}

/** Any signature. The bound for generic code. */
export type Signature = Passed<"func">;

/** What `func` takes as a parameter. */
export type Parameter = Layout | Passed<"ref" | "out" | "inOut" | "func">;

/** What `func` takes as a result. */
export type Result = Layout | Passed<"ref" | "func">;

/** The type of `func(Parameters, Returns)`. `HasOk` says that it has the option `ok`. */
export interface Func<
  in out Parameters extends readonly Parameter[],
  in out Returns extends Result,
  in out HasOk extends boolean = false,
> {
  readonly [passing]: {
    readonly how: "func";
    readonly parameters: Parameters;
    readonly returns: Returns;
    readonly hasOk: HasOk;
  };
}

export interface RefOptions<Nullable extends boolean = boolean, Count extends string = string> {
  /** The number of the parameter that says how many elements C reads, such as `"2"`. Parameters count from 0. */
  readonly count?: Count;
  /** `null` may stand for C's NULL. */
  readonly nullable?: Nullable;
}

/** `"2"` gives `true`, no count gives `false`, and a `string`, which may be absent, gives `boolean`. */
export type IsCounted<Count extends string> = [Count] extends [never] ? false : string extends Count ? boolean : true;

/** Infers `Keys` from an object's keys, and asks nothing of its values. */
export type WithKeys<Keys extends string> = { readonly [K in Keys]?: unknown };

export interface FuncOptions<Returned = never> {
  /** Says from the result whether the call succeeded. If it did not, the outputs are `undefined`. */
  readonly ok?: (result: Returned) => boolean;
  /** The name to look up, where that is not the function's key. */
  readonly symbol?: string;
  /** Makes this one use of a variadic function. The parameters from this number on are the variable ones. */
  readonly variadicFrom?: number;
}
