// Follows the pointers between the blocks of one arena, through its public `blocks()`.
import type { Arena, BlockInfo, LinkInfo, MemoryError } from "maybe-uninit";
import type { ArenaInfo, BlockLabel, Link } from "../protocol.js";
import { hex } from "./reading.js";

/** `blocks()` describes every block, so that an arena which has made more is no longer asked. */
export const MAX_BLOCKS = 1000;

export class ArenaWatch {
  readonly #arena: Arena;
  readonly #info: ArenaInfo;
  #blocks = new Map<number, BlockInfo>();
  #made = 0;

  constructor(arena: Arena, info: ArenaInfo) {
    this.#arena = arena;
    this.#info = info;
  }

  /** How many blocks one `refresh` describes. */
  get cost(): number {
    return this.#blocks.size;
  }

  /** Counts a new block, and gives whether pointers are still followed. */
  count(): boolean {
    return ++this.#made <= MAX_BLOCKS;
  }

  refresh(): void {
    try {
      const blocks = this.#made <= MAX_BLOCKS ? this.#arena.blocks() : [];
      this.#blocks = new Map(blocks.map((block) => [block.id, block]));
    } catch {
      // Its memory is gone, which each block's own watch reports.
      this.#blocks.clear();
    }
  }

  newest(): BlockLabel | undefined {
    this.refresh();
    const block = [...this.#blocks.values()].at(-1);
    return block && { arena: this.#info, id: block.id, address: hex(block.address) };
  }

  #linksOf(block: number | undefined): LinkInfo[] {
    return (block !== undefined && this.#blocks.get(block)?.links) || [];
  }

  linkAt(block: number, offset: number): Link | undefined {
    const link = this.#linksOf(block).find((each) => each.offset === offset);
    return link && { address: hex(link.address), target: link.target, dangling: link.dangling };
  }

  /** The block in which a refused hand-over counts its range. `path` leads there, through pointers. */
  blamedBlock(root: number, { kind, range }: MemoryError, path: string): number | undefined {
    let block: number | undefined = root;
    for (let rest = path; rest;) {
      const link: LinkInfo | undefined = this.#linksOf(block).find((each) => `${rest}.`.startsWith(`${each.path}.`));
      // A path that ends at a pointer blames the pointer itself, unless its target is unwritten.
      const isPointer = link?.path === rest && link.offset === range?.[0] && kind !== "uninit-read";
      if (!link || isPointer) return rest.startsWith("…") ? undefined : block;
      block = link.target;
      rest = rest.slice(link.path.length + 1);
    }
    return block;
  }
}
