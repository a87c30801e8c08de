import { Block, type BlockOwner } from "../arena/block.js";
import { codecOf } from "../codec/layout-value.js";
import { u8 } from "../layouts/numbers.js";
import { letGo } from "../memory/holding.js";
import type { Temporaries, Temporary } from "./temporary.js";

/** The temporaries that may end in any order. Each is a block of the address space like any other. */
export class BlocksForCalls implements Temporaries {
  constructor(readonly heap: BlockOwner) {}

  allocate(temporary: Temporary, size: number, align: number): void {
    const { heap } = this;
    const { store, address } = heap.backend.allocate(size, align);
    temporary.begin(store, 0, address, size, align);
    store.mark(0, size);
    heap.backend.space.add((temporary.block = new Block(heap, store, address, codecOf(u8), 0)));
  }

  free(temporary: Temporary): void {
    const { block } = temporary;
    temporary.end();
    letGo(block!);
  }
}
