// The run time of every place. It knows no state but that of its bytes: `Uninit`, `Partial` and
// `Init` are all this class.
import type { ArrayRules, Codec, Region } from "../codec/codec.js";
import { PRINT } from "../codec/describe.js";
import { resolvePath } from "../codec/paths.js";
import { getPrimitive, putPrimitive } from "../codec/primitives.js";
import { isIndexIn, namedShortcut, shortcutTo } from "../codec/shortcuts.js";
import {
  commit,
  draftValue,
  endOf,
  exposeBytes,
  faultIn,
  moveValue,
  openRegion,
  readValue,
  requirePlainData,
  writeValue,
} from "../codec/transfer.js";
import { typedArrayClass, viewOver } from "../codec/typed-arrays.js";
import { DECLINED } from "../loops/declining.js";
import { tryCheck, tryRead, tryWrite } from "../loops/routines.js";
import { hasMask, markFew } from "../memory/bits.js";
import { discard, throwAll } from "../memory/discard.js";
import { expected, MemoryError, requireFunction } from "../memory/errors.js";
import type { Store } from "../memory/store.js";
import { assignFields } from "./assign.js";
import { draw } from "./draw.js";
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

function writePart(whole: Region, path: unknown, value: unknown): void {
  const { codec, offset, unionDepth } = shortcutTo(whole.codec, path);
  if (unionDepth > 1 || !tryWrite(codec, whole.store, whole.offset + offset, value))
    writeValue(partOf(whole, path, shortcutTo), value);
}

function readPart(whole: Region, path: unknown): unknown {
  const { codec, offset } = shortcutTo(whole.codec, path);
  const value = tryRead(codec, whole.store, whole.offset + offset);
  return value === DECLINED ? readValue(partOf(whole, path, shortcutTo)) : value;
}

// Its helpers are static or stand outside, since a private method would cost every handle a word.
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
    return typeof value === "object" && value && #store in value ? Handle.#whole(value) : undefined;
  }

  static #whole(place: Handle): Region {
    return { codec: place.#codec, store: place.#store, offset: place.#offset, path: "" };
  }

  write(path: unknown, value?: unknown): this {
    const store = this.#store;
    if (arguments.length < 2) {
      if (!tryWrite(this.#codec, store, this.#offset, path)) writeValue(Handle.#whole(this), path);
      return this;
    }
    const slot = typeof path === "string" ? namedShortcut(this.#codec, path) : shortcutTo(this.#codec, path);
    const at = store.base + this.#offset + slot.offset;
    if (
      slot.primitive !== 0 &&
      store.ledger === undefined &&
      store.isOpenTo(at + slot.size) &&
      putPrimitive(slot.primitive, store.view, at, value, slot.little)
    )
      markFew(store.bits, at, slot.mask);
    else writePart(Handle.#whole(this), path, value);
    return this;
  }

  assign(fields: unknown): this {
    assignFields(Handle.#whole(this), fields);
    return this;
  }

  fill(...args: unknown[]): this {
    const produce = args.pop();
    requireFunction(produce);
    const region = locate(Handle.#whole(this), args.slice(0, args.length % 2), 0);
    arrayRules(region).fill(region, args.length > 1 ? args.slice(-2) : undefined, produce);
    return this;
  }

  updateEach(...args: unknown[]): this {
    const update = args.pop();
    requireFunction(update);
    const region = locate(Handle.#whole(this), args, 0);
    requirePlainData(region, "updateEach");
    arrayRules(region).update(region, update);
    return this;
  }

  read(path?: unknown): unknown {
    const store = this.#store;
    if (arguments.length === 0) {
      const value = tryRead(this.#codec, store, this.#offset);
      return value === DECLINED ? readValue(Handle.#whole(this)) : value;
    }
    const slot = typeof path === "string" ? namedShortcut(this.#codec, path) : shortcutTo(this.#codec, path);
    const at = store.base + this.#offset + slot.offset;
    if (slot.primitive !== 0 && store.isOpenTo(at + slot.size) && hasMask(store.bits, at, slot.mask))
      return getPrimitive(slot.primitive, store.view, at, slot.little);
    return readPart(Handle.#whole(this), path);
  }

  unsafeRead(...path: unknown[]): unknown {
    return this.read(...path);
  }

  assumeInit(): unknown {
    const value = tryRead(this.#codec, this.#store, this.#offset);
    return value === DECLINED ? moveValue(Handle.#whole(this)) : value;
  }

  unsafeAssumeInit(): unknown {
    return this.assumeInit();
  }

  isInit(): boolean {
    if (tryCheck(this.#codec, this.#store, this.#offset, false)) return true;
    openRegion(Handle.#whole(this));
    return !faultIn(this.#codec, this.#store, this.#offset);
  }

  at(path: unknown): Handle {
    const rules = this.#codec.array;
    let codec, offset;
    // One `new` for both cases, so that the engine can do without the handle in `at(i).read("x")`.
    if (rules !== undefined && isIndexIn(rules.length, path)) {
      codec = rules.element;
      offset = path * rules.stride;
    } else {
      ({ codec, offset } = resolvePath(this.#codec, path));
    }
    return new Handle(codec.inner ?? codec, this.#store, this.#offset + offset);
  }

  transpose(): Handle[] {
    return arrayRules(Handle.#whole(this)).map((index) => this.at(index));
  }

  take(path: unknown): [unknown, this] {
    const region = partOf(Handle.#whole(this), path);
    const value = moveValue(region);
    this.#store.unmark(region.offset, endOf(region));
    return [value, this];
  }

  replace(path: unknown, value: unknown): unknown {
    const region = partOf(Handle.#whole(this), path, shortcutTo);
    // Encoded first, so that a refused value leaves the old one in place.
    const draft = draftValue(region, value, !region.codec.owns);
    const old = moveValue(region);
    commit(draft);
    return old;
  }

  drop(): this {
    this[DISPOSE]!();
    openRegion(Handle.#whole(this));
    return this;
  }

  bytes(): Uint8Array {
    return exposeBytes(Handle.#whole(this));
  }

  view(): ArrayBufferView {
    const { group, numberType } = this.#codec;
    const Class = group && typedArrayClass(numberType);
    if (Class) return viewOver(Class, this.bytes());
    throw new MemoryError(
      "invalid-layout",
      "view() needs plain numbers of one type with no padding; use bytes() or read()",
    );
  }

  initWith(...args: unknown[]): this {
    const initializer = args.pop();
    initialize(locate(Handle.#whole(this), args), initializer);
    return this;
  }

  lend(key: unknown, ...path: unknown[]): unknown {
    if (typeof key !== "symbol") throw new MemoryError("invalid-value", expected("a symbol", key));
    return lend(locate(Handle.#whole(this), path), this);
  }

  [key: symbol]: (() => unknown) | undefined;

  [DISPOSE](): void {
    throwAll(discard(this.#store, this.#offset, endOf(Handle.#whole(this)), true));
  }

  [PRINT](): string {
    return draw(Handle.#whole(this));
  }
}

export function regionOfPlace(place: unknown, path = ""): Region {
  const region = Handle.regionOf(place);
  if (region) return region;
  throw new MemoryError("invalid-value", expected("a place from this copy of maybe-uninit", place), path);
}

// The one cast where a place's run time meets its state type.
export const toPlace = <P>({ codec, store, offset }: Region): P => new Handle(codec, store, offset) as P;
