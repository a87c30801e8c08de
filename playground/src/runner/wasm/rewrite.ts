// Rewrites a WebAssembly module, through its text format, so that it tells what it does:
//
//   each store                   is followed by a call of the import `stored`, with its address and size
//   each exported function       is replaced by an import of the same type, which is to call the original
//   each call of malloc or free  goes through such an import too
import type wabt from "wabt";

export type Toolkit = Awaited<ReturnType<typeof wabt>>;

declare function importScripts(url: string): void;

export function loadToolkit(): Promise<Toolkit> {
  importScripts("toolkit.js");
  return (globalThis as unknown as { wabt: typeof wabt }).wabt();
}

/** The module name of the new imports, and the start of the names under which the originals are exported. */
export const HOOKS = "playground:";
export const ALLOCATOR = ["malloc", "free"];

const TYPES = ["i32", "i64", "f32", "f64", "v128"];
const EXPORT = /^ {2}\(export "([^"\\]*)" \(func (\S+?)\)\)/gm;
const STORE = /^ +(\w+)\.store(\d*)(?: offset=(\d+))?(?: align=\d+)?(?=\)*$)/gm;
const BULK_STORE = /^ +memory\.(?:fill|copy|init)[^)\n]*/gm;
/** Ways to write to memory that those patterns miss, and code that runs before the hooks can reach the originals. */
const UNFOLLOWED = /^ +(?:\w+\.(?:atomic\.|store\d+_lane)|\(start )/m;

const [ADDRESS, SIZE] = ["$hook.address", "$hook.size"];
const valueOf = (type: string) => `$hook.${type}`;

/** Repeats an instruction with its operands, which it leaves in these globals. */
const keeping = (globals: readonly string[], instruction: string) =>
  [...globals.toReversed().map((name) => `global.set ${name}`), ...globals.map((name) => `global.get ${name}`)]
    .concat(instruction)
    .join(" ");

function hookStore(instruction: string, type: string, narrowBits: string, offset = "0"): string {
  const size = Number(narrowBits || type.slice(1)) / 8;
  const report = `global.get ${ADDRESS} i32.const ${offset} i32.add i32.const ${size} call $hook.stored`;
  return `${keeping([ADDRESS, valueOf(type)], instruction)} ${report}`;
}

const hookBulkStore = (instruction: string) =>
  `${keeping([ADDRESS, valueOf("i32"), SIZE], instruction)} global.get ${ADDRESS} global.get ${SIZE} call $hook.stored`;

function hookText(text: string): string {
  if (UNFOLLOWED.test(text)) throw new Error("this module cannot be followed");
  const types = new Map([...text.matchAll(/\(func (\S+) (\(type \S+?\))/g)].map(([, id, type]) => [id, type]));
  const imports = [`(import "${HOOKS}" "stored" (func $hook.stored (param i32 i32)))`];
  function hookFor(name: string, id: string): string {
    const hook = `$hook.${imports.length}`;
    imports.push(`(import "${HOOKS}" "${name}" (func ${hook} ${types.get(id)}))`);
    return hook;
  }
  const innerCalls = new Map<string, string>();
  const body = text
    .replace(EXPORT, (_, name: string, id: string) => {
      if (ALLOCATOR.includes(name)) innerCalls.set(id, hookFor(`inner ${name}`, id));
      return `(export "${name}" (func ${hookFor(`outer ${name}`, id)})) (export "${HOOKS}${name}" (func ${id}))`;
    })
    .replace(/(?<=^ +call )[^\s)]+/gm, (id) => innerCalls.get(id) ?? id)
    .replace(STORE, hookStore)
    .replace(BULK_STORE, hookBulkStore);
  const global = (name: string, type: string) =>
    `(global ${name} (mut ${type}) (${type}.const ${type === "v128" ? "i64x2 0 0" : 0}))`;
  const globals = [global(ADDRESS, "i32"), global(SIZE, "i32"), ...TYPES.map((type) => global(valueOf(type), type))];
  return body
    .replace(/^\(module.*/, () => `(module ${imports.join(" ")}`)
    .replace(/\)\s*$/, () => `${globals.join(" ")})`);
}

/** Throws for a module that it cannot follow. */
export function withHooks(toolkit: Toolkit, bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const module = toolkit.readWasm(bytes, {});
  // With names in place of numbers, the new imports shift nothing.
  module.generateNames();
  module.applyNames();
  const hooked = toolkit.parseWat("module", hookText(module.toText({})));
  hooked.resolveNames();
  return Uint8Array.from(hooked.toBinary({}).buffer);
}
