type Calls = typeof import("maybe-uninit/ffi");

/** A library for one program. It never reuses a block. */
export function idleLibrary({ wasmLibrary }: Calls) {
  let next = 16;
  function malloc(size: number) {
    const address = next;
    next += Math.ceil((size || 1) / 16) * 16;
    return address;
  }
  return wasmLibrary({ memory: new WebAssembly.Memory({ initial: 4 }), malloc, free() {}, f() {} });
}
