import type { Layout } from "../../types/layouts/layout.js";
import { expected, MemoryError } from "../memory/errors.js";
import { Fault } from "../memory/fault.js";
import type { Box } from "../memory/ledger.js";
import type { Store } from "../memory/store.js";
import { describe, PRINT } from "./describe.js";

const MAX_NESTING = 256;

/** A layout inside another. `key` is its path segment; a part without one adds nothing to a path. */
export interface Part {
  readonly key?: string | number;
  readonly codec: Codec;
  readonly offset: number;
}

/** One layout at one offset, and the path that errors about it start with. */
export interface Region {
  readonly codec: Codec;
  readonly store: Store;
  readonly offset: number;
  readonly path: string;
  /** Set in part of a union's field. Another field may be the one written whole, so a write here un-writes nothing. */
  readonly overlaid?: boolean;
}

/** The rules of a number-like slot, which both the interpreter and generated code call. */
export interface ScalarRules {
  /** What a valid value is, for messages. */
  readonly wanted: string;
  readonly accepts: (value: unknown) => boolean;
  /** Gives `undefined` for bytes that are not a value. */
  readonly get: (view: DataView, at: number, littleEndian: boolean) => unknown;
  readonly set: (view: DataView, at: number, value: never, littleEndian: boolean) => void;
}

export interface Shortcut extends Omit<ScalarRules, "wanted"> {
  readonly key: unknown;
  readonly offset: number;
  readonly size: number;
}

/** Scratch memory that a value is encoded into, so that a refused write changes nothing. */
export interface Draft {
  readonly store: Store;
  /** Where the draft will land. */
  readonly target: Region;
  /** Off while a caller sets the state in bulk. */
  marking: boolean;
  /** The target, if bytes that are written there must stay written. */
  under: Region | undefined;
  afterCommit?: (() => void)[];
}

export interface Reading {
  /** Off when only the verdict matters, so that no large value is built. */
  readonly builds: boolean;
  /** Present when the read moves boxed values out. */
  readonly moves?: {
    /** The values that it has taken, so that it takes none twice. */
    readonly boxes: Set<Box>;
    /** To run once all of the read has succeeded. */
    readonly steps: (() => void)[];
  };
}

export const CHECK: Reading = { builds: false };
export const BORROW: Reading = { builds: true };

/** The values that an integer-like slot may hold, wrapping if `start > end`. `option` uses the rest. */
export interface ValidRange {
  readonly start: bigint;
  readonly end: bigint;
  /** The slot's width as rustc sees it, where that exceeds the bytes that we read. */
  readonly width?: number;
}

export interface ArrayRules {
  readonly length: number;
  readonly element: Codec;
  readonly stride: number;
  /** `bounds` is a start and an end as the user gave them, if any. */
  fill(region: Region, bounds: readonly unknown[] | undefined, produce: (index: number) => unknown): void;
  /** Makes one object for each element. */
  map<Item>(make: (index: number) => Item): Item[];
  readonly view: ((bytes: Uint8Array) => ArrayBufferView) | undefined;
}

/** What a `cstring` of any length knows of its text. Lengths count code units, and leave out the NUL. */
export interface TextRules {
  /** Equal where the encoding and the byte order are. */
  readonly format: string;
  readonly unitSize: number;
  /** The same kind of text in a field of `length` units. */
  readonly sized: (length: number) => Codec;
  /** Stores the units of a text that fit in `room`, and counts them all. `undefined` if it cannot be stored. */
  readonly put: (text: string, view: DataView, at: number, room: number) => number | undefined;
}

/** The field that holds the length of a tail. */
export interface Counter {
  readonly path: string;
  readonly codec: Codec;
  readonly offset: number;
}

/** The flexible field that ends a struct. */
export interface Tail {
  readonly key: string;
  readonly offset: number;
  readonly element: Codec;
  readonly count: Counter | undefined;
  /** The struct with `length` elements. */
  readonly sized: (length: number) => Codec;
}

/** Marks a layout that can be no place, and stands only where it is expected. */
export interface Restriction {
  /** The message for anywhere else. */
  readonly advice: string;
  /** It is a struct's field that is padding. */
  readonly padding?: true;
  /** It is some bits of an integer, which a path may read and write. */
  readonly bitField?: true;
  /** It is a struct's last field, and gives that struct this restriction. */
  readonly ends?: (header: Codec) => Restriction;
  /** It is a struct that needs a length. */
  readonly tail?: Tail;
}

/** What to put in the place of an inner layout. `key` is present for a field of a struct. */
export type Change = (inner: Codec, key?: string) => Codec;

/** What one kind of layout supplies. Faults carry offsets within the store that was passed. */
export interface Codec {
  readonly name: string;
  readonly size: number;
  readonly align: number;
  readonly depth: number;
  /** Roughly the heap words that the decoded value takes. */
  readonly weight: number;
  readonly needsWrite: boolean;
  /** Holds a `boxed` slot. */
  readonly owns: boolean;
  /** Holds a `refine` slot, which `zeroed` leaves unwritten. */
  readonly refined: boolean;
  /** Each write sets, and each read needs, the same bytes, and no user code runs in a read. */
  readonly uniform: boolean;
  /** Has no padding, whatever its value. */
  readonly dense: boolean;
  /** Uniform, and any written bytes are a value. */
  readonly total: boolean;
  /** The parts are not known to be live: they overlap, or may be unwritten. */
  readonly opaque: boolean;
  readonly scalar: ScalarRules | undefined;
  readonly bigEndian: boolean;
  /** Present on plain integers, which other layouts build on. */
  readonly signed: boolean | undefined;
  readonly validRange: ValidRange | undefined;
  /** Present where a value is only its parts, gathered in an object or an array. */
  readonly group: { readonly list: boolean; readonly accepts: (value: unknown) => boolean } | undefined;
  readonly array: ArrayRules | undefined;
  readonly text: TextRules | undefined;
  readonly restriction: Restriction | undefined;
  /** The fields of a struct, a tuple or a union as they were declared, reserved ones too. */
  readonly fields: readonly Part[] | undefined;
  /** The same kind of layout over changed inner ones, as `bigEndian` needs. A scalar has none. */
  readonly remake: ((change: Change) => Codec) | undefined;
  /** The layout that `at` gives in place of this one. */
  readonly inner: Codec | undefined;
  /** The first few paths that led from here to a scalar. Comparing them is quicker than any lookup. */
  readonly shortcuts: Shortcut[];
  encode(draft: Draft, offset: number, value: unknown): void;
  /** `checked` says that the caller has already checked the state. */
  decode(store: Store, offset: number, reading: Reading, checked: boolean): unknown;
  /** Writes without a draft if it can do so without failing half-way, and says whether it did. */
  readonly writeDirect: ((store: Store, offset: number, value: unknown, path: string) => boolean) | undefined;
  /** The part that a path segment names. */
  readonly part: ((key: string | number) => Part | undefined) | undefined;
  /**
   * The parts, ascending. With a store, only those that its bytes make live. An array may skip the
   * parts that end before its own byte `from`.
   */
  readonly parts: ((store: Store | undefined, offset: number, from: number) => Iterable<Part>) | undefined;
}

type Essentials = "name" | "size" | "align" | "encode" | "decode";

// Every key is a field, so that all codecs share one hidden class and reading them stays fast.
class Defaults implements Record<keyof Codec, unknown> {
  name: unknown;
  size: unknown;
  align: unknown;
  encode: unknown;
  decode: unknown;
  depth = 0;
  weight = 1;
  needsWrite = true;
  owns = false;
  refined = false;
  uniform = false;
  dense = true;
  total = false;
  opaque = false;
  bigEndian = false;
  shortcuts: Shortcut[] = [];
  scalar: Codec["scalar"];
  signed: Codec["signed"];
  validRange: Codec["validRange"];
  group: Codec["group"];
  array: Codec["array"];
  text: Codec["text"];
  restriction: Codec["restriction"];
  fields: Codec["fields"];
  remake: Codec["remake"];
  inner: Codec["inner"];
  writeDirect: Codec["writeDirect"];
  part: Codec["part"];
  parts: Codec["parts"];
}

export function defineCodec(spec: Pick<Codec, Essentials> & Partial<Codec>): Codec {
  const codec: Codec = Object.assign(new Defaults(), spec);
  if (codec.depth > MAX_NESTING) throw new MemoryError("limit", `layouts nest at most ${MAX_NESTING} deep`);
  if (!Number.isSafeInteger(codec.size)) throw new MemoryError("limit", "a layout holds fewer than 2^53 bytes");
  return codec;
}

/** What a layout takes over from the layouts inside it. */
export const inherited = (inside: readonly Codec[]): Pick<Codec, "depth" | "owns" | "weight"> => ({
  depth: inside.reduce((depth, codec) => Math.max(depth, codec.depth), 0) + 1,
  owns: inside.some((codec) => codec.owns),
  weight: inside.reduce((weight, codec) => weight + codec.weight, 4),
});

/** The frozen value that a user holds. */
class LayoutHandle {
  readonly #codec: Codec;

  constructor(codec: Codec) {
    this.#codec = codec;
    Object.freeze(this);
  }

  static codecOf(layout: unknown, path: string): Codec {
    if (typeof layout === "object" && layout && #codec in layout) return layout.#codec;
    throw notALayout(layout, path);
  }

  [PRINT](): string {
    return describe(this.#codec);
  }
}

function notALayout(found: unknown, path: string): MemoryError {
  const advice = Array.isArray(found)
    ? "; wrap the items in tuple(…)"
    : typeof found === "function"
      ? "; call it to make one"
      : typeof found !== "object" || !found
        ? ""
        : PRINT in found
          ? ", which is a place or comes from another copy of maybe-uninit"
          : "; wrap the fields in struct({ … })";
  return new MemoryError("invalid-layout", expected("a layout", found) + advice, path);
}

const handles = /* @__PURE__ */ new WeakMap<Codec, LayoutHandle>();

// The one cast where a layout's run time meets its phantom type.
export function toLayout<T extends Layout>(codec: Codec): T {
  if (!handles.has(codec)) handles.set(codec, new LayoutHandle(codec));
  return handles.get(codec) as unknown as T;
}

/** The codec of any layout, even one with a restriction. */
export const anyCodecOf = (layout: unknown, path = ""): Codec => LayoutHandle.codecOf(layout, path);

export function unrestricted(codec: Codec, path: string): Codec {
  if (codec.restriction) throw new MemoryError("invalid-layout", codec.restriction.advice, path);
  return codec;
}

export const codecOf = (layout: unknown, path = ""): Codec => unrestricted(anyCodecOf(layout, path), path);

export const invalidLayout = (wanted: string, found: unknown, path = ""): MemoryError =>
  new MemoryError("invalid-layout", expected(wanted, found), path);

export const invalidValue = (wanted: string, found: unknown, offset: number, size: number): Fault =>
  new Fault("invalid-value", expected(wanted, found), offset, offset + size);

export function requireWritten(store: Store, start: number, end: number, name: string): void {
  const gap = store.find(start, end, false);
  if (gap < end) {
    const loading = store.reopen ? ", or use unsafeLoad if other code wrote these bytes" : "";
    throw new Fault(
      "uninit-read",
      `expected ${name}, found unwritten bytes; write the slot before reading it${loading}`,
      gap,
      store.find(gap, end, true),
    );
  }
}

export const roundUp = (size: number, align: number): number => Math.ceil(size / align) * align;

export const strideOf = (codec: Codec): number => roundUp(codec.size, codec.align);

export function requireAlignment(align: unknown): asserts align is number {
  if (typeof align !== "number" || !(align >= 1 && align <= 2 ** 29) || align !== 1 << Math.log2(align)) {
    throw invalidLayout("an alignment that is a power of two, up to 2^29", align);
  }
}
