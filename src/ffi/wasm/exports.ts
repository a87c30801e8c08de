// Finds what a library needs in an instance's exports or in an Emscripten `Module`.
import type { FunctionTable } from "../../../types/ffi/library.js";
import { expected, isRecord, knownOptions, MemoryError, requireFunction } from "../../internals.js";

type Exports = Record<string, unknown>;
type Callable = (...args: unknown[]) => unknown;
type Need = "memory" | "alloc" | "free" | "table";

const FLAGS: Readonly<Record<Need, readonly [clang: string, emscripten: string]>> = {
  memory: ["-Wl,--export-memory, or without -Wl,--import-memory", "-sEXPORTED_RUNTIME_METHODS=wasmMemory"],
  alloc: ["-Wl,--export=malloc,--export=free", "-sEXPORTED_FUNCTIONS=_malloc,_free"],
  free: ["-Wl,--export=malloc,--export=free", "-sEXPORTED_FUNCTIONS=_malloc,_free"],
  table: ["-Wl,--export-table,--growable-table", "-sEXPORTED_RUNTIME_METHODS=wasmTable -sALLOW_TABLE_GROWTH"],
};

const hasTag = (value: unknown, tag: string): boolean =>
  Object.prototype.toString.call(value) === `[object WebAssembly.${tag}]`;

const isShared = (buffer: unknown): boolean => Object.prototype.toString.call(buffer) === "[object SharedArrayBuffer]";

/** A debug build of Emscripten has hidden getters that abort, in place of what it does not export. */
function member(exports: Exports, name: string): unknown {
  const own = Object.getOwnPropertyDescriptor(exports, name) ?? {};
  return ("get" in own && !own.enumerable) || name in Object.prototype ? undefined : exports[name];
}

/** Only a `Module` has these, though one of a late release may have none. */
const MARKS = ["HEAPU8", "calledRun", "_malloc"];

/** A `Module` has `_add` for C's `add`. An instance's exports have no prototype, and a copy of them may have WASI's two names. */
const hasPrefixedNames = (module: Exports): boolean =>
  Object.getPrototypeOf(module) !== null && Object.keys(module).some((name) => /^_(?!_|initialize$|start$)/.test(name));

/** One for each `Module`, since it names the address space. */
const heapMemories = /* @__PURE__ */ new WeakMap<object, object>();

/** Stands for a memory that Emscripten keeps to itself. It replaces `HEAPU8` whenever this thread grows that memory. */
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
  readonly #hasMarks: boolean;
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
    this.#hasMarks = MARKS.some((name) => name in module);
    this.isEmscripten = this.#hasMarks || hasPrefixedNames(module);
  }

  /** The instance's own exports. Emscripten may hide them, or shorten their names. */
  get #inner(): Exports {
    const inner = this.isEmscripten && (member(this.#module, "wasmExports") ?? member(this.#module, "asm"));
    if (isRecord(inner)) return inner;
    return this.#hasMarks ? {} : this.#module;
  }

  function(name: string): Callable | undefined {
    const inner = this.#inner;
    const found = [
      // Emscripten's own wrappers hide a function's type, and cost a call.
      "__wasm_call_ctors" in inner && member(inner, name),
      this.isEmscripten && member(this.#module, `_${name}`),
      inner === this.#module && member(inner, name),
    ];
    return found.find((value) => typeof value === "function") as Callable | undefined;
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

  /** It is called with a size and an alignment, or with an address and those two. */
  allocator(need: "alloc" | "free"): Callable | undefined {
    const name = need === "alloc" ? "malloc" : "free";
    const chosen = (this.#options[need] as Callable | undefined) ?? this.function(name);
    if (!chosen || !this.isEmscripten) return chosen;
    // A debug build aborts where a function gets more arguments than it has.
    const allocator: Callable = chosen === member(this.#module, `_${name}`) ? (first) => chosen(first) : chosen;
    return need === "alloc" && this.#mayLagBehind() ? this.#requiringReach(allocator) : allocator;
  }

  #mayLagBehind(): boolean {
    const memory = this.memory() as { buffer: unknown } | undefined;
    return !!memory && memory === heapMemories.get(this.#module) && isShared(memory.buffer);
  }

  #requiringReach(alloc: Callable): Callable {
    return (size, align) => {
      const address = alloc(size, align) as number;
      if ((address >>> 0) + (size as number) <= (this.#module.HEAPU8 as Uint8Array).length || !address) return address;
      this.allocator("free")?.(address, size, align);
      throw this.missing("memory", "has a HEAPU8 that is out of date, since another thread grew its memory");
    };
  }

  table(): FunctionTable | undefined {
    return (this.#options.table ?? this.#tagged("Table", "__indirect_function_table", "wasmTable")) as
      FunctionTable | undefined;
  }

  /** The address of an exported variable. Emscripten gives it as a number, and an instance as a global. */
  variable(name: string): number | undefined {
    const found = this.global(name)?.value ?? (this.isEmscripten ? member(this.#module, `_${name}`) : undefined);
    return typeof found === "number" ? found >>> 0 : undefined;
  }

  global(name: string): { value: unknown } | undefined {
    const found = member(this.#inner, name);
    return hasTag(found, "Global") ? (found as { value: unknown }) : undefined;
  }

  /** Something of Emscripten's own, which `-sEXPORTED_RUNTIME_METHODS` names. */
  runtimeMember(name: string): unknown {
    return this.isEmscripten ? member(this.#module, name) : undefined;
  }

  /** A function of Emscripten's own, such as `addFunction`, its way into a table that it does not export. */
  runtimeMethod(name: string): Callable | undefined {
    const found = this.runtimeMember(name);
    return typeof found === "function" ? (found as Callable) : undefined;
  }
}
