// Finds the places that a program makes, and knows which of its objects share a memory.
import {
  allocate,
  array,
  type ArrayVec,
  arrayVec,
  type Layout,
  type Memory,
  memoryOver,
  outParam,
  ptrTo,
  transmute,
  u8,
  uninit,
} from "maybe-uninit";
import type { MapUpdate, Site } from "../protocol.js";
import { offsetOfPart, type Place, startOf, Watch } from "./watch.js";

export interface Call {
  readonly site: Site;
  readonly callee: unknown;
  readonly receiver: unknown;
  readonly method: string | undefined;
  readonly args: readonly unknown[];
}

const MAX_MAPS = 12;

// The library does not export its classes.
const kindOf =
  <T>(sample: object) =>
  (value: unknown): value is T & object =>
    value instanceof sample.constructor;
const isPlace = kindOf<Place>(uninit(u8));
const isMemory = kindOf<Memory>(allocate(1, 1));
const isVector = kindOf<ArrayVec<Layout>>(arrayVec(u8, 1));
const isPointer = kindOf<object>(ptrTo(uninit(u8)));

/** Methods whose result is over the bytes of their receiver. */
const SAME_BYTES = new Set<unknown>(["at", "transpose", "spare", "lend"]);

export class Memories {
  readonly #watches: Watch[] = [];
  /** For each of the library's objects, the watches on its memory. Objects of one memory share the array. */
  readonly #shared = new WeakMap<object, Watch[]>();
  readonly #notify: (text: string) => void;

  constructor(notify: (text: string) => void) {
    this.#notify = notify;
  }

  get cost(): number {
    return this.#watches.reduce((sum, { cost }) => sum + cost, 0);
  }

  look(evenUnchanged: boolean): MapUpdate[] {
    return this.#watches.flatMap((watch) => watch.look(evenUnchanged) ?? []);
  }

  #of(value: unknown): Watch[] | undefined {
    return this.#shared.get(value as object);
  }

  /** Whether a call is to a method of a place, a pointer, a memory, a vector or a loan. */
  owns({ receiver }: Call): boolean {
    return this.#of(receiver) !== undefined;
  }

  /** The watches on the memory in which an error from this call counts its range. */
  touchedBy({ receiver, callee, args }: Call): Watch[] {
    // `transmute` counts in its copy, which matches the original only where that starts its memory.
    const mirrors = callee === transmute && isPlace(args[0]) && startOf(args[0]) === 0;
    const watches = this.#of(callee === outParam || mirrors ? args[0] : receiver) ?? [];
    const spansTwoMemories = isPointer(args[0]) && this.#of(args[0]) !== watches;
    return spansTwoMemories ? [] : watches;
  }

  #watch(owner: object, place: () => Place, title: string, line: number, peers: Watch[] = []): void {
    this.#shared.set(owner, peers);
    if (this.#watches.length === MAX_MAPS) return this.#notify(`Only the first ${MAX_MAPS} places are drawn.`);
    try {
      const watch = new Watch(place(), { id: this.#watches.length, title, line, raw: isMemory(owner) });
      this.#watches.push(watch);
      peers.push(watch);
    } catch {
      this.#notify(`The bytes of ${title} cannot be drawn.`);
    }
  }

  /** Before a call: follows its receiver, and the parts that it names. */
  prepare({ receiver, method, args, site }: Call): void {
    if (isPlace(receiver) && !this.#of(receiver))
      this.#watch(receiver, () => receiver, site.receiver ?? site.text, site.line);
    const watches = this.#of(receiver)?.filter(({ hasRoom }) => hasRoom) ?? [];
    let offsets: unknown[] = isMemory(receiver) ? [args[1]] : [];
    if (isPlace(receiver)) {
      const bounds = method === "fill" ? args.slice(-3, -1).filter((bound) => typeof bound === "number") : [];
      const prefix = method === "fill" && args.length === 4 ? `${args[0] as string}.` : "";
      const edges = bounds.flatMap((bound) => [`${prefix}${bound - 1}`, `${prefix}${bound}`]);
      offsets = [args[0], ...edges].map((path) => offsetOfPart(receiver, path));
    }
    for (const watch of watches) for (const offset of offsets) if (typeof offset === "number") watch.reveal(offset);
  }

  /** After a call: follows what it made. */
  adopt({ site, callee, receiver, method, args }: Call, result: unknown): void {
    if (typeof result !== "object" || !result || this.#of(result)) return;
    const { text, line } = site;
    const source = this.#of(callee === ptrTo || callee === outParam ? args[0] : receiver);
    if (source && (isPointer(result) || callee === outParam || SAME_BYTES.has(method))) {
      const parts =
        method === "transpose"
          ? (result as object[])
          : method === "lend"
            ? [result, (result as { slot: object }).slot]
            : [result];
      for (const part of parts) this.#shared.set(part, source);
    } else if (isPlace(result)) {
      this.#watch(result, () => result, text, line, isMemory(receiver) ? source : []);
    } else if (isMemory(result) && (callee === allocate || callee === memoryOver)) {
      // A new memory is all unwritten, so taking it as a place resets nothing.
      this.#watch(result, () => result.uninit(array(u8, result.size)), text, line);
    } else if (isVector(result) && callee === arrayVec) {
      // A new vector is empty, so its spare room is all of it.
      this.#watch(result, () => result.spare(), text, line);
    }
  }
}
