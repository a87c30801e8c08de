// Touches what hosts differ in: module resolution, generated code, text, WebAssembly growth and disposal.
import { createRequire } from "node:module";
import process from "node:process";
import { arena, array, bigEndian, cstring, decode, f32, MemoryError, struct, u32, uninit, wasm32 } from "maybe-uninit";

function kindOf(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof MemoryError)) throw error;
    return error.kind;
  }
}

const Point = struct({ x: f32, name: cstring(8) });
const half = uninit(Point).write("x", 1.5);

const memory = new WebAssembly.Memory({ initial: 1 });
const live = new Set();
const heap = arena({
  memory,
  alloc: () => [...live.add(memory.grow(1) * 65_536)].at(-1),
  free: (address) => live.delete(address),
});
const text = heap.string("größe");
const holder = heap.init(wasm32.pointer(cstring()), text);

const { bun, deno, node } = process.versions;
const results = {
  host: bun ? "bun" : deno ? "deno" : `node ${node}`,
  unwritten: kindOf(() => half.assumeInit()),
  written: half.write("name", "größe").assumeInit(),
  decoded: decode(bigEndian(u32), Uint8Array.of(0, 1, 2, 3, 4), 1),
  filled: uninit(array(struct({ x: f32 }), 5000))
    .fill((x) => ({ x }))
    .assumeInit()[4999],
  oneCopy: createRequire(import.meta.url)("maybe-uninit").u32 === u32,
  pointed: heap.ptr(wasm32.pointer(cstring()), heap.address(holder)).read().unsafeLoad().read(),
};
heap.free(text);
results.dangling = kindOf(() => heap.address(holder));
heap[Symbol.dispose ?? Symbol.for("Symbol.dispose")]();
console.log(JSON.stringify({ ...results, blocksLeft: live.size }));
