// What passes between the build, the page and its two workers.
import type { ByteInfo } from "maybe-uninit";

export interface PageLesson {
  readonly id: string;
  readonly title: string;
  readonly program: string;
  readonly fixed: string;
  readonly diff: string;
  /** Rendered at build time from the project's own lesson files. */
  readonly html: Readonly<Record<"idea" | "mistake" | "fix" | "rust", string>>;
}

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly program: string;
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
  /** The body of an async function of `require`, `exports` and `TRACER`. */
  readonly script: string;
  /** The last one is the end of the program. */
  readonly sites: readonly Site[];
}

export const TRACER = "__tracer";

/** Where a pointer in a block leads. */
export interface Link {
  readonly address: string;
  /** The id of a block of the same arena. */
  readonly target: number | undefined;
  readonly dangling: boolean;
}

export interface Cell extends ByteInfo {
  /** On a slot's first byte, the value that the slot holds. */
  readonly reading?: string;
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
}

/** Why a map has no bytes any more. A memory that was detached counts as freed. */
export type Ending = "freed" | "released";

export interface MapUpdate {
  readonly info: MapInfo;
  /** Bytes that are seen for the first time, as they were before this step. */
  readonly revealed: readonly Cell[];
  readonly changed: readonly Cell[];
  readonly ending: Ending | undefined;
}

export interface Thrown {
  readonly message: string;
  readonly range?: readonly [start: number, end: number];
  /** The maps of the memory in which `range` counts. */
  readonly maps: readonly number[];
}

export interface Step {
  readonly site: Site;
  /** How many calls this step stands for, where a long loop was not followed call by call. */
  readonly calls: number;
  /** False while the call is still running, and if it threw. */
  readonly returned: boolean;
  readonly updates: readonly MapUpdate[];
  readonly thrown?: Thrown;
}

export type Outcome =
  | { readonly kind: "finished" | "timed-out" }
  | { readonly kind: "threw"; readonly message: string; readonly step?: number };

export type RunEvent =
  | { readonly kind: "started" }
  | { readonly kind: "step"; readonly step: Step }
  | { readonly kind: "log"; readonly text: string }
  | { readonly kind: "notice"; readonly text: string }
  | { readonly kind: "ended"; readonly outcome: Outcome };
