import { growBits } from "../memory/borrowed.js";
import { MemoryError } from "../memory/errors.js";
import { Fault } from "../memory/fault.js";
import { Ledger } from "../memory/ledger.js";
import { type Address, showAddress } from "../memory/provenance.js";
import { MAX_MEMORY_BYTES, NO_BYTES, type Source, Store } from "../memory/store.js";
import type { Backend } from "./backend.js";

/** Every kind of write asks a store's ledger whether it may overwrite a range. This one never agrees. */
class ReadOnly extends Ledger {
  override requireNoLeak(start: number, end: number): never {
    const detail = "this FFI gives copies of foreign memory, so a write would be lost; write to a block of the arena";
    throw new Fault("invalid-value", detail, start, end);
  }
}

/** Foreign memory from an address on. It is viewed only as far as it is used. */
export function foreignStore(backend: Backend, address: Address): Store {
  const follow: Source["follow"] = (store, end, path) => {
    if (end === 0) return;
    const bytes = backend.bytesAt(address, end);
    if (bytes.length < end) {
      const detail = `expected ${end} bytes at ${showAddress(address)}, found that the memory has ${bytes.length} there`;
      throw new MemoryError("out-of-bounds", detail, path);
    }
    if (backend.givesCopies?.()) store.ledger = new ReadOnly();
    store.attach({ bytes, view: new DataView(bytes.buffer, bytes.byteOffset, end), bits: growBits(store.bits, end) });
  };
  return new Store(NO_BYTES, 0, MAX_MEMORY_BYTES, 1, "arena", { follow });
}
