// Finds what a library needs in an instance's exports or in an Emscripten `Module`.
import type { FunctionTable } from "../../../types/ffi/library.js";
import { expected, isRecord, knownOptions, MemoryError, requireFunction } from "../../internals.js";

type Exports = Record<string, unknown>;
type Callable = (...args: unknown[]) => unknown;
type Need = "memory" | "alloc" | "free" | "table";

const FLAGS: Readonly<Record<Need, readonly [clang: string, emscripten: string]>> = {
  memory: ["-Wl,--export-memory, or without -Wl,--import-memory", "-sEXPORTED_RUNTIME_METHODS=HEAPU8"],
  alloc: ["-Wl,--export=malloc,--export=free", "-sEXPORTED_FUNCTIONS=_malloc,_free"],
  free: ["-Wl,--export=malloc,--export=free", "-sEXPORTED_FUNCTIONS=_malloc,_free"],
  table: ["-Wl,--export-table,--growable-table", "-sEXPORTED_RUNTIME_METHODS=addFunction -sALLOW_TABLE_GROWTH"],
};

const hasTag = (value: unknown, tag: string): boolean =>
  Object.prototype.toString.call(value) === `[object WebAssembly.${tag}]`;

/** A debug build of Emscripten has hidden getters that abort, in place of what it does not export. */
function member(exports: Exports, name: string): unknown {
  const own = Object.getOwnPropertyDescriptor(exports, name) ?? {};
  return ("get" in own && !own.enumerable) || name in Object.prototype ? undefined : exports[name];
}

/** One for each `Module`, since it names the address space. */
const heapMemories = /* @__PURE__ */ new WeakMap<object, object>();

/** Stands for a memory that Emscripten keeps to itself. It replaces `HEAPU8` whenever that memory grows. */
function memoryBehind(module: Exports): object | undefined {
  if (!heapMemories.has(module) && ArrayBuffer.isView(member(module, "HEAPU8"))) {
    heapMemories.set(module, {
      [Symbol.toStringTag]: "WebAssembly.Memory",
      get buffer() {
        return (module.HEAPU8 as Uint8Array).buffer;
      },
    });
  }
  return heapMemories.get(module);
}

export class ModuleExports {
  readonly #module: Exports;
  readonly #options: { readonly [K in Need]?: unknown };
  readonly isEmscripten: boolean;

  constructor(module: unknown, options: unknown) {
    if (!isRecord(module) || typeof module.then === "function" || hasTag(module, "Module"))
      throw new MemoryError(
        "invalid-value",
        expected("an instance's exports, or an Emscripten Module that is ready", module),
      );
    this.#module = hasTag(module, "Instance") ? (module.exports as Exports) : module;
    const { memory, alloc, free, table } = knownOptions(options, ["memory", "alloc", "free", "table"], "invalid-value");
    this.#options = { memory, alloc, free, table };
    for (const [name, tag] of [
      ["memory", "Memory"],
      ["table", "Table"],
    ] as const) {
      const given = this.#options[name];
      if (given !== undefined && !hasTag(given, tag))
        throw new MemoryError("invalid-value", expected(`a WebAssembly.${tag}`, given), name);
    }
    if (alloc !== undefined) requireFunction(alloc, "alloc");
    if (free !== undefined) requireFunction(free, "free");
    this.isEmscripten = ["HEAPU8", "calledRun", "_malloc"].some((name) => name in module);
  }

  /** The instance's own exports. Emscripten may hide them, or shorten their names. */
  get #inner(): Exports {
    const inner = this.isEmscripten
      ? (member(this.#module, "wasmExports") ?? member(this.#module, "asm"))
      : this.#module;
    return isRecord(inner) ? inner : {};
  }

  function(name: string): Callable | undefined {
    const inner = this.#inner;
    // Emscripten's own wrappers hide a function's type, and cost a call.
    const found = !this.isEmscripten || "__wasm_call_ctors" in inner ? member(inner, name) : undefined;
    const wrapper = this.isEmscripten ? member(this.#module, `_${name}`) : undefined;
    return [found, wrapper].find((value) => typeof value === "function") as Callable | undefined;
  }

  #tagged(tag: string, ...names: string[]): unknown {
    const inner = this.#inner;
    const named = names.flatMap((name) => [member(this.#module, name), member(inner, name)]);
    return [...named, ...Object.keys(inner).map((name) => inner[name])].find((value) => hasTag(value, tag));
  }

  missing(need: Need, problem = `exports no ${need === "alloc" ? "malloc" : need}`): MemoryError {
    const flag = FLAGS[need][+this.isEmscripten]!;
    return new MemoryError(
      "invalid-layout",
      `the module ${problem}; build it with ${flag}, or pass { ${need} } to wasmLibrary`,
      need,
    );
  }

  memory(): object | undefined {
    return this.#options.memory ?? this.#tagged("Memory", "memory", "wasmMemory") ?? memoryBehind(this.#module);
  }

  allocator(need: "alloc" | "free"): Callable | undefined {
    const name = need === "alloc" ? "malloc" : "free";
    return (this.#options[need] as Callable | undefined) ?? this.function(name);
  }

  table(): FunctionTable | undefined {
    return (this.#options.table ?? this.#tagged("Table", "__indirect_function_table", "wasmTable")) as
      FunctionTable | undefined;
  }

  global(name: string): { value: unknown } | undefined {
    const found = member(this.#inner, name);
    return hasTag(found, "Global") ? (found as { value: unknown }) : undefined;
  }

  /** A function of Emscripten's own, such as `addFunction`, its way into a table that it does not export. */
  runtimeMethod(name: string): Callable | undefined {
    const found = member(this.#module, name);
    return this.isEmscripten && typeof found === "function" ? (found as Callable) : undefined;
  }
}
