// The run time of every place. It knows no state but that of its bytes: `Uninit`, `Partial` and
// `Init` are all this class.
import { type ArrayRules, type Codec, type Region } from "../codec/codec.js";
import { resolvePath } from "../codec/paths.js";
import { shortcutTo } from "../codec/shortcuts.js";
import {
  commit,
  draftValue,
  endOf,
  exposeBytes,
  faultIn,
  moveValue,
  openRegion,
  readValue,
  writeValue,
} from "../codec/transfer.js";
import { allWritten, setBits } from "../memory/bits.js";
import { discard, throwAll } from "../memory/discard.js";
import { expected, MemoryError, requireFunction } from "../memory/errors.js";
import type { Store } from "../memory/store.js";
import { assignFields } from "./assign.js";
import { draw } from "./draw.js";
import { DISPOSE, PRINT } from "./host-symbols.js";
import { initialize, lend } from "./tokens.js";

function arrayRules({ codec, path }: Region): ArrayRules {
  if (codec.array) return codec.array;
  throw new MemoryError("invalid-layout", expected("an array", codec.name), path);
}

export class Handle {
  readonly #codec: Codec;
  readonly #store: Store;
  readonly #offset: number;

  constructor(codec: Codec, store: Store, offset: number) {
    this.#codec = codec;
    this.#store = store;
    this.#offset = offset;
  }

  static regionOf(value: unknown): Region | undefined {
    return typeof value === "object" && value && #store in value ? value.#whole() : undefined;
  }

  #whole(): Region {
    return { codec: this.#codec, store: this.#store, offset: this.#offset, path: "" };
  }

  /** `wholeField` is how deep in a union the path may go for the operation to complete a field. */
  #part(path: unknown, wholeField = 1): Region {
    const { codec, offset, unionDepth } = resolvePath(this.#codec, path);
    return {
      codec,
      store: this.#store,
      offset: this.#offset + offset,
      path: `${path as string}`,
      overlaid: unionDepth > wholeField,
    };
  }

  #locate(hasPath: boolean, path: unknown, wholeField?: number): Region {
    return hasPath ? this.#part(path, wholeField) : this.#whole();
  }

  write(path: unknown, value?: unknown): this {
    const hasPath = arguments.length > 1;
    const store = this.#store;
    const slot = hasPath && store.ledger === undefined ? shortcutTo(this.#codec, path) : undefined;
    if (slot !== undefined) {
      const at = store.base + this.#offset + slot.offset;
      if (store.isOpenTo(at + slot.size) && slot.accepts(value)) {
        slot.set(store.view, at, value as never, true);
        setBits(store.bits, at, at + slot.size, true);
        return this;
      }
    }
    writeValue(this.#locate(hasPath, path), hasPath ? value : path);
    return this;
  }

  assign(fields: unknown): this {
    assignFields(this.#whole(), fields);
    return this;
  }

  fill(...args: unknown[]): this {
    const produce = args.pop();
    requireFunction(produce);
    const region = this.#locate(args.length % 2 === 1, args[0], 0);
    arrayRules(region).fill(region, args.length > 1 ? args.slice(-2) : undefined, produce);
    return this;
  }

  read(path?: unknown): unknown {
    const store = this.#store;
    const slot = shortcutTo(this.#codec, path);
    // In this method and not a helper, whose `undefined` would make the engine box every number.
    if (slot !== undefined) {
      const at = store.base + this.#offset + slot.offset;
      if (store.isOpenTo(at + slot.size) && allWritten(store.bits, at, slot.size)) {
        const value = slot.get(store.view, at, true);
        if (value !== undefined) return value;
      }
    }
    return readValue(this.#locate(arguments.length > 0, path));
  }

  unsafeRead(...path: unknown[]): unknown {
    return this.read(...path);
  }

  assumeInit(): unknown {
    return moveValue(this.#whole());
  }

  unsafeAssumeInit(): unknown {
    return this.assumeInit();
  }

  isInit(): boolean {
    openRegion(this.#whole());
    return !faultIn(this.#codec, this.#store, this.#offset);
  }

  at(path: unknown): Handle {
    const rules = this.#codec.array;
    let codec, offset;
    // One `new` for both cases, so that the engine can do without the handle in `at(i).read("x")`.
    if (rules !== undefined && typeof path === "number" && path >>> 0 === path && path < rules.length) {
      codec = rules.element;
      offset = path * rules.stride;
    } else {
      ({ codec, offset } = resolvePath(this.#codec, path));
    }
    return new Handle(codec.inner ?? codec, this.#store, this.#offset + offset);
  }

  transpose(): Handle[] {
    return arrayRules(this.#whole()).map((index) => this.at(index));
  }

  take(path: unknown): [unknown, this] {
    const region = this.#part(path);
    const value = moveValue(region);
    this.#store.unmark(region.offset, endOf(region));
    return [value, this];
  }

  replace(path: unknown, value: unknown): unknown {
    const region = this.#part(path);
    // Encoded first, so that a refused value leaves the old one in place.
    const draft = draftValue(region, value, !region.codec.owns);
    const old = moveValue(region);
    commit(region, draft);
    return old;
  }

  drop(): this {
    this[DISPOSE]!();
    openRegion(this.#whole());
    return this;
  }

  bytes(): Uint8Array {
    return exposeBytes(this.#whole());
  }

  view(): ArrayBufferView {
    const view = this.#codec.array?.view;
    if (!view) throw new MemoryError("invalid-layout", "view() needs an array of plain numbers; use bytes() or read()");
    return view(this.bytes());
  }

  initWith(...args: unknown[]): this {
    const initializer = args.pop();
    initialize(this.#locate(args.length > 0, args[0]), initializer);
    return this;
  }

  lend(key: unknown, ...path: unknown[]): unknown {
    if (typeof key !== "symbol") throw new MemoryError("invalid-value", expected("a symbol", key));
    return lend(this.#locate(path.length > 0, path[0]), this);
  }

  [key: symbol]: (() => unknown) | undefined;

  [DISPOSE](): void {
    throwAll(discard(this.#store, this.#offset, endOf(this.#whole()), true));
  }

  [PRINT](): string {
    return draw(this.#whole());
  }
}

export function regionOfPlace(place: unknown, path = ""): Region {
  const region = Handle.regionOf(place);
  if (region) return region;
  throw new MemoryError("invalid-value", expected("a place from this copy of maybe-uninit", place), path);
}

// The one cast where a place's run time meets its state type.
export const toPlace = <P>({ codec, store, offset }: Region): P => new Handle(codec, store, offset) as P;
