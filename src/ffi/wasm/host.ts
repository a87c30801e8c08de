// A 32-bit WebAssembly module that follows the C ABI.
import type { Library, WasmLibraryOptions } from "../../../types/ffi/library.js";
import { asciiAt, LibraryMemory, MemoryError, show } from "../../internals.js";
import type { Host } from "../host.js";
import { libraryOver } from "../library.js";
import { type Raw, type RawFunction, viewOf } from "../machine.js";
import { Spares, Trampoline } from "../trampolines.js";
import { answering, calling, entering, isAsleep, wasmSignatureOf } from "./abi.js";
import { ModuleExports } from "./exports.js";
import { asWasmFunction, type FunctionType, mayHaveType, showType } from "./modules.js";
import { Sleeping } from "./sleeping.js";
import { restoringStack } from "./stack.js";

const SHORT_TEXT = 1024;
const BIGINT_ADVICE = "Emscripten passes 64-bit integers whole only with -sWASM_BIGINT";

function requireType(exports: ModuleExports, type: FunctionType, target: unknown, path: string): void {
  // A caller may ignore a result.
  const results = type.result ? [type.result] : ([undefined, "i32", "i64", "f32", "f64"] as const);
  if (results.some((result) => mayHaveType({ ...type, result }, target))) return;
  const advice = exports.isEmscripten && showType(type).includes("i64") ? `. ${BIGINT_ADVICE}` : "";
  const detail = `this signature has the WebAssembly type ${showType(type)}, and the module's function has another; check it against the C prototype, with wasm32 as the ABI${advice}`;
  throw new MemoryError("invalid-layout", detail, path);
}

/** Behind a wrapper, a function's type shows only in a call. Without the flag, it splits a 64-bit integer in two. */
function requiringBigInts(type: FunctionType, target: RawFunction, path: string): RawFunction {
  function whole(raw: Raw | undefined): Raw | undefined {
    if (type.result !== "i64" || typeof raw === "bigint") return raw;
    throw new MemoryError("invalid-layout", BIGINT_ADVICE, path);
  }
  return (...args) => {
    try {
      const raw = target(...args);
      return isAsleep(raw) ? (raw.then(whole) as unknown as Raw) : whole(raw);
    } catch (error) {
      if (!(error instanceof TypeError) || !/bigint/i.test(error.message)) throw error;
      throw new MemoryError("invalid-layout", BIGINT_ADVICE, path);
    }
  };
}

/** Only a function of WebAssembly's own has just one type. */
const isWrapper = (target: unknown): boolean =>
  (["i32", "f32"] as const).every((result) => mayHaveType({ parameters: [], result }, target));

/** By memory. */
const sleepers = /* @__PURE__ */ new WeakMap<object, Sleeping>();

/** By code space. */
const spares = /* @__PURE__ */ new WeakMap<object, Spares>();

function wasmHost(exports: ModuleExports, module: object): Host {
  let exported: { readonly buffer: ArrayBufferLike } | undefined;
  const findMemory = (): typeof exported => (exported ??= exports.memory() as typeof exported);
  let memory: LibraryMemory | undefined;
  let errnoLocation: (() => unknown) | undefined;
  let table: object | undefined;
  const codeSpace = (): object => (table ??= exports.table() ?? module);

  function createMemory(): LibraryMemory {
    if (!findMemory()) throw exports.missing("memory");
    const [alloc, free] = [exports.allocator("alloc"), exports.allocator("free")];
    // Without both, addresses can still be followed.
    const refuse = (): never => {
      throw exports.missing(alloc ? "free" : "alloc");
    };
    return alloc && free ? LibraryMemory.wasm(exported, alloc, free) : LibraryMemory.wasm(exported, refuse, refuse);
  }

  const memoryOf = (): LibraryMemory => (memory ??= createMemory());

  function addToTable(type: FunctionType, f: unknown): number {
    const table = exports.table();
    const addFunction = exports.runtimeMethod("addFunction");
    if (!table && !addFunction) throw exports.missing("table");
    try {
      const letters = [type.result, ...type.parameters].map((name) => (name ? EMSCRIPTEN_LETTERS[name] : "v"));
      if (!table) return addFunction!(f, letters.join("")) as number;
      const index = table.grow(1);
      table.set(index, f);
      return index;
    } catch {
      throw exports.missing("table", "has a function table that cannot grow");
    }
  }

  function errno(): number | undefined {
    const address = (errnoLocation ??= exports.function("__errno_location") ?? (() => undefined))();
    return typeof address === "number"
      ? viewOf(memoryOf().backend.bytesAt(address >>> 0, 4)).getInt32(0, true)
      : undefined;
  }

  function sleeping(): Sleeping {
    const space = findMemory() ?? module;
    return sleepers.get(space) ?? sleepers.set(space, new Sleeping(exports)).get(space)!;
  }

  function exportNamed(symbol: string, path: string): RawFunction {
    const target = exports.function(symbol);
    if (target) return target as RawFunction;
    const flag = exports.isEmscripten ? `-sEXPORTED_FUNCTIONS=_${symbol}` : `-Wl,--export=${symbol}`;
    throw new MemoryError(
      "invalid-layout",
      `the module exports no function ${show(symbol)}; build it with ${flag}`,
      path,
    );
  }

  function lookUp(callee: string | RawFunction, type: FunctionType, canWait: boolean, path: string): RawFunction {
    const isExport = typeof callee === "string";
    const found = isExport ? exportNamed(callee, path) : callee;
    requireType(exports, type, found, path);
    let target = sleeping().watching(found, isExport, path);
    if (exports.isEmscripten && showType(type).includes("i64")) target = requiringBigInts(type, target, path);
    target = restoringStack(exports, target);
    // Outermost, so that the refusal does not put back the stack of a sleeper. WebAssembly's own functions give no promise.
    return canWait || !isWrapper(found) ? target : sleeping().refusing(target, path);
  }

  /** A function has an address only as an entry of the table. It gets one if C never took its address. */
  function pointerTo(target: unknown, name: string): number {
    const table = exports.table();
    if (!table) throw exports.missing("table");
    for (let index = 1; index < table.length!; index++) if (table.get!(index) === target) return index;
    if (isWrapper(target))
      throw new MemoryError("invalid-layout", "this function is hidden behind a wrapper; get its address from C", name);
    return addToTable({ parameters: [], result: undefined }, target);
  }

  return {
    target: "wasm32",
    pointerSize: 4,
    wide: false,
    widensNumbers: false,
    hasOwnMemory: true,
    codeSpace,
    objectSpace: () => findMemory() ?? module,
    errno,
    memory: memoryOf,
    addressOf: ({ buffer, byteOffset }) => (buffer === findMemory()?.buffer ? byteOffset : undefined),

    quickTextAt(address) {
      const bytes = memoryOf().backend.bytesAt(address, SHORT_TEXT);
      const text = asciiAt(bytes, 0, bytes.length);
      return text !== undefined && text.length < bytes.length ? text : undefined;
    },

    link(callee, signature, path) {
      const wasmSignature = wasmSignatureOf(signature, path);
      const target = lookUp(callee as string | RawFunction, wasmSignature.type, false, path);
      return wasmSignature.isDirect ? target : calling(wasmSignature, target);
    },

    linkAsync(symbol, signature, path) {
      const wasmSignature = wasmSignatureOf(signature, path);
      const target = lookUp(symbol, wasmSignature.type, true, path);
      const enter = entering(wasmSignature, target);
      return (call) =>
        sleeping().inTurn(() => {
          const fail = (error: unknown): void => call.fail(error);
          try {
            const { returned, resultOf } = call.running(() => enter(call.arguments(), call.frame));
            const finish = (raw: unknown): void => call.finish(resultOf(raw as Raw | undefined), errno());
            if (isAsleep(returned)) return returned.then(finish).catch(fail);
            finish(returned);
          } catch (error) {
            fail(error);
          }
          return undefined;
        });
    },

    functionAt(address, path) {
      const table = exports.table();
      if (!table) throw exports.missing("table");
      const found = address < table.length! ? table.get!(Number(address)) : null;
      if (typeof found === "function") return found as RawFunction;
      throw new MemoryError(
        "invalid-value",
        `expected a function pointer, found ${address}, where the table has none`,
        path,
      );
    },

    symbol(name) {
      const target = exports.function(name);
      return target ? pointerTo(target, name) : exports.variable(name);
    },

    trampolines(signature, path) {
      const wasmSignature = wasmSignatureOf(signature, path);
      const { type } = wasmSignature;
      if (!spares.has(codeSpace())) spares.set(codeSpace(), new Spares());
      const unused = spares.get(codeSpace())!.of(signature);
      const expose = (run: RawFunction): number =>
        addToTable(type, asWasmFunction(type, answering(wasmSignature, run, memoryOf)));
      return () => unused.shift() ?? new Trampoline(expose, (trampoline) => unused.push(trampoline));
    },
  };
}

const EMSCRIPTEN_LETTERS = { i32: "i", i64: "j", f32: "f", f64: "d" };

/**
 * A 32-bit WebAssembly module: an instance's `exports`, or an Emscripten `Module`. It finds the memory, `malloc`, `free`
 * and the function table when a call first needs them, and `options` supplies what it cannot find.
 *
 * @throws A `MemoryError`: `invalid-value` for anything but a module. A call is `invalid-layout` if it needs what the
 * module does not export.
 * @example
 * // int add(int a, int b) { return a + b; }
 * const bytes = Uint8Array.from(atob("AGFzbQEAAAABBwFgAn9/AX8DAgEABwcBA2FkZAAACgkBBwAgACABags="), (c) => c.charCodeAt(0));
 * const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes));
 * wasmLibrary(instance.exports).bind({ add: func([i32, i32], i32) }).add(2, 3); // => 5
 */
export function wasmLibrary(module: object, options?: WasmLibraryOptions): Library<number> {
  return libraryOver(wasmHost(new ModuleExports(module, options), module));
}
