// The types of objects of C, and of their declarations.
import type { Disposer } from "../api/disposer.js";
import type { Init } from "../api/place.js";
import type { TakenByAll } from "../arithmetic/sets.js";
import type { Layout, shape, SomeLayout, Traits, Value } from "../layouts/layout.js";
import type { WithLength } from "../layouts/flexible.js";
import type { Handle } from "../layouts/handle.js";
import type { cName } from "../layouts/named.js";
import type { Passed, passing } from "./signature.js";

/** The options that name a destructor. */
export interface DropOptions {
  /** The symbol of the destructor. */
  readonly drop?: string;
  /** The destructor takes a pointer to the pointer, as FFmpeg's do. */
  readonly indirect?: boolean;
}

/** The options of `resource`. */
export interface ResourceOptions extends DropOptions {
  /** Several asynchronous calls may use one object at once. */
  readonly threadSafe?: boolean;
}

/** What `resource` takes. The run time refuses a layout that is no handle, pointer or struct. */
export type ResourceTarget = [SomeLayout][0];

/** The type of `resource(T)`. */
export interface Resource<in out T extends Layout> {
  readonly [passing]: { readonly how: "object"; readonly resourceOf: T };
}

/** Any resource. `Resource<Layout>` would take no other, since it is invariant. */
export interface SomeResource {
  readonly [passing]: { readonly how: "object"; readonly resourceOf: Layout };
}

/** The type of `owned(R, { nullable })` if `Owns` is true, and otherwise of `borrowed(R, { nullable })`. */
export interface Ownership<
  in out R extends SomeResource,
  in out Owns extends boolean,
  in out Nullable extends boolean = false,
> {
  readonly [passing]: {
    readonly how: "object";
    readonly resource: R;
    readonly owns: Owns;
    readonly nullable: Nullable;
  };
}

/** A caller may state `Nullable`, and the option then has to be there. */
export type NullableArguments<Nullable extends boolean, More> = false extends Nullable
  ? [options?: { /** `null` may stand for C's NULL. */ readonly nullable?: Nullable } & More]
  : [options: { readonly nullable: Nullable } & More];

/** What `kept` takes. */
export type Keepable = [SomeLayout | Passed<"ref" | "func" | "object">][0];

/** The type of `kept(X, { by })`. `HasHolder` says that it has `by`. */
export interface Kept<in out X, in out HasHolder extends boolean = true> {
  readonly [passing]: { readonly how: "kept"; readonly what: X; readonly hasHolder: HasHolder };
}

interface KeptOptions<By> {
  /** The number of the parameter that is or gives the holder, such as `"0"`, or `"return"`. */
  readonly by: By;
}

/** A caller may state `By`, and the option then has to be there. */
export type KeptArguments<By extends string> = [By] extends [never]
  ? [options?: KeptOptions<By>]
  : [options: KeptOptions<By>];

type TargetOf<R extends SomeResource> = R[typeof passing]["resourceOf"];

/** Over a target's shape: the layout of the object's own bytes. A handle has none. */
type Content<T extends Layout, S = T[typeof shape]> = S extends {
  readonly name: "pointer";
  readonly target: infer U extends Layout;
}
  ? U
  : S extends { readonly kind: "slot"; readonly name: infer Name }
    ? "handle" extends Name
      ? never
      : T
    : T;

type PlaceOver<T extends Layout> = [T] extends [never]
  ? undefined
  : [T[typeof shape]["kind"], "unsized"] extends ["struct", Traits<T>]
    ? Init<WithLength<T, number>>
    : Init<T>;

declare const objectOf: unique symbol;

/**
 * An object of the resource `R` that can be used, and that someone else drops. An `Owned<R>` is one too.
 *
 * @example
 * const File = resource(x86_64.handle("FILE"), { drop: "fclose" });
 * const addressOf = (file: Borrowed<typeof File>) => file.address;
 */
export interface Borrowed<in out R extends SomeResource> {
  readonly [objectOf]: R;
  /** Its address, for a field or for another FFI. It is `use-after-free` once the object has ended. */
  readonly address: [Content<TargetOf<R>>] extends [never] ? Value<TargetOf<R>> : number | bigint;
  /** A written place over its own bytes, which ends with it. A handle has none. */
  readonly place: PlaceOver<Content<TargetOf<R>>>;
}

/** An object of the resource `R` that is yours to drop. */
export interface Owned<in out R extends SomeResource> extends Borrowed<R>, Disposer {
  /**
   * Ends the object, and the objects inside it. Its destructor runs as soon as nothing holds it. `using` calls this, and a
   * second call does nothing.
   *
   * @throws What a callback throws during the destructor.
   * @example
   * const File = resource(x86_64.handle("FILE"), { drop: "fclose" });
   * const file = nativeLibrary(koffi, null).bind({ tmpfile: func([], owned(File)) }).tmpfile();
   * file.drop();
   * file.address; // throws use-after-free
   */
  drop(): void;
}

/** Any object, whatever its resource. */
export interface SomeObject {
  readonly [objectOf]: unknown;
}

/** The resource that a declaration is of. It infers, since a test against `SomeResource` would wait for a type parameter. */
export type ResourceIn<P> = P extends { readonly [passing]: { resourceOf: infer T extends Layout } }
  ? Resource<T>
  : P extends { readonly [passing]: { resource: infer R extends SomeResource } }
    ? R
    : never;

/** What C gives for a declaration, as a result or to a callback. Where a flag may be either, it claims the less. */
export type ObjectGiven<P> = P extends { readonly [passing]: { owns: infer Owns; nullable: infer Nullable } }
  ? (false extends Owns ? Borrowed<ResourceIn<P>> : Owned<ResourceIn<P>>) | (true extends Nullable ? null : never)
  : Borrowed<ResourceIn<P>>;

/** An object of one resource passes for one of a union of them, and C may want another. */
type OfAll<R extends SomeResource, Owns> = TakenByAll<
  R extends unknown ? (object: true extends Owns ? Owned<R> : Borrowed<R>) => void : never
>;

/** What C takes for a declaration. Where a flag may be either, it demands the more. */
export type ObjectTaken<P> = P extends { readonly [passing]: { owns: infer Owns; nullable: infer Nullable } }
  ? OfAll<ResourceIn<P>, Owns> | (false extends Nullable ? never : null)
  : Borrowed<ResourceIn<P>>;

/** The name of a resource's C type, for an error. */
export type NameOfResource<R extends SomeResource, T extends Layout = TargetOf<R>> = [Content<T>] extends [never]
  ? T extends Handle<infer Name>
    ? Name
    : "object"
  : Content<T> extends { readonly [cName]?: infer Name extends string }
    ? string extends Name
      ? "object"
      : Name
    : "object";
