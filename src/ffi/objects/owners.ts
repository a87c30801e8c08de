import type { Address } from "../../internals.js";
import type { Life } from "./life.js";

/** The owned objects of one address space that are not yet destroyed. Several share an address where C counts references. */
export class Owners {
  readonly #byAddress = new Map<Address, Life[]>();
  /** The address whose list was last left empty. That list stays, since C tends to put its next object there. */
  #vacated: Address = 0;

  add(life: Life): void {
    if (!this.#byAddress.get(life.address)?.push(life)) this.#byAddress.set(life.address, [life]);
  }

  /** C's object outlasts one of several references, and so must all that it was given to keep. */
  remove(life: Life): void {
    const lives = this.#byAddress.get(life.address);
    const index = lives?.lastIndexOf(life) ?? -1;
    if (index < 0) return;
    if (lives!.length === 1) return this.#vacate(life.address, lives!);
    lives!.splice(index, 1);
    const heir = lives!.find(({ name }) => name === life.name);
    for (const thing of life.held ?? []) heir?.keep(thing);
  }

  #vacate(address: Address, lives: Life[]): void {
    if (address !== this.#vacated && this.#byAddress.get(this.#vacated)?.length === 0)
      this.#byAddress.delete(this.#vacated);
    this.#vacated = address;
    lives.pop();
  }

  /** The oldest that is live, or else one that has ended and is still held. */
  at(address: Address): Life | undefined {
    const lives = this.#byAddress.get(address);
    return lives?.find(({ ending }) => !ending) ?? lives?.[0];
  }
}

const bySpace = /* @__PURE__ */ new WeakMap<object, Owners>();

export function ownersIn(space: object): Owners {
  if (!bySpace.has(space)) bySpace.set(space, new Owners());
  return bySpace.get(space)!;
}
