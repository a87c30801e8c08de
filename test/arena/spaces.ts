import koffi from "koffi";
import { arena, wasm32, x86_64 } from "maybe-uninit";

const PAGE = 65_536;

/**
 * An allocator over a real WebAssembly memory that insists on being used correctly. It reuses the
 * last freed address, leaves dirt in what it hands out, and grows the memory when it runs out.
 */
export function strictAllocator(descriptor: WebAssembly.MemoryDescriptor = { initial: 1 }) {
  const memory = new WebAssembly.Memory(descriptor);
  const live = new Map<number, string>();
  const spare = new Map<string, number[]>();
  const misuses: string[] = [];
  let top = 16;
  return {
    memory,
    live,
    misuses,
    options: {
      memory,
      alloc(size: number, align: number) {
        const shape = `${size}/${align}`;
        let address = spare.get(shape)?.pop();
        if (address === undefined) {
          address = Math.ceil(top / align) * align;
          top = address + size;
          const lacking = top - memory.buffer.byteLength;
          if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE));
        }
        new Uint8Array(memory.buffer, address, size).fill(0xdd);
        live.set(address, shape);
        return address;
      },
      free(address: number, size: number, align: number) {
        const shape = `${size}/${align}`;
        if (live.get(address) !== shape) return void misuses.push(`free(${address}) as ${shape}`);
        live.delete(address);
        if (!spare.has(shape)) spare.set(shape, []);
        spare.get(shape).push(address);
      },
    },
  };
}

export function wasmArena(descriptor?: WebAssembly.MemoryDescriptor) {
  const allocator = strictAllocator(descriptor);
  return {
    ...allocator,
    heap: arena(allocator.options),
    /** The memory as foreign code sees it. */
    view: () => new DataView(allocator.memory.buffer),
    bytesAt: (address: number, length: number) => new Uint8Array(allocator.memory.buffer, address, length),
  };
}

export const KOFFI = { addressOf: koffi.address, bytesAt: koffi.view };

export const SPACES = [
  { name: "its own space", abi: wasm32, open: () => arena() },
  { name: "WebAssembly memory", abi: wasm32, open: () => wasmArena().heap },
  { name: "native memory", abi: x86_64, open: () => arena(KOFFI) },
];
