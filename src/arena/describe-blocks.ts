import type { BlockInfo, LinkInfo } from "../../types/api/arena.js";
import type { Region } from "../codec/codec.js";
import { regionsAt } from "../codec/slots.js";
import { openRegion } from "../codec/transfer.js";
import { toPlace } from "../place/place.js";
import { getAddress } from "./addresses.js";
import type { Block } from "./block.js";
import { currentLink } from "./link-to.js";
import { pointerMapOf } from "./pointer-map.js";
import { eachPointerSlot, type SlotVisitor } from "./pointer-slots.js";

export function describeBlock(block: Block): BlockInfo {
  const { store, heap, id } = block;
  const region: Region = { codec: block.codec!, store, offset: 0, path: "" };
  // By offset, since the fields of a union visit one slot several times.
  const links = new Map<number, LinkInfo>();
  const visitor: SlotVisitor = {
    pointerAt({ size }, offset, overlaid) {
      const address = store.isWritten(offset, offset + size) && getAddress(store.view, store.base + offset, size);
      if (!address) return;
      const target = currentLink(store, offset, address)?.block ?? (overlaid ? undefined : heap.find(address));
      if (!target && overlaid) return;
      links.set(offset, {
        path: regionsAt(region, offset)[0].path,
        offset,
        address: heap.backend.wide ? BigInt(address) : address,
        target: target?.owned && target.heap === heap ? target.id : undefined,
        dangling: target?.store.state === "freed",
      });
    },
  };
  openRegion(region);
  eachPointerSlot(visitor, pointerMapOf(region.codec), store, 0);
  return { id, address: block.addressAt(0), size: store.size, place: toPlace(region), links: [...links.values()] };
}
