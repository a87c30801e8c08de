import { type Address, addressMinus, lowBits } from "../memory/provenance.js";
import { footprint } from "./backend.js";

interface Extent {
  readonly address: Address;
  readonly size: number;
}

/** The largest power of two that is at most the extent's size. */
const cellSizeOf = ({ size }: Extent): number => 2 ** (31 - Math.clz32(Math.min(footprint(size), 2 ** 31)));

const cellAt = (address: Address, cellSize: number): number => Math.floor(lowBits(address) / cellSize);

/**
 * Finds the extent that holds an address, in constant time. Extents do not overlap, so of those that
 * fill one to two cells of a size, at most one starts in each cell.
 */
export class AddressIndex<E extends Extent> {
  readonly #byCellSize = new Map<number, Map<number, E>>();

  add(extent: E): void {
    const cellSize = cellSizeOf(extent);
    const cells = this.#byCellSize.get(cellSize) ?? new Map<number, E>();
    this.#byCellSize.set(cellSize, cells.set(cellAt(extent.address, cellSize), extent));
  }

  remove(extent: E): void {
    const cellSize = cellSizeOf(extent);
    this.#byCellSize.get(cellSize)?.delete(cellAt(extent.address, cellSize));
  }

  find(address: Address): E | undefined {
    for (const [cellSize, cells] of this.#byCellSize) {
      const last = cellAt(address, cellSize);
      for (let cell = last; cell >= last - 2; cell--) {
        const extent = cells.get(cell);
        if (extent && extent.address <= address && addressMinus(address, extent.address) < footprint(extent.size))
          return extent;
      }
    }
    return undefined;
  }
}
