// Finds the places that a program makes, and knows which of its objects share a memory.
import {
  allocate,
  array,
  arrayVec,
  MemoryError,
  memoryOver,
  outParam,
  ptrTo,
  transmute,
  u8,
  union,
} from "maybe-uninit";
import type { MapInfo, MapUpdate, Marked, Site } from "../protocol.js";
import { ArenaWatch, MAX_BLOCKS } from "./arena-watch.js";
import { Bindings } from "./bindings.js";
import type { Call } from "./call.js";
import { isArena, isMemory, isPlace, isPointer, isVector, type Place } from "./kinds.js";
import { partAt, rangeOf, startOf } from "./parts.js";
import { declareUnion } from "./unions.js";
import { Watch } from "./watch.js";

const MAX_MAPS = 24;

/** Methods whose result is over the bytes of their receiver. */
const SAME_BYTES = new Set<unknown>(["at", "transpose", "spare", "lend", "ptr", "add", "byteAdd", "cast", "field"]);

const READS = new Set<unknown>(["read", "unsafeRead", "take"]);

export class Memories {
  readonly #watches: Watch[] = [];
  /** For each of the library's objects, the watches on its memory. Objects of one memory share the array. */
  readonly #shared = new WeakMap<object, Watch[]>();
  readonly #arenas = new WeakMap<object, ArenaWatch>();
  readonly bindings = new Bindings();
  #arenaCount = 0;
  readonly #notify: (text: string) => void;

  constructor(notify: (text: string) => void) {
    this.#notify = notify;
  }

  get #drawnArenas(): Set<ArenaWatch> {
    return new Set(this.#watches.flatMap(({ arena }) => arena ?? []));
  }

  get cost(): number {
    return [...this.#watches, ...this.#drawnArenas].reduce((sum, { cost }) => sum + cost, 0);
  }

  look(evenUnchanged: boolean): MapUpdate[] {
    for (const arena of this.#drawnArenas) arena.refresh();
    return this.#watches.flatMap((watch) => watch.look(evenUnchanged) ?? []);
  }

  of(value: unknown): Watch[] | undefined {
    return this.#shared.get(value as object);
  }

  /** Makes a map the one that an object of C is drawn in. */
  share(object: object, watch: Watch): void {
    this.#shared.set(object, [watch]);
  }

  /** Whether a call is to a method of a place, a pointer, a memory, an arena, a vector or a loan. */
  owns({ receiver }: Call): boolean {
    return this.of(receiver) !== undefined || isArena(receiver);
  }

  /** The watches on the memory in which an error from this call counts its range. */
  touchedBy(call: Call, error: unknown): Watch[] {
    const { receiver, callee, args } = call;
    const passed = error instanceof MemoryError && this.bindings.argumentAt(call, error.path);
    if (passed) return this.#blamedByHandOver(passed.argument, error, passed.path);
    if (isArena(receiver)) return error instanceof MemoryError ? this.#blamedByHandOver(args[0], error) : [];
    // `transmute` counts in its copy, which matches the original only where that starts its memory.
    const mirrors = callee === transmute && isPlace(args[0]) && startOf(args[0]) === 0;
    const watches = this.of(callee === outParam || mirrors ? args[0] : receiver) ?? [];
    const spansTwoMemories = isPointer(args[0]) && this.of(args[0]) !== watches;
    return spansTwoMemories ? [] : watches;
  }

  #blamedByHandOver(place: unknown, error: MemoryError, path = error.path): Watch[] {
    const root = this.#watches.find((watch) => watch.place === place);
    if (!root?.arena) {
      // C gets a copy of any other place, and a range in that matches the original only where that starts its memory.
      const watches = this.of(place) ?? [];
      return isPlace(place) && startOf(place) === 0 ? watches : watches.filter(({ object }) => object);
    }
    const id = root.info.block && root.arena.blamedBlock(root.info.block.id, error, path);
    return this.#watches.filter(({ arena, info }) => id !== undefined && arena === root.arena && info.block?.id === id);
  }

  /** Starts a map, if there is room for one. */
  draw(place: Place, label: Omit<MapInfo, "id" | "offset" | "size">, arena?: ArenaWatch): Watch | undefined {
    if (this.#isFull()) return undefined;
    const watch = new Watch(place, { ...label, id: this.#watches.length }, arena);
    this.#watches.push(watch);
    return watch;
  }

  #isFull(): boolean {
    const isFull = this.#watches.length === MAX_MAPS;
    if (isFull) this.#notify(`Only the first ${MAX_MAPS} places are drawn.`);
    return isFull;
  }

  #watch(
    owner: object,
    place: () => Place,
    { text: title, line }: Site,
    peers: Watch[] = [],
    arena?: ArenaWatch,
  ): void {
    this.#shared.set(owner, peers);
    if (this.#isFull()) return;
    try {
      peers.push(this.draw(place(), { title, line, raw: isMemory(owner), block: arena?.newest() }, arena)!);
    } catch {
      this.#notify(`The bytes of ${title} cannot be drawn.`);
    }
  }

  /** The part that a call reads, unless that is the whole of a map. */
  readBy({ receiver, method, args: [path = ""] }: Call): Marked | undefined {
    const range = isPlace(receiver) && READS.has(method) && rangeOf(partAt(receiver, path));
    if (!range) return undefined;
    const larger = this.of(receiver)?.filter(({ info }) => info.size > range[1] - range[0]) ?? [];
    return { range, maps: larger.map(({ info }) => info.id) };
  }

  /** Before a call: follows its receiver, and the parts that it names. */
  prepare({ receiver, method, args, site }: Call): void {
    if (isPlace(receiver) && !this.of(receiver))
      this.#watch(receiver, () => receiver, { ...site, text: site.receiver ?? site.text });
    const watches = this.of(receiver)?.filter(({ hasRoom }) => hasRoom) ?? [];
    let offsets: unknown[] = isMemory(receiver) ? [args[1]] : [];
    if (isPlace(receiver)) {
      const bounds = method === "fill" ? args.slice(-3, -1).filter((bound) => typeof bound === "number") : [];
      const prefix = method === "fill" && args.length === 4 ? `${args[0] as string}.` : "";
      const edges = bounds.flatMap((bound) => [`${prefix}${bound - 1}`, `${prefix}${bound}`]);
      offsets = ["", args[0], ...edges].map((path) => startOf(partAt(receiver, path)));
    }
    for (const watch of watches) for (const offset of offsets) if (typeof offset === "number") watch.reveal(offset);
  }

  #adoptFromArena({ site, receiver, method, args }: Call, result: unknown): void {
    if (method === "release") for (const watch of this.of(args[0]) ?? []) watch.ending = "released";
    const arena = this.#arenas.get(receiver as object);
    if (!arena || !isPlace(result)) return;
    if (!arena.count()) this.#notify(`Pointers are not drawn in an arena that has made over ${MAX_BLOCKS} blocks.`);
    this.#watch(result, () => result, site, [], arena);
  }

  /** After a call: follows what it made. */
  adopt(call: Call, result: unknown): void {
    const { site, callee, receiver, method, args } = call;
    if (isArena(receiver)) return this.#adoptFromArena(call, result);
    if (typeof result !== "object" || !result || this.of(result) || this.#arenas.has(result)) return;
    this.bindings.adopt(call, result);
    if (callee === union) declareUnion(args[0] as object);
    const source = this.of(callee === ptrTo ? args[0] : receiver);
    if (callee === outParam) {
      // It gives a handle for each that it was given.
      const given = [args[0]].flat();
      [result].flat().forEach((place, index) => this.#shared.set(place, this.of(given[index]) ?? []));
    } else if (source && (callee === ptrTo || SAME_BYTES.has(method))) {
      const parts =
        method === "transpose"
          ? (result as object[])
          : method === "lend"
            ? [result, (result as { slot: object }).slot]
            : [result];
      for (const part of parts) this.#shared.set(part, source);
    } else if (isPlace(result)) {
      this.#watch(result, () => result, site, isMemory(receiver) || isPointer(receiver) ? source : []);
    } else if (isArena(result)) {
      this.#arenas.set(result, new ArenaWatch(result, { id: ++this.#arenaCount, line: site.line }));
    } else if (isMemory(result) && (callee === allocate || callee === memoryOver)) {
      // A new memory is all unwritten, so taking it as a place resets nothing.
      this.#watch(result, () => result.uninit(array(u8, result.size)), site);
    } else if (isVector(result) && callee === arrayVec) {
      // A new vector is empty, so its spare room is all of it.
      this.#watch(result, () => result.spare(), site);
    }
  }
}
