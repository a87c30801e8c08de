// The contract between a kind of layout and the code that all kinds share.
import type { Box } from "../memory/ledger.js";
import type { Store } from "../memory/store.js";
import type { LayoutCache } from "./cache.js";
import type { FastPart, NumberType } from "./code.js";

/** What a layout is. `aligned` and `bigEndian` keep the kind of what they wrap. */
export type Kind =
  | ("number" | "bool" | "char" | "nonZero" | "enum" | "bitfields" | "bit-field" | "count" | "widened")
  | ("unit" | "never" | "reserved" | "blob" | "text" | "boxed")
  | ("struct" | "tuple" | "array" | "union" | "maybeUninit" | "option" | "variants" | "refine" | "convert")
  | ("pointer" | "voidPointer" | "functionPointer" | "handle");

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

/** The rules of a number-like slot. */
export interface ScalarRules {
  /** What a valid value is, for messages. */
  readonly wanted: string;
  readonly accepts: (value: unknown) => boolean;
  /** Gives `undefined` for bytes that are not a value. */
  readonly get: (view: DataView, at: number, littleEndian: boolean) => unknown;
  readonly set: (view: DataView, at: number, value: never, littleEndian: boolean) => void;
  /** Present on a plain number. */
  readonly type?: NumberType | undefined;
  /** Present where the values are few: each with the integer that stands for it. */
  readonly few?: { readonly type: NumberType; readonly codes: Iterable<readonly unknown[]> } | undefined;
}

/** Where a path leads. */
export interface PathEnd {
  readonly codec: Codec;
  readonly offset: number;
  /** How many segments of the path lie within a union: 1 for one of its fields. */
  readonly unionDepth: number;
}

/** Scratch memory that a value is encoded into, so that a refused write changes nothing. */
export interface Draft {
  readonly store: Store;
  /** Where the draft will land. */
  readonly target: Region;
  /** The target, if bytes that are written there must stay written. */
  under: Region | undefined;
  afterCommit: (() => void)[] | undefined;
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
  /** The element with the padding up to the next. */
  readonly cell: Codec;
  readonly stride: number;
  /** Copies a typed array that has the same bytes, and says whether the value is one. The store must be open. */
  copyTyped(store: Store, offset: number, value: unknown): boolean;
  /** `bounds` is a start and an end as the user gave them, if any. */
  fill(region: Region, bounds: readonly unknown[] | undefined, produce: (index: number) => unknown): void;
  /** Makes one object for each element. */
  map<Item>(make: (index: number) => Item): Item[];
  update(region: Region, update: (value: unknown, index: number) => unknown): void;
}

/** What a `cstring` of any length knows of its text. Lengths count code units, and leave out the NUL. */
export interface TextRules {
  /** Equal where the encoding and the byte order are. */
  readonly format: string;
  readonly unitSize: number;
  /** The same kind of text in a field of `length` units. */
  readonly sized: (length: number) => Codec;
  /** Counts the units of a text, and stores no more than `room` of them: all, if they fit. `undefined` if it cannot be stored. */
  readonly put: (text: string, view: DataView, at: number, room: number) => number | undefined;
  /** The text of exactly `count` units, NULs too. `undefined` if they are malformed. */
  readonly get: (view: DataView, at: number, count: number) => string | undefined;
  /** Writes a long text to an open field of `size` bytes, or changes nothing, and says which. */
  readonly copyLong: (store: Store, offset: number, size: number, text: string) => boolean;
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
  /** It is a struct's last field, and gives that struct this restriction. */
  readonly ends?: (header: Codec) => Restriction;
  /** It is a struct that needs a length. */
  readonly tail?: Tail;
}

/** What to put in the place of an inner layout. `key` is present for a field of a struct. */
export type Change = (inner: Codec, key?: string) => Codec;

/** What a pointer layout leads to. */
export interface PointerRules {
  readonly size: number;
  /** The path of the sibling field that counts the target's elements. */
  readonly count: string | undefined;
  /** A function, since a struct may point to itself. A `void *` has none. */
  readonly pointee: () => Codec | undefined;
  /** Set on a `void *` whose target may be in any state. */
  readonly room?: boolean;
  /** Set on an address that takes a `bigint` whatever its size. */
  readonly isWidened?: boolean;
  /**
   * Set on a function pointer. For a callback it gives the store that stands for its code, or says why it does not fit. It
   * gives `undefined` for any other value.
   */
  readonly code?: (value: unknown) => Store | string | undefined;
  /** Set on a parameter through which C only reads. */
  readonly readOnly?: boolean;
}

/** A slot with bit patterns that no value uses. */
export interface Niche {
  readonly offset: number;
  readonly size: number;
  readonly bigEndian: boolean;
  readonly range: ValidRange;
}

/** One thing that decides what a layout's bytes mean. Its label is a path segment, or words for a message. */
export type Term = readonly [label: string, value: Codec | string | number | bigint | boolean];

export type Assumptions = Readonly<Record<string, unknown>>;

/** What follows from a layout's parts. `factsOf` derives these, and no kind states them. */
export class Facts {
  /** Its value is only its parts, gathered in an object or an array. */
  readonly group!: boolean;
  /** Its parts are not known to be live: they overlap, or may be unwritten. */
  readonly opaque!: boolean;
  readonly depth!: number;
  /** Roughly the heap words that the decoded value takes. */
  readonly weight!: number;
  /** How many parts of no size a write visits at most. Unlike the others, no count of bytes bounds them. */
  readonly emptyParts!: number;
  /** How many boxed values every value holds. */
  readonly boxes!: number;
  readonly needsWrite!: boolean;
  /** May hold a `boxed` slot. */
  readonly owns!: boolean;
  /** Holds a slot with a rule of its own, which `zeroed` leaves unwritten. */
  readonly refined!: boolean;
  /** Each write sets, and each read needs, the same bytes, and no user code runs in a read. */
  readonly uniform!: boolean;
  /** Has no padding, whatever its value. */
  readonly dense!: boolean;
  /** Uniform, and any written bytes are a value. */
  readonly alwaysValid!: boolean;
  /** Present where the bytes are nothing but numbers of one type, as a little-endian typed array holds them. */
  readonly numberType: NumberType | undefined;
}

/**
 * A layout's rules. Faults carry offsets within the store that was passed. It is a class, so that every
 * codec has every key in one order, and with that one hidden class.
 */
export class Codec extends Facts {
  readonly kind!: Kind;
  readonly size!: number;
  readonly cache!: LayoutCache;
  /** Its case in `getPrimitive` and `putPrimitive`, or 0. */
  readonly primitive!: number;
  /** For a slot, and for a layout whose value is a place: the heap words of its value. */
  readonly heapWords: number = 1;
  /** That any bytes are a value of this slot, or that it owns a boxed value. */
  readonly holds: "any bytes" | "a box" | undefined;
  /** It tests values by a rule of its own, beyond that of its bytes. */
  readonly hasRule: boolean = false;
  readonly bigEndian: boolean = false;
  /** For messages only. */
  readonly name!: string;
  /** The name of the C type. Layouts of two names never mean the same. */
  readonly cName: string | undefined;
  /** What must be true of a library's target, such as the size of its `long`. It is no part of the meaning. */
  readonly assumes: Assumptions | undefined;
  /** Two layouts of one kind mean the same if these are equal. Without it, `base` decides, or else the parts. */
  readonly meaning: (() => readonly Term[]) | undefined;
  /** The layout whose bytes this one narrows or renames, as an enum does an integer's. */
  readonly base: Codec | undefined;
  readonly pointer: PointerRules | undefined;
  /** Of an option: the niche that it has left, which a search of its parts would get wrong. */
  readonly leftover: { readonly niche: Niche | undefined } | undefined;
  readonly align!: number;
  readonly scalar: ScalarRules | undefined;
  /** Present on plain integers, which other layouts build on. */
  readonly signed: boolean | undefined;
  /** Of an address that has no rule to check: the integer that it passes for, in `view` and under `nonZero`. */
  readonly integer: Codec | undefined;
  readonly validRange: ValidRange | undefined;
  readonly array: ArrayRules | undefined;
  readonly text: TextRules | undefined;
  readonly restriction: Restriction | undefined;
  /** The fields of a struct, a tuple or a union as they were declared, reserved ones too. */
  readonly fields: readonly Part[] | undefined;
  /** The same kind of layout over changed inner ones, as `bigEndian` needs. A scalar has none. */
  readonly remake: ((change: Change) => Codec) | undefined;
  /** Of a `maybeUninit`: the layout that `at` gives in its place. */
  readonly inner: Codec | undefined;
  /** Present where a tag decides which parts are live: those that each case writes, its payload last. */
  readonly cases: readonly (readonly Part[])[] | undefined;
  readonly fast: FastPart | undefined;
  readonly encode!: (draft: Draft, offset: number, value: unknown) => void;
  /** `checked` says that the caller has already checked the state. */
  readonly decode!: (store: Store, offset: number, reading: Reading, checked: boolean) => unknown;
  /** The part that a path segment names. */
  readonly part: ((key: string | number) => Part | undefined) | undefined;
  /**
   * The parts, ascending. With a store, only those that its bytes make live. An array may skip the
   * parts that end before its own byte `from`.
   */
  readonly parts: ((store: Store | undefined, offset: number, from: number) => Iterable<Part>) | undefined;
}
