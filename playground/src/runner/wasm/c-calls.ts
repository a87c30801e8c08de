// Makes steps of a call into C: what C is given, and what it has written and freed when it returns.
import { array, type Layout, sizeOf, u8 } from "maybe-uninit";
import { wasmLibrary } from "maybe-uninit/ffi";
import type { Crossing, Ending } from "../../protocol.js";
import type { BoundCall } from "../bindings.js";
import type { Call } from "../call.js";
import { isArena, isPlace, isPointer } from "../kinds.js";
import type { Memories } from "../memories.js";
import { rangesOf } from "../ranges.js";
import { hex } from "../reading.js";
import { MAX_WHOLE_BYTES } from "../watch.js";
import { instanceBehind, isExport, type ObservedInstance, type Observer } from "./observed.js";
import { type Contents, Mirror, Region } from "./regions.js";
import { ALLOCATOR } from "./rewrite.js";
import { isPassedByAddress, type Temporary, temporaryFor } from "./temporaries.js";

/** What this needs of the tracer. */
export interface Stepper {
  /** The innermost call of the program that is running. There is none where `using` calls a destructor. */
  running(): Call | undefined;
  /** Whether one more call into C gets steps. */
  mayCross(): boolean;
  cross(crossing: Crossing): void;
  quietly<Result>(action: () => Result): Result;
  notify(text: string): void;
}

/** A running call of an export: the regions that it was given or has written, and the offsets written in each. */
interface Frame {
  readonly name: string;
  readonly given: Set<Region>;
  readonly wrote: Map<Region, Set<number>>;
}

export class CCalls implements Observer {
  readonly #memories: Memories;
  readonly #stepper: Stepper;
  readonly #regions: Region[] = [];
  /** Of each library, and of each of its arenas. */
  readonly #instances = new WeakMap<object, ObservedInstance>();
  readonly #temporaries = new Map<Call, Mirror[]>();
  /** One for each running call of an export, with nothing for one that gets no steps. */
  readonly #frames: (Frame | undefined)[] = [];

  constructor(memories: Memories, stepper: Stepper) {
    this.#memories = memories;
    this.#stepper = stepper;
  }

  /** After a call: follows a library to its arenas, those to their blocks, and a pointer to its place. */
  adopt({ callee, receiver, args }: Call, result: unknown): void {
    const watch = isPlace(result) ? this.#memories.of(result)?.at(-1) : undefined;
    if (watch && this.#regions.length && isPointer(receiver)) {
      const source = this.#regions.find((region) => region.overlap(region.instance, Number(receiver.address), 1));
      if (source instanceof Mirror) source.views.push(watch);
    }
    const instance = callee === wasmLibrary ? instanceBehind(args[0]) : this.#instances.get(receiver as object);
    if (!instance) return;
    if (callee === wasmLibrary || isArena(result)) this.#instances.set(result as object, instance);
    if (watch?.info.block) this.#regions.push(new Region(instance, Number(watch.info.block.address), watch));
  }

  /** After a call, also one that threw. */
  end(call: Call): void {
    for (const mirror of this.#temporaries.get(call) ?? []) mirror.end("freed");
    this.#temporaries.delete(call);
  }

  refresh(): void {
    for (const region of this.#regions) region.refresh();
  }

  cannotFollow(): void {
    this.#stepper.notify("A WebAssembly module uses features that cannot be followed, so its calls are not drawn.");
  }

  #regionAt(instance: ObservedInstance, address: unknown): Region | undefined {
    return typeof address === "number" ? this.#regions.find((each) => each.overlap(instance, address, 1)) : undefined;
  }

  #mirror(
    instance: ObservedInstance,
    address: number,
    layout: Layout,
    contents: Contents,
    title: string,
  ): Mirror | undefined {
    if (sizeOf(layout) > MAX_WHOLE_BYTES) return void this.#stepper.notify(`${title} is too large to be drawn.`);
    const madeByC = contents === "unwritten";
    const line = this.#stepper.running()?.site.line ?? 0;
    const label = { title, line, raw: madeByC, inC: { address: hex(address), madeByC } };
    const mirror = Mirror.over(instance, address, layout, contents, (place) => this.#memories.draw(place, label));
    if (mirror) this.#regions.push(mirror);
    return mirror;
  }

  /** The region that each argument points to, if it is drawn. */
  #regionsFor(instance: ObservedInstance, args: readonly unknown[], call: Call, bound: BoundCall) {
    // A struct that is returned by its address comes before the parameters.
    const first = isPassedByAddress(bound.result) || args.length > bound.parameters.length ? 1 : 0;
    const temporaries: Mirror[] = [];
    this.#temporaries.set(call, temporaries);
    function temporaryAt(index: number, bytes: Uint8Array): Temporary | undefined {
      if (index < first)
        return isPassedByAddress(bound.result) ? { layout: bound.result, contents: "preset" } : undefined;
      try {
        return temporaryFor(bound.parameters[index - first]!, bytes);
      } catch {
        // A layout that cannot be worked out is no reason to fail the program's call.
        return undefined;
      }
    }
    return args.map((address, index) => {
      const known = this.#regionAt(instance, address);
      if (known || typeof address !== "number" || address <= 0 || index >= bound.fixed + first) return known;
      const temporary = temporaryAt(index, instance.bytes().subarray(address));
      const title = `${bound.symbol}, ${index < first ? "result" : `parameter ${index - first}`}`;
      const mirror = temporary && this.#mirror(instance, address, temporary.layout, temporary.contents, title);
      if (mirror) temporaries.push(mirror);
      return mirror;
    });
  }

  #cross({ given, wrote }: Frame, phase: Crossing["phase"], text: string): void {
    const maps = [...new Set([...given, ...wrote.keys()])].map((region) => ({
      id: region.watch.info.id,
      given: [0, given.has(region) ? region.watch.info.size : 0] as const,
      wrote: rangesOf(wrote.get(region) ?? []),
    }));
    this.#stepper.cross({ by: "C", phase, text, maps });
  }

  #within(frame: Frame | undefined, run: () => unknown): unknown {
    this.#frames.push(frame);
    try {
      return run();
    } finally {
      this.#frames.pop();
    }
  }

  called(instance: ObservedInstance, name: string, args: readonly unknown[], run: () => unknown): unknown {
    const call = this.#stepper.running();
    const bound = call && this.#memories.bindings.describe(call);
    const isAllocator = ALLOCATOR.includes(name);
    // The library calls the allocator for its arenas and temporaries, which are drawn as such.
    if (isAllocator && bound?.symbol !== name && !isExport(call?.callee)) {
      if (name === "free") this.#free(instance, args[0], "freed");
      return run();
    }
    const runAll = isAllocator ? () => this.calledAllocator(instance, name, args, run) : run;
    if (!this.#stepper.mayCross()) return this.#within(undefined, runAll);

    const regions = this.#stepper.quietly(() =>
      bound?.symbol === name
        ? this.#regionsFor(instance, args, call!, bound)
        : args.map((address) => this.#regionAt(instance, address)),
    );
    const given = new Set(regions.filter((region) => region !== undefined));
    const frame: Frame = { name, given, wrote: new Map() };
    const text = `${name}(${args.map((arg, index) => (regions[index] ? hex(arg as number) : arg)).join(", ")})`;
    if (given.size) this.#cross(frame, "given", text);
    const result = this.#within(frame, runAll);
    const shown = this.#regionAt(instance, result) ? hex(result as number) : result;
    this.#cross(frame, "returned", result === undefined ? text : `${text} → ${shown}`);
    return result;
  }

  #free(instance: ObservedInstance, address: unknown, ending: Ending): void {
    const region = this.#regionAt(instance, address);
    if (region instanceof Mirror && region.address === address) region.end(ending);
    else if (ending === "freed by C" && region && region.address === address) region.watch.end(ending);
  }

  calledAllocator(instance: ObservedInstance, name: string, [first]: readonly unknown[], run: () => unknown): unknown {
    if (name === "free") this.#free(instance, first, "freed by C");
    const address = run();
    const frame = this.#frames.at(-1);
    if (name === "malloc" && frame && address) {
      const size = (first as number) >>> 0;
      const title = `malloc(${size})${frame.name === name ? "" : ` in ${frame.name}`}`;
      this.#stepper.quietly(() => this.#mirror(instance, address as number, array(u8, size), "unwritten", title));
    }
    return address;
  }

  stored(instance: ObservedInstance, address: number, size: number): void {
    for (const region of this.#regions) {
      const range = region.overlap(instance, address, size);
      if (!range) continue;
      const offsets = [...region.watch.followed(range)];
      region.stored(offsets);
      for (const frame of this.#frames) {
        const wrote = frame?.wrote.get(region) ?? new Set();
        frame?.wrote.set(region, wrote);
        for (const offset of offsets) wrote.add(offset);
      }
    }
  }
}
