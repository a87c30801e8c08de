// What a hand-over has yet to check. No element is listed twice, however many pointers lead to it.
import type { Codec } from "../codec/codec.js";
import { regionsAt } from "../codec/slots.js";
import { arrayCodec } from "../layouts/array.js";
import { joinPath } from "../memory/errors.js";
import type { Store } from "../memory/store.js";
import type { Block } from "./block.js";
import { cover, type Coverage } from "./coverage.js";

/** An error names only this many of the pointers that led to it. */
const MAX_HOPS_NAMED = 8;

/** A value must be written, and room need not be. */
export type Demand = "value" | "room";

/** How something was reached: through the pointer at `at` of a target, or as a root with this path. */
export interface Reached {
  readonly from: Source | string;
  readonly at: number;
}

/** A value whose pointers are followed. */
export interface Source extends Reached {
  readonly store: Store;
  readonly offset: number;
  readonly codec: Codec;
  /** Of a piece of an array: how many elements lie before it. */
  readonly skipped: number;
}

export interface ListedTarget extends Source {
  readonly block: Block;
  /** The layout whose rules it is held to: an array's element, or a struct before its tail got a length. */
  readonly unit: Codec;
  readonly demand: Demand;
}

/** A path within a target, with the index that the element has in the whole array. */
export const pathWithin = ({ skipped }: Source, path: string): string =>
  skipped ? path.replace(/^\d+/, (index) => `${+index + skipped}`) : path;

/** The path from a root to the pointer that something was reached through. */
export function pathTo({ from, at }: Reached): string {
  let path = "";
  for (let hops = 0; typeof from !== "string"; { from, at } = from, hops++) {
    const { codec, store, offset } = from;
    if (hops === MAX_HOPS_NAMED) path = joinPath("…", path);
    if (hops >= MAX_HOPS_NAMED) continue;
    path = joinPath(pathWithin(from, regionsAt({ codec, store, offset, path: "" }, at)[0].path), path);
  }
  return joinPath(from, path);
}

const strideIn = ({ codec }: ListedTarget): number => codec.array?.stride ?? codec.size;

let walks = 0;

export class Targets {
  readonly list: ListedTarget[] = [];
  readonly #id = ++walks;
  /** For each block that was reached more than once, the bytes that are listed, by what they are taken for. */
  #listed: Map<Block, Map<Codec, Map<string, Coverage>>> | undefined;

  add(target: ListedTarget): void {
    const { block, codec, offset } = target;
    if (codec.size === 0) return void this.list.push(target);
    if (block.walk !== this.#id) {
      block.walk = this.#id;
      block.target = this.list.push(target) - 1;
      return;
    }
    if (!this.#listed?.has(block)) this.#gapsOf(this.list[block.target]!);
    const gaps = this.#gapsOf(target);
    const stride = strideIn(target);
    for (let index = 0; index < gaps.length; index += 2) {
      const [start, end] = [gaps[index]!, gaps[index + 1]!];
      const piece = end - start === codec.size ? codec : arrayCodec(target.unit, (end - start) / stride);
      this.list.push({ ...target, offset: start, codec: piece, skipped: (start - offset) / stride });
    }
  }

  /** Counts a target as listed, and gives the ranges of it that were not. */
  #gapsOf(target: ListedTarget): number[] {
    const { block, offset, codec, unit, demand } = target;
    const byUnit = (this.#listed ??= new Map<Block, never>()).get(block) ?? new Map<Codec, Map<string, Coverage>>();
    const sets = byUnit.get(unit) ?? new Map<string, Coverage>();
    this.#listed.set(block, byUnit.set(unit, sets));
    // Two runs share elements only if those lie in step.
    const stride = strideIn(target);
    const key = `${demand} ${stride} ${offset % stride}`;
    const gaps: number[] = [];
    sets.set(key, cover(sets.get(key), offset, offset + codec.size, gaps));
    return gaps;
  }
}
