// Native code, through the user's koffi. It is only ever given numbers and bytes.
import type { Koffi, Library, NativeLibraryOptions } from "../../../types/ffi/library.js";
import { addressOfSize, expected, isRecord, knownOptions, MemoryError, NativeBackend, show } from "../../internals.js";
import { libraryOver } from "../library.js";
import type { Host, MachineSignature, MachineType, Raw, RawFunction } from "../machine.js";
import { type Carrier, carrierOf, KOFFI_WORDS } from "./by-value.js";
import { Scratch } from "./scratch.js";

type Callable = (...args: unknown[]) => unknown;

const UP_TO_NUL = -1;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Electron forbids views of foreign memory. There it is read as copies, and an arena refuses to write to it. */
function readerOf(koffi: Koffi): Callable {
  try {
    koffi.view(koffi.address(new Uint8Array(new ArrayBuffer(1))), 1);
    return (address, length) => koffi.view(address, length as number);
  } catch {
    return (address, length) => koffi.decode(address, "uint8_t", length as number);
  }
}

/** What all the libraries of one koffi share. */
const accesses = /* @__PURE__ */ new WeakMap<Koffi, { bytesAt: Callable; scratch: Scratch }>();

function accessOf(koffi: Koffi): { bytesAt: Callable; scratch: Scratch } {
  if (!accesses.has(koffi)) {
    const bytesAt = readerOf(koffi);
    // eslint-disable-next-line @typescript-eslint/unbound-method -- arenas share memory by this very function
    accesses.set(koffi, { bytesAt, scratch: new Scratch(new NativeBackend(koffi.address, bytesAt)) });
  }
  return accesses.get(koffi)!;
}

function carriersOf(koffi: Koffi, { parameters, result }: MachineSignature, path: string): [Carrier, Carrier[]] {
  const carrying = (type: MachineType | undefined, path: string): Carrier =>
    typeof type === "object"
      ? carrierOf(koffi, type, path)
      : { type: type ? KOFFI_WORDS[type] : "void", pack: (raw = 0) => raw, unpack: (value) => value as Raw };
  return [carrying(result, `${path}.return`), parameters.map((type, index) => carrying(type, `${path}.${index}`))];
}

function nativeHost(koffi: Koffi, library: ReturnType<Koffi["load"]>): Host {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- arenas share memory by this very function
  const addressOf = koffi.address;
  const { bytesAt, scratch } = accessOf(koffi);
  return {
    pointerSize: koffi.sizeof("void *"),
    wide: true,
    keepsAddresses: false,
    codeSpace: () => addressOf,
    createSpace: () => new NativeBackend(addressOf, bytesAt),
    temporaries: () => scratch,
    addressOf: (view) => addressOfSize(addressOf(view), 8),

    quickTextAt(address) {
      const text = koffi.decode(BigInt(address), "char", UP_TO_NUL) as string;
      // koffi puts this character for bytes that are no UTF-8.
      return text.includes("\ufffd") ? undefined : text;
    },

    link(symbol, signature, path) {
      const { variadicFrom } = signature;
      const [result, parameters] = carriersOf(koffi, signature, path);
      const fixed = parameters.slice(0, variadicFrom).map(({ type }) => type);
      let target: Callable;
      try {
        target = library.func(symbol, result.type, variadicFrom ? [...fixed, "..."] : fixed) as Callable;
      } catch (error) {
        throw new MemoryError("invalid-layout", `could not link ${show(symbol)}: ${messageOf(error)}`, path);
      }
      const takesNumbers = [signature.result, ...signature.parameters].every((type) => typeof type !== "object");
      if (takesNumbers && !variadicFrom) return target as RawFunction;
      // koffi takes each variable argument after its type.
      return (...raws) =>
        result.unpack(
          target(
            ...parameters.flatMap(({ type, pack }, index) =>
              index < fixed.length ? [pack(raws[index])] : [type, pack(raws[index])],
            ),
          ),
        );
    },

    expose(signature, run, path) {
      const [result, parameters] = carriersOf(koffi, signature, path);
      const type = koffi.pointer(
        koffi.proto(
          result.type,
          parameters.map(({ type }) => type),
        ),
      );
      const callback: Callable = (...args) =>
        result.pack(run(...parameters.map(({ unpack }, index) => unpack(args[index]))));
      try {
        return addressOfSize(koffi.register(callback, type), 8)!;
      } catch (error) {
        throw new MemoryError("limit", `${messageOf(error)}; drop the callbacks that C no longer needs`, path);
      }
    },
  };
}

/**
 * A shared library, called through koffi 3, which you install and pass in. `path` and `options` are those of `koffi.load`,
 * and a `path` of `null` is the running process, which holds the C library.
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
