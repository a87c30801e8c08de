// Makes steps of a call into C: what C is given, and what it has written and freed when it returns.
import { array, u8 } from "maybe-uninit";
import { wasmLibrary } from "maybe-uninit/ffi";
import type { Crossing } from "../../protocol.js";
import type { BoundCall } from "../bindings.js";
import type { Call } from "../call.js";
import { isArena, isPlace, isPointer } from "../kinds.js";
import type { Memories } from "../memories.js";
import { rangesOf } from "../ranges.js";
import { hex } from "../reading.js";
import { DrawnRegions } from "./drawn-regions.js";
import { CObjects } from "./objects.js";
import { instanceBehind, isExport, type ObservedInstance, type Observer } from "./observed.js";
import { Mirror, Region } from "./regions.js";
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
  readonly #regions: DrawnRegions;
  readonly #objects: CObjects;
  /** Of each library, and of each of its arenas. */
  readonly #instances = new WeakMap<object, ObservedInstance>();
  /** For each running call of a bound function that has entered C. */
  readonly #entered = new Map<Call, { instance: ObservedInstance; temporaries: Mirror[] }>();
  /** One for each running call of an export, with nothing for one that gets no steps. */
  readonly #frames: (Frame | undefined)[] = [];

  constructor(memories: Memories, stepper: Stepper) {
    this.#memories = memories;
    this.#stepper = stepper;
    this.#regions = new DrawnRegions(memories, stepper.notify);
    this.#objects = new CObjects(memories, this.#regions);
  }

  /** After a call: follows its objects, a library to its arenas, those to their blocks, and a pointer to its place. */
  adopt(call: Call, result: unknown): void {
    const { callee, receiver, args } = call;
    const entered = this.#entered.get(call);
    if (entered) this.#objects.adopt(entered.instance, call, result);
    const watch = isPlace(result) ? this.#memories.of(result)?.at(-1) : undefined;
    if (watch && this.#regions.all.length && isPointer(receiver)) {
      const source = this.#regions.all.find((region) => region.overlap(region.instance, Number(receiver.address), 1));
      if (source instanceof Mirror) source.views.push(watch);
    }
    const instance = callee === wasmLibrary ? instanceBehind(args[0]) : this.#instances.get(receiver as object);
    if (!instance) return;
    if (callee === wasmLibrary || isArena(result)) this.#instances.set(result as object, instance);
    if (watch?.info.block) this.#regions.all.push(new Region(instance, Number(watch.info.block.address), watch));
  }

  /** After a call, also one that threw. */
  end(call: Call): void {
    for (const mirror of this.#entered.get(call)?.temporaries ?? []) {
      if (mirror.watch.object === "live") continue;
      // Its constructor has failed, if it was to be an object.
      mirror.watch.object = undefined;
      mirror.end("freed");
    }
    this.#entered.delete(call);
    this.#objects.refresh(this.#frames.length > 0, call);
  }

  refresh(): void {
    this.#objects.refresh(this.#frames.length > 0);
    for (const region of this.#regions.all) region.refresh();
  }

  cannotFollow(): void {
    this.#stepper.notify("A WebAssembly module uses features that cannot be followed, so its calls are not drawn.");
  }

  /** The region that each argument points to, if it is drawn. */
  #regionsFor(instance: ObservedInstance, args: readonly unknown[], call: Call, bound: BoundCall) {
    // A struct that is returned by its address comes before the parameters.
    const first = isPassedByAddress(bound.result) || args.length > bound.parameters.length ? 1 : 0;
    const temporaries: Mirror[] = [];
    this.#entered.set(call, { instance, temporaries });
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
      const known = this.#regions.at(instance, address);
      if (known || typeof address !== "number" || address <= 0 || index >= bound.fixed + first) return known;
      const temporary = temporaryAt(index, instance.bytes().subarray(address));
      const title = `${bound.symbol}, ${index < first ? "result" : `parameter ${index - first}`}`;
      const mirror =
        temporary && this.#regions.mirror(instance, address, { ...temporary, title, line: call.site.line });
      if (mirror && temporary.role === "object") mirror.watch.object = "being made";
      if (mirror && temporary.role !== "kept") temporaries.push(mirror);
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
      if (name === "free") this.#regions.free(instance, args[0], "freed");
      return run();
    }
    const runAll = isAllocator ? () => this.calledAllocator(instance, name, args, run) : run;
    if (!this.#stepper.mayCross()) return this.#within(undefined, runAll);

    const regions = this.#stepper.quietly(() =>
      bound?.symbol === name
        ? this.#regionsFor(instance, args, call!, bound)
        : args.map((address) => this.#regions.at(instance, address)),
    );
    const given = new Set(regions.filter((region) => region !== undefined));
    const frame: Frame = { name, given, wrote: new Map() };
    const text = `${name}(${args.map((arg, index) => (regions[index] ? hex(arg as number) : arg)).join(", ")})`;
    return this.#within(frame, () => {
      if (given.size) this.#cross(frame, "given", text);
      const result = runAll();
      const shown = this.#regions.at(instance, result) ? hex(result as number) : result;
      this.#cross(frame, "returned", result === undefined ? text : `${text} → ${shown}`);
      return result;
    });
  }

  calledAllocator(instance: ObservedInstance, name: string, [first]: readonly unknown[], run: () => unknown): unknown {
    if (name === "free") this.#regions.free(instance, first, "freed by C");
    const address = run();
    const frame = this.#frames.at(-1);
    if (name === "malloc" && frame && address) {
      const size = (first as number) >>> 0;
      const title = `malloc(${size})${frame.name === name ? "" : ` in ${frame.name}`}`;
      const line = this.#stepper.running()?.site.line ?? 0;
      const sketch = { layout: array(u8, size), contents: "unwritten", title, line } as const;
      this.#stepper.quietly(() => this.#regions.mirror(instance, address as number, sketch));
    }
    return address;
  }

  stored(instance: ObservedInstance, address: number, size: number): void {
    for (const region of this.#regions.all) {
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
