// What passes between the build, the page and its two workers.
import type { ByteInfo } from "maybe-uninit";

/** One mistake of a lesson, and its fix. The HTML is rendered at build time from the project's own lesson files. */
export interface PageStage {
  readonly mistakeHtml: string;
  /** How the message of the mistake's `MemoryError` starts. */
  readonly throws: string;
  readonly fixHtml: string;
  readonly diff: string;
  readonly fixed: string;
}

export interface PageLesson {
  readonly id: string;
  readonly title: string;
  readonly program: string;
  readonly stages: readonly PageStage[];
  /** All that the repaired program prints. */
  readonly prints: string;
  readonly ideaHtml: string;
  readonly rustHtml: string;
}

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly program: string;
}

/** A C file of the lessons, which a program imports as WebAssembly. */
export interface CModule {
  readonly base64: string;
  readonly sourceHtml: string;
}

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Problem extends Span {
  readonly line: number;
  readonly message: string;
}

export interface Typed {
  readonly subject: string;
  readonly type: string;
}

/** A piece of the program that may change bytes. */
export interface Site extends Span {
  readonly line: number;
  /** The expression, shortened. */
  readonly text: string;
  /** What a call operates on, shortened: the `p` of `p.write(…)` and of `write(p, …)`. */
  readonly receiver?: string;
  /** The type of that, if it is one of the library's. */
  readonly before?: Typed;
  /** The type that best tells the state once the call has returned. */
  readonly after?: Typed;
}

export interface Compiled {
  readonly source: string;
  readonly problems: readonly Problem[];
  /** The body of an async function, in which `TRACER` and `IMPORT` are defined. None after a syntax error. */
  readonly script: string | undefined;
  readonly sourceMap: string;
  /** The last one is the end of the program. */
  readonly sites: readonly Site[];
}

export const TRACER = "__tracer";
export const IMPORT = "__import";

/** Where a pointer in a block leads. */
export interface Link {
  readonly address: string;
  /** The id of a block of the same arena. */
  readonly target: number | undefined;
  readonly dangling: boolean;
}

/** The value at a path, as text. */
export interface Reading {
  readonly path: string;
  readonly text: string;
}

/** What foreign code has in a byte that the library counts as unwritten: what it was handed, or what it wrote. */
export type Foreign = "preset" | "unchecked";

export interface Cell extends ByteInfo {
  /** On a slot's first byte: its value, or that of the smallest part around it that a path can read. */
  readonly reading?: Reading;
  /** On each byte of a union, the names of its fields. */
  readonly fields?: readonly string[];
  readonly foreign?: Foreign;
  /** On a pointer's first byte. */
  readonly link?: Link;
}

export interface ArenaInfo {
  readonly id: number;
  readonly line: number;
}

export interface BlockLabel {
  readonly arena: ArenaInfo;
  readonly id: number;
  readonly address: string;
}

export interface MapInfo {
  readonly id: number;
  readonly title: string;
  readonly line: number;
  readonly offset: number;
  readonly size: number;
  /** A whole memory, which has no fields. */
  readonly raw: boolean;
  readonly block?: BlockLabel;
  /** For bytes in a module's memory that are no place of the program. */
  readonly inC?: { readonly address: string; readonly madeByC: boolean };
}

/** Why a map has no bytes any more. A memory that was detached counts as freed. */
export type Ending = "freed" | "released" | "freed by C";

/** The life of an object of C. */
export type ObjectState = "being made" | "live" | "ending" | "dropped" | "given to C";

export interface MapUpdate {
  readonly info: MapInfo;
  /** Bytes that are seen for the first time, as they were before this step. */
  readonly revealed: readonly Cell[];
  readonly changed: readonly Cell[];
  readonly ending: Ending | undefined;
  readonly object: ObjectState | undefined;
}

export type Range = readonly [start: number, end: number];

/** Some bytes of a memory, and the maps of that memory. */
export interface Marked {
  readonly range?: Range;
  readonly maps: readonly number[];
}

export interface Thrown extends Marked {
  readonly message: string;
}

/** A step at which foreign code starts or returns. */
export interface Crossing {
  /** Each store of C is seen. Of the function that `outParam` calls, only what it changes is. */
  readonly by: "C" | "function";
  readonly phase: "given" | "returned";
  readonly text: string;
  /** The maps that it was given or has written, each with the bytes that it was given and those that it wrote. */
  readonly maps: readonly { readonly id: number; readonly given: Range; readonly wrote: readonly Range[] }[];
}

export interface Step {
  readonly site: Site;
  /** How many calls this step stands for, where a long loop was not followed call by call. */
  readonly calls: number;
  /** False while the call is still running, and if it threw. */
  readonly returned: boolean;
  readonly updates: readonly MapUpdate[];
  readonly thrown?: Thrown;
  /** The part that the call read. */
  readonly read?: Marked;
  readonly crossing?: Crossing;
}

export type Outcome =
  | { readonly kind: "finished" }
  | { readonly kind: "timed-out"; readonly seconds: number }
  | { readonly kind: "not-run"; readonly message: string }
  | { readonly kind: "threw"; readonly message: string; readonly step?: number };

export type RunEvent =
  | { readonly kind: "started" | "unloaded" }
  | { readonly kind: "step"; readonly step: Step }
  | { readonly kind: "log"; readonly text: string }
  | { readonly kind: "notice"; readonly text: string }
  | { readonly kind: "ended"; readonly outcome: Outcome };
