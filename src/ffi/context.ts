import type { LibraryMemory } from "../internals.js";
import type { Frame } from "./frame.js";
import type { Host } from "./host.js";
import { type Owners, ownersIn } from "./objects/owners.js";
import { findInFrames } from "./running.js";
import { type FuncSpec, isOutput, type ResourceRules } from "./specs.js";

/** What the calls of one library share. */
export class Context {
  /** The first of the frames that are not in use. */
  spareFrame: Frame | undefined = undefined;
  readonly #makers = new Map<ResourceRules, string[]>();
  #owners: Owners | undefined;
  #memory: LibraryMemory | undefined;

  constructor(readonly host: Host) {}

  get memory(): LibraryMemory {
    return this.#memory ?? (this.#memory = memoryOf(this.host));
  }

  get owners(): Owners {
    return (this.#owners ??= ownersIn(this.host.objectSpace()));
  }

  /** Notes which objects a function gives, so that an error can say where to get one. */
  noteMaker(name: string, { parameters, result }: FuncSpec): void {
    for (const given of [result, ...parameters.filter(isOutput).map(({ target }) => target)]) {
      if (given?.how !== "object") continue;
      const makers = this.makersOf(given.resource);
      if (!makers.includes(name)) this.#makers.set(given.resource, given.owned ? [name, ...makers] : [...makers, name]);
    }
  }

  makersOf(resource: ResourceRules): readonly string[] {
    return this.#makers.get(resource) ?? [];
  }
}

function memoryOf(host: Host): LibraryMemory {
  const memory = host.memory();
  memory.backend.space.findInCalls = findInFrames;
  return memory;
}
