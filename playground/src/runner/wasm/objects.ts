// Follows the objects of C that calls give, by whether each still tells its `address`.
import { unit } from "maybe-uninit";
import type { Call } from "../call.js";
import { isPlace, isPointer } from "../kinds.js";
import type { Memories } from "../memories.js";
import type { DrawnRegions } from "./drawn-regions.js";
import type { ObservedInstance } from "./observed.js";
import { Mirror, type Region } from "./regions.js";

interface CObject {
  readonly address: number | bigint;
}

/** Of what a call can give, only an object and a `Ptr` have an address that is no field of their own. */
const isObject = (value: unknown): value is CObject =>
  Object(value) === value &&
  "address" in (value as object) &&
  !Object.hasOwn(value as object, "address") &&
  !isPointer(value) &&
  !isPlace(value);

function addressOf(object: CObject): number | undefined {
  try {
    return Number(object.address);
  } catch {
    return undefined;
  }
}

export class CObjects {
  readonly #memories: Memories;
  readonly #regions: DrawnRegions;
  readonly #live = new Map<CObject, Region>();

  constructor(memories: Memories, regions: DrawnRegions) {
    this.#memories = memories;
    this.#regions = regions;
  }

  /** After a call into C: follows the objects among its result and its outputs. */
  adopt(instance: ObservedInstance, { site }: Call, result: unknown): void {
    for (const object of [result].flat().filter(isObject)) {
      const address = addressOf(object);
      if (address === undefined) continue;
      const holder = this.#regions.at(instance, address);
      const sketch = { layout: unit, contents: "unwritten", title: site.text, line: site.line } as const;
      const region = holder?.address === address ? holder : this.#regions.mirror(instance, address, sketch);
      if (!region) continue;
      this.#memories.share(object, region.watch);
      // A borrowed object at the address of a live one is that one.
      if (region.watch.object === "live") continue;
      region.watch.object = "live";
      this.#live.set(object, region);
    }
  }

  /** Notes which objects have ended. `call` is the one that has just run, if any. */
  refresh(isInC: boolean, call?: Call): void {
    for (const [object, region] of this.#live) {
      if (addressOf(object) !== undefined) continue;
      // It has ended for JavaScript once its destructor starts, and its bytes are needed until that returns.
      region.watch.object = "ending";
      if (isInC) continue;
      this.#live.delete(object);
      region.watch.object = call?.args.includes(object) ? "given to C" : "dropped";
      // C's own block lasts until C frees it.
      if (region instanceof Mirror && !region.watch.info.inC?.madeByC) region.end("freed");
    }
  }
}
