// All the regions of the modules' memories that have a map.
import { type Layout, sizeOf } from "maybe-uninit";
import type { Ending } from "../../protocol.js";
import type { Memories } from "../memories.js";
import { hex } from "../reading.js";
import { MAX_WHOLE_BYTES } from "../watch.js";
import type { ObservedInstance } from "./observed.js";
import { type Contents, Mirror, type Region } from "./regions.js";

export interface Sketch {
  readonly layout: Layout;
  readonly contents: Contents;
  readonly title: string;
  readonly line: number;
}

export class DrawnRegions {
  readonly all: Region[] = [];
  readonly #memories: Memories;
  readonly #notify: (text: string) => void;

  constructor(memories: Memories, notify: (text: string) => void) {
    this.#memories = memories;
    this.#notify = notify;
  }

  /** The live region that holds an address. */
  at(instance: ObservedInstance, address: unknown): Region | undefined {
    return typeof address === "number" ? this.all.find((region) => region.overlap(instance, address, 1)) : undefined;
  }

  mirror(instance: ObservedInstance, address: number, { layout, contents, title, line }: Sketch): Mirror | undefined {
    if (sizeOf(layout) > MAX_WHOLE_BYTES) return void this.#notify(`${title} is too large to be drawn.`);
    const madeByC = contents === "unwritten";
    const label = { title, line, raw: madeByC, inC: { address: hex(address), madeByC } };
    const mirror = Mirror.over(instance, address, layout, contents, (place) => this.#memories.draw(place, label));
    if (mirror) this.all.push(mirror);
    return mirror;
  }

  free(instance: ObservedInstance, address: unknown, ending: Ending): void {
    const region = this.at(instance, address);
    if (!region || region.address !== address) return;
    if (region instanceof Mirror) region.end(ending);
    // An arena's block tells by itself when the library has freed it.
    else if (ending === "freed by C") region.watch.end(ending);
  }
}
