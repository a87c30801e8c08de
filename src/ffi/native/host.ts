// Native code, through the user's koffi. It is only ever given numbers and bytes.
import type { Koffi, Library, NativeLibraryOptions } from "../../../types/ffi/library.js";
import {
  type Address,
  addressOfSize,
  expected,
  isRecord,
  knownOptions,
  LibraryMemory,
  MemoryError,
  show,
  toAddress,
} from "../../internals.js";
import type { Host } from "../host.js";
import { libraryOver } from "../library.js";
import type { RawFunction } from "../machine.js";
import { Turns } from "../turns.js";
import { type CarriedCall, carryingCall, MAX_VALUES, messageOf } from "./carriers.js";
import { isWindows } from "./process.js";
import { nativeTarget } from "./target.js";
import { NativeTrampolines } from "./trampolines.js";

type Callable = (...args: unknown[]) => unknown;
type Loaded = ReturnType<Koffi["load"]>;

/** How many koffi runs at once by default. It refuses the next. */
const KOFFI_ASYNC_CALLS = 256;

const UP_TO_NUL = -1;

/** Electron forbids views of foreign memory. There it is read as copies, and an arena refuses to write to it. */
function accessOf(koffi: Koffi): { view: Callable } | { copy: Callable } {
  try {
    koffi.view(koffi.address(new Uint8Array(new ArrayBuffer(1))), 1);
    return { view: (address, length) => koffi.view(address, length as number) };
  } catch {
    return { copy: (address, length) => koffi.decode(address, "uint8_t", length as number) };
  }
}

/** What all the libraries of one koffi share. */
interface Process {
  readonly target: string;
  readonly memory: LibraryMemory;
  readonly trampolines: NativeTrampolines;
  readonly turns: Turns;
  /** koffi unloads a library that is collected, though a pointer into it may be left. */
  readonly loaded: Loaded[];
}

const processes = /* @__PURE__ */ new Map<Koffi, Process>();

function processOf(koffi: Koffi): Process {
  if (!processes.has(koffi)) {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- arenas share memory by this very function
    const memory = LibraryMemory.native(koffi.address, accessOf(koffi));
    // Half, since a callback from another thread takes one too, and koffi crashes if there is none.
    const turns = new Turns(() => Math.max(1, (koffi.config?.().max_async_calls ?? KOFFI_ASYNC_CALLS) >> 1));
    processes.set(koffi, {
      target: nativeTarget(koffi),
      memory,
      trampolines: new NativeTrampolines(koffi),
      turns,
      loaded: [],
    });
  }
  return processes.get(koffi)!;
}

function nativeHost(koffi: Koffi, library: Loaded): Host {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it uses no `this`
  const addressOf = koffi.address;
  const { target, memory, trampolines, turns, loaded } = processOf(koffi);
  loaded.push(library);
  // On Windows, koffi reads the `errno` of another C library than the one that was called.
  const errno = isWindows() ? () => undefined : () => koffi.errno?.();

  function lookUp(callee: string | Address, { result, types }: CarriedCall, path: string): Callable {
    try {
      if (typeof callee === "string") return library.func(callee, result.type, types) as Callable;
      return koffi.decode(BigInt(callee), koffi.proto(result.type, types)) as Callable;
    } catch (error) {
      throw new MemoryError("invalid-layout", `could not link ${show(callee)}: ${messageOf(error)}`, path);
    }
  }

  return {
    target,
    pointerSize: koffi.sizeof("void *"),
    wide: koffi.sizeof("void *") === 8,
    widensNumbers: true,
    hasOwnMemory: false,
    codeSpace: () => addressOf,
    objectSpace: () => memory.backend.space,
    errno,
    memory: () => memory,
    addressOf: (view) => toAddress(addressOf(view)),
    trampolines: (signature, path) => trampolines.of(signature, path),

    quickTextAt(address) {
      const text = koffi.decode(BigInt(address), "char", UP_TO_NUL) as string;
      // koffi puts this character for bytes that are no UTF-8.
      return text.includes("\ufffd") ? undefined : text;
    },

    link(callee, signature, path) {
      const carried = carryingCall(koffi, signature, path);
      const { result, pack } = carried;
      const target = lookUp(callee as string | Address, carried, path);
      return pack ? (...raws) => result.unpack(target(...pack(raws))) : (target as RawFunction);
    },

    linkAsync(symbol, signature, path) {
      if (signature.variadicFrom !== undefined)
        throw new MemoryError(
          "invalid-layout",
          "koffi cannot call a variadic function on another thread; use lib.bind",
          path,
        );
      const carried = carryingCall(koffi, signature, path);
      const { result, types, pack } = carried;
      if (types.length >= MAX_VALUES)
        throw new MemoryError(
          "invalid-layout",
          `on another thread, koffi passes at most ${MAX_VALUES - 1} parameters`,
          path,
        );
      const target = lookUp(symbol, carried, path) as Callable & { async: Callable };
      return (call) =>
        turns.take(() => {
          const complete = (error: unknown, value?: unknown): void => {
            // First, since only here is it that of the other thread.
            const left = errno();
            turns.done();
            if (error) call.fail(error);
            else call.finish(result.unpack(value), left);
          };
          try {
            const raws = call.arguments();
            target.async(...(pack ? pack(raws) : raws), complete);
          } catch (error) {
            complete(error);
          }
        });
    },

    functionAt: (address) => address,

    symbol(name) {
      try {
        return addressOfSize(addressOf(library.symbol!(name)), 8);
      } catch {
        return undefined;
      }
    },
  };
}

/**
 * A shared library, called through koffi 3, which you install and pass in. `path` and `options` are those of `koffi.load`,
 * and a `path` of `null` is the running process. That holds the C library, except on Windows, where it is "ucrtbase.dll".
 *
 * @throws A `MemoryError`: `invalid-value` if `koffi` is not koffi 3, or if the library cannot be loaded.
 * @example
 * const libc = nativeLibrary(koffi, null).bind({ toupper: func([i32], i32) });
 * libc.toupper(97); // => 65
 */
export function nativeLibrary(koffi: Koffi, path: string | null, options?: NativeLibraryOptions): Library<bigint> {
  const { version, load } = (isRecord(koffi) ? koffi : {}) as { version?: unknown; load?: unknown };
  if (typeof load !== "function" || parseInt(String(version)) < 3)
    throw new MemoryError(
      "invalid-value",
      expected('koffi 3, as `import koffi from "koffi"` gives it', version ?? koffi),
      "koffi",
    );
  knownOptions(options, ["lazy", "global", "deep"], "invalid-value");
  let library;
  try {
    library = options ? koffi.load(path, options) : koffi.load(path);
  } catch (error) {
    throw new MemoryError("invalid-value", `could not load ${JSON.stringify(path)}: ${messageOf(error)}`, "path");
  }
  return libraryOver(nativeHost(koffi, library));
}
