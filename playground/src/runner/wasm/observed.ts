// The `WebAssembly` that a program sees. Its instances work as usual, and tell an observer what their code does.
import { ALLOCATOR, HOOKS, type Toolkit, withHooks } from "./rewrite.js";

export interface ObservedInstance {
  /** All of its memory, as it is now. */
  bytes(): Uint8Array;
}

export interface Observer {
  /** JavaScript calls an export. `run` makes the call. */
  called(instance: ObservedInstance, name: string, args: readonly unknown[], run: () => unknown): unknown;
  /** The module calls its own `malloc` or `free`. */
  calledAllocator(instance: ObservedInstance, name: string, args: readonly unknown[], run: () => unknown): unknown;
  stored(instance: ObservedInstance, address: number, size: number): void;
  cannotFollow(): void;
}

type Functions = Record<string, (...args: unknown[]) => unknown>;

const owners = new WeakMap<object, ObservedInstance>();

export const isExport = (value: unknown): boolean => owners.has(value as object);

/** The instance that some exports belong to. */
export function instanceBehind(module: unknown): ObservedInstance | undefined {
  const exports = module instanceof WebAssembly.Instance ? module.exports : module;
  return Object.values(exports ?? {}).reduce<ObservedInstance | undefined>(
    (found, member) => found ?? owners.get(member as object),
    undefined,
  );
}

const copyOf = (source: BufferSource) =>
  ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice()
    : new Uint8Array(source).slice();

export function observedWebAssembly(toolkit: Toolkit, observer: Observer): typeof WebAssembly {
  const hookedTwins = new WeakMap<WebAssembly.Module, WebAssembly.Module>();

  function compile(source: BufferSource): WebAssembly.Module {
    const module = new WebAssembly.Module(source);
    try {
      hookedTwins.set(module, new WebAssembly.Module(withHooks(toolkit, copyOf(source))));
    } catch {
      observer.cannotFollow();
    }
    return module;
  }

  function instantiate(module: WebAssembly.Module, imports?: WebAssembly.Imports): WebAssembly.Instance {
    const twin = hookedTwins.get(module);
    if (!twin) return new WebAssembly.Instance(module, imports);
    const observed = { bytes: () => new Uint8Array(memory?.buffer ?? new ArrayBuffer(0)) };
    let originals: Functions | undefined = undefined;
    let memory: WebAssembly.Memory | undefined = undefined;
    const hooks: Functions = {
      stored: (address, size) => observer.stored(observed, (address as number) >>> 0, (size as number) >>> 0),
    };
    for (const { name } of WebAssembly.Module.exports(module)) {
      const run = (args: unknown[]) => () => originals![HOOKS + name]!(...args);
      hooks[`outer ${name}`] = (...args) => observer.called(observed, name, args, run(args));
      if (ALLOCATOR.includes(name))
        hooks[`inner ${name}`] = (...args) => observer.calledAllocator(observed, name, args, run(args));
    }
    const instance = new WebAssembly.Instance(twin, { ...imports, [HOOKS]: hooks });
    originals = instance.exports as Functions;
    const exports = Object.entries(instance.exports).filter(([name]) => !name.startsWith(HOOKS));
    const members = [...exports.map(([, member]) => member), ...Object.values(imports ?? {}).flatMap(Object.values)];
    memory = members.find((member) => member instanceof WebAssembly.Memory);
    for (const [, member] of exports) owners.set(member, observed);
    return Object.defineProperty(instance, "exports", { value: Object.freeze(Object.fromEntries(exports)) });
  }

  return Object.assign(Object.create(WebAssembly), {
    Module: new Proxy(WebAssembly.Module, { construct: (_, [source]) => compile(source) }),
    Instance: new Proxy(WebAssembly.Instance, { construct: (_, [module, imports]) => instantiate(module, imports) }),
    compile: async (source: BufferSource) => compile(source),
    async instantiate(source: BufferSource | WebAssembly.Module, imports?: WebAssembly.Imports) {
      if (source instanceof WebAssembly.Module) return instantiate(source, imports);
      const module = compile(source);
      return { module, instance: instantiate(module, imports) };
    },
  });
}
