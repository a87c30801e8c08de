import { type Address, addressMinus, lowBits } from "../memory/provenance.js";
import { footprint } from "./backend.js";

interface Extent {
  readonly address: Address;
  readonly size: number;
}

/** The largest power of two that is at most the extent's size. */
const cellSizeOf = ({ size }: Extent): number => 2 ** (31 - Math.clz32(Math.min(footprint(size), 2 ** 31)));

const cellAt = (address: Address, cellSize: number): number => Math.floor(lowBits(address) / cellSize);

const holds = (extent: Extent, address: Address): boolean =>
  extent.address <= address && addressMinus(address, extent.address) < footprint(extent.size);

/**
 * Finds the extent that holds an address, in constant time. Of the extents that fill one to two cells of a size and do not
 * overlap, at most one starts in each cell. They overlap only where one arena allocates inside a block of another, or an
 * allocator was reset under an arena. Then the smallest counts, and of two that start in one cell the newer.
 */
export class AddressIndex<E extends Extent> {
  /** Ascending by size. */
  readonly #grids: { readonly cellSize: number; readonly cells: Map<number, E> }[] = [];

  #cellsFor(cellSize: number): Map<number, E> {
    const known = this.#grids.find((grid) => grid.cellSize === cellSize);
    if (known) return known.cells;
    const cells = new Map<number, E>();
    this.#grids.push({ cellSize, cells });
    this.#grids.sort((a, b) => a.cellSize - b.cellSize);
    return cells;
  }

  add(extent: E): void {
    const cellSize = cellSizeOf(extent);
    this.#cellsFor(cellSize).set(cellAt(extent.address, cellSize), extent);
  }

  remove(extent: E): void {
    const cellSize = cellSizeOf(extent);
    const [cells, cell] = [this.#cellsFor(cellSize), cellAt(extent.address, cellSize)];
    if (cells.get(cell) === extent) cells.delete(cell);
  }

  find(address: Address): E | undefined {
    for (const { cellSize, cells } of this.#grids) {
      if (cells.size === 0) continue;
      const last = cellAt(address, cellSize);
      for (let cell = last; cell >= last - 2; cell--) {
        const extent = cells.get(cell);
        if (extent && holds(extent, address)) return extent;
      }
    }
    return undefined;
  }
}
