// Finds the places that a program makes, and knows which of its objects share a memory.
import {
  allocate,
  array,
  arrayVec,
  assign,
  fill,
  MemoryError,
  memoryOver,
  outParam,
  ptrTo,
  transmute,
  u8,
  write,
} from "maybe-uninit";
import type { MapUpdate, Site } from "../protocol.js";
import { ArenaWatch, MAX_BLOCKS } from "./arena-watch.js";
import { Bindings } from "./bindings.js";
import { isArena, isMemory, isPlace, isPointer, isVector, type Place } from "./kinds.js";
import { offsetOfPart, startOf, Watch } from "./watch.js";

export interface Call {
  readonly site: Site;
  readonly callee: unknown;
  readonly receiver: unknown;
  readonly method: string | undefined;
  readonly args: readonly unknown[];
}

const MAX_MAPS = 24;

/** Methods whose result is over the bytes of their receiver. */
const SAME_BYTES = new Set<unknown>(["at", "transpose", "spare", "lend", "ptr", "add", "byteAdd", "cast", "field"]);

const STATEMENTS = new Map<unknown, string>([
  [write, "write"],
  [fill, "fill"],
  [assign, "assign"],
]);

/** Takes `write(p, …)` for the `p.write(…)` that it runs. */
export function asMethodCall(call: Call): Call {
  const method = STATEMENTS.get(call.callee);
  return method ? { ...call, method, receiver: call.args[0], args: call.args.slice(1) } : call;
}

export class Memories {
  readonly #watches: Watch[] = [];
  /** For each of the library's objects, the watches on its memory. Objects of one memory share the array. */
  readonly #shared = new WeakMap<object, Watch[]>();
  readonly #arenas = new WeakMap<object, ArenaWatch>();
  readonly #bindings = new Bindings();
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

  #of(value: unknown): Watch[] | undefined {
    return this.#shared.get(value as object);
  }

  /** Whether a call is to a method of a place, a pointer, a memory, an arena, a vector or a loan. */
  owns({ receiver }: Call): boolean {
    return this.#of(receiver) !== undefined || isArena(receiver);
  }

  /** The watches on the memory in which an error from this call counts its range. */
  touchedBy(call: Call, error: unknown): Watch[] {
    const { receiver, callee, args } = call;
    const passed = error instanceof MemoryError && this.#bindings.argumentAt(call, error.path);
    if (passed) return this.#blamedByHandOver(passed.argument, error, passed.path);
    if (isArena(receiver)) return error instanceof MemoryError ? this.#blamedByHandOver(args[0], error) : [];
    // `transmute` counts in its copy, which matches the original only where that starts its memory.
    const mirrors = callee === transmute && isPlace(args[0]) && startOf(args[0]) === 0;
    const watches = this.#of(callee === outParam || mirrors ? args[0] : receiver) ?? [];
    const spansTwoMemories = isPointer(args[0]) && this.#of(args[0]) !== watches;
    return spansTwoMemories ? [] : watches;
  }

  #blamedByHandOver(place: unknown, error: MemoryError, path = error.path): Watch[] {
    const root = this.#watches.find((watch) => watch.place === place);
    const id = root?.info.block && root.arena?.blamedBlock(root.info.block.id, error, path);
    return this.#watches.filter(
      ({ arena, info }) => id !== undefined && arena === root!.arena && info.block?.id === id,
    );
  }

  #watch(
    owner: object,
    place: () => Place,
    { text: title, line }: Site,
    peers: Watch[] = [],
    arena?: ArenaWatch,
  ): void {
    this.#shared.set(owner, peers);
    if (this.#watches.length === MAX_MAPS) return this.#notify(`Only the first ${MAX_MAPS} places are drawn.`);
    try {
      const label = { id: this.#watches.length, title, line, raw: isMemory(owner), block: arena?.newest() };
      const watch = new Watch(place(), label, arena);
      this.#watches.push(watch);
      peers.push(watch);
    } catch {
      this.#notify(`The bytes of ${title} cannot be drawn.`);
    }
  }

  /** Before a call: follows its receiver, and the parts that it names. */
  prepare({ receiver, method, args, site }: Call): void {
    if (isPlace(receiver) && !this.#of(receiver))
      this.#watch(receiver, () => receiver, { ...site, text: site.receiver ?? site.text });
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

  #adoptFromArena({ site, receiver, method, args }: Call, result: unknown): void {
    if (method === "release") for (const watch of this.#of(args[0]) ?? []) watch.ending = "released";
    const arena = this.#arenas.get(receiver as object);
    if (!arena || !isPlace(result)) return;
    if (!arena.count()) this.#notify(`Pointers are not drawn in an arena that has made over ${MAX_BLOCKS} blocks.`);
    this.#watch(result, () => result, site, [], arena);
  }

  /** After a call: follows what it made. */
  adopt(call: Call, result: unknown): void {
    const { site, callee, receiver, method, args } = call;
    if (isArena(receiver)) return this.#adoptFromArena(call, result);
    if (typeof result !== "object" || !result || this.#of(result) || this.#arenas.has(result)) return;
    this.#bindings.adopt(call, result);
    const source = this.#of(callee === ptrTo ? args[0] : receiver);
    if (callee === outParam) {
      // It gives a handle for each that it was given.
      const given = [args[0]].flat();
      [result].flat().forEach((place, index) => this.#shared.set(place, this.#of(given[index]) ?? []));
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
