import type { LibraryMemory } from "../internals.js";
import { findInFrames } from "./running.js";
import type { Frame } from "./frame.js";
import type { Host } from "./host.js";

/** What the calls of one library share. */
export class Context {
  /** The first of the frames that are not in use. */
  spareFrame: Frame | undefined = undefined;
  #memory: LibraryMemory | undefined;

  constructor(readonly host: Host) {}

  get memory(): LibraryMemory {
    return this.#memory ?? (this.#memory = memoryOf(this.host));
  }
}

function memoryOf(host: Host): LibraryMemory {
  const memory = host.memory();
  memory.backend.space.findInCalls = findInFrames;
  return memory;
}
