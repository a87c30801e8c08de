// The types of a signature. Each is invariant: a wider one would take arguments that C must not get.
import type { Box, Surely } from "../arithmetic/generic.js";
import type { Sized } from "../layouts/flexible.js";
import type { Layout, SomeLayout } from "../layouts/layout.js";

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
export interface Out<in out T extends Layout | Passed<"ref" | "object" | "kept">> {
  readonly [passing]: { readonly how: "out"; readonly target: T };
}

/** The type of `out(T, { count })`, which only a callback can have. */
export interface ToFill<in out T extends Layout> {
  readonly [passing]: { readonly how: "fill"; readonly element: T };
}

/** What may follow the target of `out`. The last is what `map` passes, which an overload with options would be taken for. */
export type OutArguments = [] | [options: { readonly count: string }] | [index: number, list?: unknown];

export type OutFor<T extends Layout | Passed<"ref" | "object" | "kept">, Rest> = Rest extends [object]
  ? ToFill<Extract<T, Layout>>
  : Out<T>;

/** The type of `inOut(T)`. */
export interface InOut<in out T extends Layout | Passed<"object" | "kept">> {
  readonly [passing]: { readonly how: "inOut"; readonly target: T };
}

/** To intersect with the target of an `inOut`. What is no layout gets the bound's traits, which `Sized` lets pass. */
export type SizedIfLayout<T> = Sized<T & Layout>;

/** Any signature. The bound for generic code. */
export interface Signature {
  readonly [passing]: { readonly how: "func" };
}

/** What `func` takes as a parameter. The `[…][0]` lets an error show the hint in `SomeLayout`. */
export type Parameter = [SomeLayout | Passed<"ref" | "out" | "inOut" | "fill" | "func" | "object" | "kept">][0];

/** `Parameter` without the hint, for the editor to show until there is one. */
export type PlainParameter = [Layout | Ref<Layout> | Out<Layout> | InOut<Layout> | Signature][0];

/** What `func` takes as a result. */
export type Result = [SomeLayout | Passed<"ref" | "func" | "object" | "kept">][0];

/** The type of `func(Parameters, Returns)`. `HasOk` says that it has the option `ok`, and `Throws` that it has `throws`. */
export interface Func<
  in out Parameters extends readonly Parameter[],
  in out Returns extends Result,
  in out HasOk extends boolean = false,
  in out Throws extends boolean = false,
> {
  readonly [passing]: {
    readonly how: "func";
    readonly parameters: Parameters;
    readonly returns: Returns;
    readonly hasOk: HasOk;
    readonly throws: Throws;
  };
}

/** To take a signature apart. */
export type FuncParts<P, R, HasOk, Throws = unknown> = {
  readonly [passing]: { parameters: P; returns: R; hasOk: HasOk; throws: Throws };
};

/** Whether a parameter or a result is a layout. It answers for a type parameter too, once `Guard` is known. */
export type IsLayout<Guard, P> = Surely<Guard, P, Layout>;

/** `P` itself, as a type that the compiler knows to be a layout. */
export type TheLayout<Guard, P> = [Guard, Box<P>] extends [unknown, Box<infer T extends Layout> | object] ? T : never;

/** The options of `ref`. */
export interface RefOptions<Nullable extends boolean = boolean, Count extends string = string> {
  /** The number of the parameter that says how many elements C reads, such as `"2"`, or `"1*2"` for a product. Parameters count from 0. */
  readonly count?: Count;
  /** `null` may stand for C's NULL. */
  readonly nullable?: Nullable;
  /** For a `ref` that C gives: the symbol of the function that frees the original, once it is copied. */
  readonly drop?: string;
  /** That function takes a pointer to the pointer. */
  readonly indirect?: boolean;
}

/** `"2"` gives `true`, no count gives `false`, and a `string`, which may be absent, gives `boolean`. */
export type IsCounted<Count extends string> = [Count] extends [never] ? false : string extends Count ? boolean : true;

/** A caller may state `Count` or `Nullable`, and the option then has to be there. */
export type RefArguments<Nullable extends boolean, Count extends string> = [false, false] extends [
  Nullable,
  IsCounted<Count>,
]
  ? [options?: RefOptions<Nullable, Count>]
  : [
      options: RefOptions<Nullable, Count> &
        Required<
          Pick<
            RefOptions,
            (false extends Nullable ? never : "nullable") | (false extends IsCounted<Count> ? never : "count")
          >
        >,
    ];

/**
 * Infers `Keys` from an object's keys, through a branch that is never taken. A caller may state them, and may then not
 * pass an `ok` that they leave out.
 */
export type WithKeys<Keys extends string> = [Keys] extends [unknown]
  ? "ok" extends Keys
    ? unknown
    : { readonly ok?: undefined }
  : { readonly [K in Keys]?: unknown };

/** The options of `func`. `Returned` is the value of the result. */
export interface FuncOptions<Returned = never> {
  /** Says from the result whether the call succeeded. If it did not, the outputs are `undefined`. */
  readonly ok?: (result: Returned) => boolean;
  /**
   * `true`, or the symbol of a function that gives the text for a result. A call that fails then throws a `CallError`.
   * Options that have it are `ThrowingOptions`, since the function then gives another type.
   */
  readonly throws?: undefined;
  /** The name to look up, where that is not the function's key. */
  readonly symbol?: string;
  /** Makes this one use of a variadic function. The parameters from this number on are the variable ones. */
  readonly variadicFrom?: number;
}

/** The options of a `func` that throws when it fails. */
export interface ThrowingOptions<Returned = never> extends Omit<FuncOptions<Returned>, "throws"> {
  /**
   * `true`, or the symbol of a function that gives the text for a result. A call that is not `ok` throws a `CallError`.
   * With no `ok`, a NULL result is the failure.
   */
  readonly throws: true | string;
}

/** Infers `Throws` through a branch that is never taken. */
export type OptionsFor<Returned, Throws> = [Throws] extends [unknown]
  ? [Throws] extends [undefined]
    ? FuncOptions<Returned>
    : ThrowingOptions<Returned>
  : { readonly throws?: Throws };
