// The declarations for objects of C.
import type {
  DropOptions,
  Keepable,
  Kept,
  KeptArguments,
  NullableArguments,
  Ownership,
  Resource,
  ResourceOptions,
  ResourceTarget,
  SomeResource,
} from "../../../types/ffi/objects.js";
import { anyCodecOf, invalidLayout, layoutOptions, switchOption, unrestricted } from "../../internals.js";
import { Declaration, declare, destructorFrom, plainData, specOf } from "../declaration.js";
import { isOutput, type ObjectSpec } from "../specs.js";

/**
 * A type of C whose values have a constructor, and mostly a destructor. Such a value is an object. `target` is a handle or
 * an `abi.pointer(T)` if C allocates it, and a struct if the caller does. As a parameter or a result, a resource is `borrowed`.
 *
 * @throws A `MemoryError`: `invalid-layout` for any other target, or for an unknown option.
 * @example
 * const File = resource(x86_64.handle("FILE"), { drop: "fclose" });
 * const libc = nativeLibrary(koffi, null).bind({ tmpfile: func([], owned(File)), ftell: func([File], x86_64.long) });
 * using file = libc.tmpfile();
 * libc.ftell(file); // => 0n
 */
export function resource<T extends ResourceTarget>(target: T, options?: ResourceOptions): Resource<T>;
export function resource(given: unknown, options?: unknown): unknown {
  const target = unrestricted(plainData(anyCodecOf(given)), "");
  const isInPlace = ["struct", "union", "array", "blob"].includes(target.kind);
  if (!isInPlace && target.kind !== "handle" && target.kind !== "pointer")
    throw invalidLayout("a handle, an abi.pointer(T) or a struct", target.name);
  const { threadSafe, ...rest } = layoutOptions(options, ["drop", "indirect", "threadSafe"]);
  const drop = destructorFrom(rest);
  const destructors = new Set(drop && [drop.symbol]);
  const rules = { target, isInPlace, threadSafe: switchOption(threadSafe, "threadSafe"), destructors };
  return declare({ how: "object", resource: rules, codec: target, owned: false, nullable: false, drop });
}

function resourceSpecOf(given: unknown): ObjectSpec {
  const spec = Declaration.specOf(given);
  if (spec?.how === "object" && !spec.owned && !spec.nullable && !spec.kept) return spec;
  throw invalidLayout("what resource(…) gives", given);
}

/**
 * An object whose ownership goes with it. As a result or in an `out`, it is yours to drop. As a parameter, C takes it over,
 * and it has ended once C was entered. `drop` names another destructor for what this function makes.
 *
 * @throws A `MemoryError`: `invalid-layout` for anything but a resource, or for an unknown option.
 * @example
 * const File = resource(x86_64.handle("FILE"), { drop: "fclose" });
 * const libc = nativeLibrary(koffi, null).bind({ fopen: func([ref(cstring()), ref(cstring())], owned(File, { nullable: true })) });
 * libc.fopen("/no/such/file", "r"); // => null
 */
export function owned<R extends SomeResource, Nullable extends boolean = false>(
  resource: R,
  ...options: NullableArguments<Nullable, DropOptions>
): Ownership<R, true, NoInfer<Nullable>>;
export function owned(given: unknown, options?: unknown): unknown {
  const spec = resourceSpecOf(given);
  const { nullable, ...rest } = layoutOptions(options, ["nullable", "drop", "indirect"]);
  const drop = destructorFrom(rest) ?? spec.drop;
  if (drop) spec.resource.destructors.add(drop.symbol);
  return declare({ ...spec, owned: true, nullable: switchOption(nullable, "nullable"), drop });
}

/**
 * An object whose owner stays the same. As a parameter, it is any live object of the resource. As a result, it is not yours
 * to drop. A resource alone means this too, so it is only needed for `nullable`.
 *
 * @throws A `MemoryError`: `invalid-layout` for anything but a resource, or for an unknown option.
 * @example
 * const File = resource(x86_64.handle("FILE"), { drop: "fclose" });
 * nativeLibrary(koffi, null).bind({ fflush: func([borrowed(File, { nullable: true })], i32) }).fflush(null); // => 0
 */
export function borrowed<R extends SomeResource, Nullable extends boolean = false>(
  resource: R,
  ...options: NullableArguments<Nullable, unknown>
): Ownership<R, false, NoInfer<Nullable>>;
export function borrowed(given: unknown, options?: unknown): unknown {
  const { nullable } = layoutOptions(options, ["nullable"]);
  return declare({ ...resourceSpecOf(given), nullable: switchOption(nullable, "nullable") });
}

/**
 * As a parameter: C keeps it after the call, and the object `by` holds it until that ends. With no `by`, it must last by
 * itself. As a result or in an `out`: it lives inside the object `by`, and ends with that. `by` is the number of a parameter
 * that is or gives an object, or `"return"`.
 *
 * @throws A `MemoryError`: `invalid-layout` for an `out` or an `inOut`, which go around it, or for an unknown option.
 * @example
 * const File = resource(x86_64.handle("FILE"), { drop: "fclose" });
 * const fmemopen = func([kept(ref(cstring()), { by: "return" }), x86_64.usize, ref(cstring())], owned(File));
 * const libc = nativeLibrary(koffi, null).bind({ fmemopen, fgetc: func([File], i32) });
 * using file = libc.fmemopen("hi", 2, "r");
 * libc.fgetc(file); // => 104
 */
export function kept<X extends Keepable, By extends string = never>(
  what: X,
  ...options: KeptArguments<By>
): Kept<X, [By] extends [never] ? false : true>;
export function kept(given: unknown, options?: unknown): unknown {
  const { by } = layoutOptions(options, ["by"]);
  if (by !== undefined && typeof by !== "string")
    throw invalidLayout('the number of a parameter as a string, or "return"', by, "by");
  const spec = specOf(given, "");
  if (isOutput(spec) || spec.how === "room" || spec.kept)
    throw invalidLayout("what is passed or given, as in out(kept(…))", given);
  return declare({ ...spec, kept: { by } });
}
