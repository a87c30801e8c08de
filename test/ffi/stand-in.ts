// A stand-in for a WebAssembly module: a real memory and table, JavaScript functions, and an allocator that keeps books.
import { wasmLibrary } from "maybe-uninit/ffi";

/** What `malloc` leaves in a block, so that a byte that nobody zeroed shows. */
export const DIRT = 0xdd;

export function standIn(functions?) {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const table = new WebAssembly.Table({ initial: 1, element: "anyfunc" });
  const live = new Map<number, number>();
  let top = 1024;
  const c = {
    memory,
    table,
    live,
    allocations: 0,
    /** Makes each allocation grow the memory, which detaches every view of it. */
    grows: false,
    get bytes() {
      return new Uint8Array(memory.buffer);
    },
    get view() {
      return new DataView(memory.buffer);
    },
    slice: (address, length) => Array.from(c.bytes.subarray(address, address + length)),
    text: (address) => Buffer.from(c.bytes.subarray(address, c.bytes.indexOf(0, address))).toString(),
    callPointer: (index, ...args) => table.get(index)(...args),
    malloc(size) {
      if (live.size === 0) top = 1024;
      const address = top;
      top += (size + 7) & ~7;
      const lacking = Math.ceil((top - memory.buffer.byteLength) / 65_536);
      if (lacking > 0 || c.grows) memory.grow(Math.max(lacking, 1));
      c.bytes.fill(DIRT, address, address + size);
      // Last, since the stack may overflow before.
      live.set(address, size);
      c.allocations++;
      return address;
    },
    free(address) {
      if (!live.has(address)) throw new Error(`freed ${address}, which is no live block`);
      c.bytes.fill(DIRT, address, address + live.get(address));
      live.delete(address);
    },
  };
  const exports = { memory, __indirect_function_table: table, malloc: c.malloc, free: c.free, ...functions?.(c) };
  return { c, exports, lib: wasmLibrary(exports) };
}
