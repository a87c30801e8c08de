// What a user holds of an object of C.
import { type Address, DISPOSE } from "../../internals.js";
import { contentOf, nameOf, type ResourceRules } from "../specs.js";
import type { Life } from "./life.js";

/** A borrowed object that lives inside another shares that one's life. */
export interface ObjectState {
  readonly life: Life;
  readonly resource: ResourceRules;
  readonly address: Address;
  readonly owned: boolean;
}

export function requireLive({ life, resource, address }: ObjectState, path: string): void {
  if (life.ending === undefined) return;
  throw address === life.address ? life.refusal(path) : life.refusal(path, nameOf(resource));
}

const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

export class Borrowed {
  readonly #state: ObjectState;

  constructor(state: ObjectState) {
    this.#state = state;
  }

  static stateOf(value: unknown): ObjectState | undefined {
    return typeof value === "object" && value !== null && #state in value ? value.#state : undefined;
  }

  get address(): Address {
    const { life, address } = this.#state;
    requireLive(this.#state, "address");
    return life.context.host.wide ? BigInt(address) : address;
  }

  get place(): unknown {
    const { life, resource, address } = this.#state;
    requireLive(this.#state, "place");
    const content = contentOf(resource);
    return content && life.reach.placeAt(content, address);
  }

  toString(): string {
    const { life, resource, address, owned } = this.#state;
    return `${owned ? "Owned" : "Borrowed"}<${nameOf(resource)}> ${life.ending ?? `0x${address.toString(16)}`}`;
  }

  [key: symbol]: (() => unknown) | undefined;

  [INSPECT](): string {
    return this.toString();
  }
}

export class Owned extends Borrowed {
  drop(): void {
    Borrowed.stateOf(this)!.life.end("was dropped");
  }

  [DISPOSE](): void {
    this.drop();
  }
}
