import type { Handle } from "../../types/layouts/handle.js";
import type { Layout } from "../../types/layouts/layout.js";
import type { MaybeUninit } from "../../types/layouts/place-layouts.js";
import type { OutPointer, Pointer, PointerOptions } from "../../types/layouts/pointer.js";
import type { NonZero, Scalar, ScalarName } from "../../types/layouts/scalars.js";
import type { VoidPointer, VoidPointerArguments } from "../../types/layouts/void-pointer.js";
import { defineCodec } from "../codec/define.js";
import { codecOf, toLayout } from "../codec/layout-value.js";
import { withAssumptions } from "../codec/remake.js";
import { nonZero } from "../layouts/non-zero.js";
import { f64, i32, i64, u32, u64 } from "../layouts/numbers.js";
import { handleCodec } from "./handle-layout.js";
import { pointerCodec, voidPointerCodec } from "./pointer-layout.js";

type AddressOf<PointerBits> = PointerBits extends 32 ? number : bigint;

/** The layouts whose size or alignment depends on the target. */
export interface Abi<PointerBits extends 32 | 64, LongBits extends 32 | 64> {
  readonly usize: Scalar<`u${PointerBits}`>;
  readonly isize: Scalar<`i${PointerBits}`>;
  readonly long: Scalar<`i${LongBits}`>;
  readonly ulong: Scalar<`u${LongBits}`>;
  /** An address, which may be 0. For a function pointer, write the `address` of a `lib.callback` to it. */
  readonly ptr: Scalar<`u${PointerBits}`>;
  /** An address that is not 0. */
  readonly nonNull: NonZero<Scalar<`u${PointerBits}`>>;
  readonly pointer: {
    /**
     * A pointer to room that C fills. It takes a place of `T` or an array of them, written or not. It is never null.
     *
     * @throws A `MemoryError`: `invalid-layout` if the target is no layout, or for an unknown option.
     * @example
     * using heap = arena();
     * const Read = struct({ into: wasm32.pointer(maybeUninit(u8), { count: "size" }), size: u32 });
     * heap.init(Read, { into: heap.uninit(array(u8, 64)), size: 64 }).isInit(); // => true
     */
    <T extends Layout>(target: MaybeUninit<T> | (() => MaybeUninit<T>), options?: PointerOptions): OutPointer<T>;
    /**
     * C's `T *`. It takes only a written place or a `Ptr`, and reads as a `Ptr`. Wrap it in `option` to allow null.
     * Pass `() => T` for a layout that is declared later.
     *
     * @throws A `MemoryError`: `invalid-layout` if the target is no layout, or for an unknown option.
     * @example
     * using heap = arena();
     * const Job = struct({ input: wasm32.pointer(u8) });
     * heap.init(Job, { input: heap.uninit(u8) }); // compile error: unwritten
     * heap.init(Job, { input: heap.init(u8, 7) }).read("input").read(); // => 7
     */
    <T extends Layout>(target: T | (() => T), options?: PointerOptions): Pointer<T>;
  };
  /**
   * A pointer to a type that C does not show, such as `sqlite3 *`. It reads as the address, which is 0 for NULL, and
   * a write also takes `null`. Handles of two names do not mix.
   *
   * @throws A `MemoryError`: `invalid-layout` if the name is no string, or is empty.
   * @example
   * const Database = wasm32.handle("sqlite3");
   * init(Database, null).read(); // => 0
   */
  readonly handle: <Name extends string>(name: Name) => Handle<Name, AddressOf<PointerBits>>;
  /**
   * C's `void *`. It reads as the address. A write takes a written place of the same arena, a `Ptr`, an address or `null`.
   *
   * @throws A `MemoryError`: `invalid-layout` for an unknown option.
   * @example
   * const Chunk = struct({ data: wasm32.voidPointer({ count: "size" }), size: u32 });
   * const heap = arena();
   * heap.address(heap.init(Chunk, { data: heap.init(u32, 7), size: 5 })); // throws out-of-bounds
   */
  readonly voidPointer: <Room extends boolean = false>(
    ...options: VoidPointerArguments<Room>
  ) => VoidPointer<AddressOf<PointerBits>, NoInfer<Room>>;
  readonly u64: Scalar<"u64">;
  readonly i64: Scalar<"i64">;
  readonly f64: Scalar<"f64">;
}

function abi<PointerBits extends 32 | 64, LongBits extends 32 | 64>(
  pointerBits: PointerBits,
  longBits: LongBits,
  wideAlign: 4 | 8,
): Abi<PointerBits, LongBits> {
  const wide = <Name extends ScalarName>(layout: Scalar<Name>): Scalar<Name> =>
    toLayout(defineCodec({ ...codecOf(layout), align: wideAlign }));
  // Each is marked with the C type that it stands for, so that a library of another width can refuse it.
  const integers = (cType: string, bits: number) =>
    (bits === 32 ? [u32, i32] : [u64, i64]).map((int) =>
      toLayout<typeof int>(withAssumptions(codecOf(int), { [cType]: bits / 8 })),
    );
  const [usize, isize] = integers("size_t", pointerBits);
  const [ulong, long] = integers("long", longBits);
  const layouts = {
    usize,
    isize,
    long,
    ulong,
    ptr: usize,
    nonNull: nonZero(usize!),
    pointer: (target: unknown, options: unknown) => toLayout(pointerCodec(pointerBits === 32 ? 4 : 8, target, options)),
    handle: (name: unknown) => toLayout(handleCodec(codecOf(usize), name)),
    voidPointer: (options: unknown) => toLayout(voidPointerCodec(codecOf(usize), options)),
    u64: wide(u64),
    i64: wide(i64),
    f64: wide(f64),
  };
  return Object.freeze(layouts) as unknown as Abi<PointerBits, LongBits>;
}

/** 32-bit WebAssembly. */
export const wasm32 = /* @__PURE__ */ abi(32, 32, 8);
/** 64-bit WebAssembly. */
export const wasm64 = /* @__PURE__ */ abi(64, 64, 8);
/** 64-bit ARM on Linux and macOS. Windows on ARM is `win64`. */
export const aarch64 = /* @__PURE__ */ abi(64, 64, 8);
/** 64-bit Linux and macOS (System V). */
export const x86_64 = /* @__PURE__ */ abi(64, 64, 8);
/** 64-bit Windows, where `long` has 32 bits. */
export const win64 = /* @__PURE__ */ abi(64, 32, 8);
/** 32-bit x86 System V, where 8-byte numbers align to 4. */
export const i686 = /* @__PURE__ */ abi(32, 32, 4);
