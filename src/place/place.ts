// The run time of every place. It knows no state but that of its bytes: `Uninit`, `Partial` and
// `Init` are all this class.
import type { ArrayRules, Codec, Region } from "../codec/codec.js";
import { PRINT } from "../codec/describe.js";
import { isIndexIn, resolvePath, resolveValuePath } from "../codec/paths.js";
import { commit, draftValue, endOf, openRegion, requirePlainData } from "../codec/transfer.js";
import { typedArrayClass, viewOver } from "../codec/typed-arrays.js";
import { check, moveValue, read, write } from "../fast-paths/access.js";
import { readPath, writePath } from "../fast-paths/by-path.js";
import { discard, throwAll } from "../memory/discard.js";
import { expected, MemoryError, requireFunction } from "../memory/errors.js";
import type { Store } from "../memory/store.js";
import { assignFields } from "./assign.js";
import { draw } from "./draw.js";
import { exposeBytes } from "./expose-bytes.js";
import { DISPOSE } from "./host-symbols.js";
import { initialize, lend } from "./tokens.js";

function arrayRules({ codec, path }: Region): ArrayRules {
  if (codec.array) return codec.array;
  throw new MemoryError("invalid-layout", expected("an array", codec.name), path);
}

/** `wholeField` is how deep in a union the path may go for the operation to complete a field. */
function partOf(whole: Region, path: unknown, resolve = resolvePath, wholeField = 1): Region {
  const { codec, offset, unionDepth } = resolve(whole.codec, path);
  const overlaid = unionDepth > wholeField;
  return { codec, store: whole.store, offset: whole.offset + offset, path: `${path as string}`, overlaid };
}

/** The part at the path, if the call has one. */
const locate = (whole: Region, path: readonly unknown[], wholeField?: number): Region =>
  path.length ? partOf(whole, path[0], resolvePath, wholeField) : whole;

// Its helpers are static or stand outside, since a private method would cost every place a word.
export class Place {
  readonly #codec: Codec;
  readonly #store: Store;
  readonly #offset: number;

  constructor(codec: Codec, store: Store, offset: number) {
    this.#codec = codec;
    this.#store = store;
    this.#offset = offset;
  }

  static regionOf(value: unknown): Region | undefined {
    return typeof value === "object" && value !== null && #store in value ? Place.#whole(value) : undefined;
  }

  static #whole(place: Place): Region {
    return { codec: place.#codec, store: place.#store, offset: place.#offset, path: "" };
  }

  write(path: unknown, value?: unknown): this {
    if (arguments.length < 2) write(this.#codec, this.#store, this.#offset, path);
    else writePath(this.#codec, this.#store, this.#offset, path, value);
    return this;
  }

  assign(fields: unknown): this {
    assignFields(Place.#whole(this), fields);
    return this;
  }

  fill(...args: unknown[]): this {
    const produce = args.pop();
    requireFunction(produce);
    const region = locate(Place.#whole(this), args.slice(0, args.length % 2), 0);
    arrayRules(region).fill(region, args.length > 1 ? args.slice(-2) : undefined, produce);
    return this;
  }

  updateEach(...args: unknown[]): this {
    const update = args.pop();
    requireFunction(update);
    const region = locate(Place.#whole(this), args, 0);
    requirePlainData(region, "updateEach");
    arrayRules(region).update(region, update);
    return this;
  }

  read(path?: unknown): unknown {
    if (arguments.length === 0) return read(this.#codec, this.#store, this.#offset);
    return readPath(this.#codec, this.#store, this.#offset, path);
  }

  unsafeRead(...path: unknown[]): unknown {
    return this.read(...path);
  }

  assumeInit(): unknown {
    return this.#codec.owns ? moveValue(Place.#whole(this)) : read(this.#codec, this.#store, this.#offset);
  }

  unsafeAssumeInit(): unknown {
    return this.assumeInit();
  }

  isInit(): boolean {
    return !check(this.#codec, this.#store, this.#offset);
  }

  at(path: unknown): Place {
    const rules = this.#codec.array;
    let codec, offset;
    // One `new` for both cases, so that the engine can do without the place in `at(i).read("x")`.
    if (rules !== undefined && isIndexIn(rules.length, path)) {
      codec = rules.element;
      offset = path * rules.stride;
    } else {
      ({ codec, offset } = resolvePath(this.#codec, path));
    }
    return new Place(codec.inner ?? codec, this.#store, this.#offset + offset);
  }

  transpose(): Place[] {
    return arrayRules(Place.#whole(this)).map((index) => this.at(index));
  }

  take(path: unknown): [unknown, this] {
    const region = partOf(Place.#whole(this), path);
    const value = moveValue(region);
    this.#store.unmark(region.offset, endOf(region));
    return [value, this];
  }

  replace(path: unknown, value: unknown): unknown {
    const region = partOf(Place.#whole(this), path, resolveValuePath);
    // Encoded first, so that a refused value leaves the old one in place.
    const draft = draftValue(region, value, !region.codec.owns);
    const old = moveValue(region);
    commit(draft);
    return old;
  }

  drop(): this {
    this[DISPOSE]!();
    openRegion(Place.#whole(this));
    return this;
  }

  bytes(): Uint8Array {
    return exposeBytes(Place.#whole(this));
  }

  view(): ArrayBufferView {
    const { group, numberType } = this.#codec;
    const Class = group ? typedArrayClass(numberType) : undefined;
    if (Class) return viewOver(Class, this.bytes());
    throw new MemoryError(
      "invalid-layout",
      "view() needs plain numbers of one type with no padding; use bytes() or read()",
    );
  }

  initWith(...args: unknown[]): this {
    const initializer = args.pop();
    initialize(locate(Place.#whole(this), args), initializer);
    return this;
  }

  lend(key: unknown, ...path: unknown[]): unknown {
    if (typeof key !== "symbol") throw new MemoryError("invalid-value", expected("a symbol", key));
    return lend(locate(Place.#whole(this), path), this);
  }

  [key: symbol]: (() => unknown) | undefined;

  [DISPOSE](): void {
    throwAll(discard(this.#store, this.#offset, endOf(Place.#whole(this)), true));
  }

  [PRINT](): string {
    return draw(Place.#whole(this));
  }
}

export function regionOfPlace(place: unknown, path = ""): Region {
  const region = Place.regionOf(place);
  if (region) return region;
  throw new MemoryError("invalid-value", expected("a place from this copy of maybe-uninit", place), path);
}

// The one cast where a place's run time meets its state type.
export const toPlace = <P>({ codec, store, offset }: Region): P => new Place(codec, store, offset) as P;
