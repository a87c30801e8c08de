import { MemoryError } from "../memory/errors.js";
import { showAddress } from "../memory/provenance.js";
import { AddressSpace } from "./address-space.js";
import type { Backend } from "./backend.js";

export const NOWHERE = /* @__PURE__ */ new AddressSpace();

function refuse(): never {
  throw new MemoryError("invalid-value", "expected an arena, found a pointer outside any");
}

/** Where a pointer leads that is read outside any arena: it has an address, and no bytes. */
export const nowhere = (wide: boolean): Backend => ({
  space: NOWHERE,
  wide,
  allocate: refuse,
  free: refuse,
  release: refuse,
  bytesAt(address) {
    const detail = `outside an arena a pointer has only its address, ${showAddress(address)}; follow it with heap.ptr(layout, address)`;
    throw new MemoryError("out-of-bounds", detail);
  },
});
