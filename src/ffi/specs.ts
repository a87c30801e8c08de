// How each parameter and result is passed, as data that belongs to no library.
import type { Codec, PointerRules } from "../internals.js";

interface Keepable {
  /** `by` is the number of the parameter that holds it, or `"return"`. */
  readonly kept?: { readonly by: string | undefined } | undefined;
}

export interface FuncSpec extends Keepable {
  readonly how: "func";
  readonly parameters: readonly Spec[];
  /** `undefined` for `void`. */
  readonly result: ResultSpec | undefined;
  readonly ok?: ((result: unknown) => unknown) | undefined;
  /** A string is the symbol of the function that gives the text of a failure. */
  readonly throws?: true | string | undefined;
  readonly symbol?: string | undefined;
  readonly variadicFrom?: number | undefined;
}

export interface Destructor {
  readonly symbol: string;
  /** It takes a pointer to the pointer. */
  readonly indirect: boolean;
}

export interface RefSpec extends Keepable {
  readonly how: "ref";
  readonly codec: Codec;
  readonly count: string | undefined;
  readonly nullable: boolean;
  readonly drop: Destructor | undefined;
}

export interface PointerSpec extends Keepable {
  readonly how: "pointer";
  readonly codec: Codec;
  readonly rules: PointerRules;
  readonly count: string | undefined;
  readonly nullable: boolean;
}

export interface ValueSpec extends Keepable {
  readonly how: "value";
  readonly codec: Codec;
}

export interface ResourceRules {
  /** A handle, a pointer or a struct. */
  readonly target: Codec;
  /** Whether the target is the object itself, so that the caller allocates it. */
  readonly isInPlace: boolean;
  readonly threadSafe: boolean;
  /** The symbols of all the destructors that were declared for it. */
  readonly destructors: Set<string>;
}

export interface ObjectSpec extends Keepable {
  readonly how: "object";
  readonly resource: ResourceRules;
  /** The resource's target. */
  readonly codec: Codec;
  readonly owned: boolean;
  readonly nullable: boolean;
  readonly drop: Destructor | undefined;
}

/** An `out` with a count: the elements that a callback is to fill. */
export interface RoomSpec {
  readonly how: "room";
  readonly codec: Codec;
  readonly count: string;
}

export interface OutputSpec {
  readonly how: "out" | "inOut";
  readonly target: ValueSpec | RefSpec | ObjectSpec;
}

export type ResultSpec = FuncSpec | RefSpec | PointerSpec | ValueSpec | ObjectSpec;

export type Spec = ResultSpec | RoomSpec | OutputSpec;

export const isOutput = (spec: Spec): spec is OutputSpec => spec.how === "out" || spec.how === "inOut";

/** What an output gives, and any other spec itself. */
export const subjectOf = (spec: Spec): Exclude<Spec, OutputSpec> => (isOutput(spec) ? spec.target : spec);

export const holderOf = (spec: Spec | undefined): string | undefined => {
  const subject = spec && subjectOf(spec);
  return subject && "kept" in subject ? subject.kept?.by : undefined;
};

/** The layout of an object's own bytes, unless C hides them. */
export const contentOf = ({ target, isInPlace }: ResourceRules): Codec | undefined =>
  isInPlace ? target : target.pointer?.pointee();

export const nameOf = (resource: ResourceRules): string => (contentOf(resource) ?? resource.target).cName ?? "C object";
