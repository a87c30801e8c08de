import type { CFunction } from "../c/types.js";

/** The results that mean success: those for which `result <operator> value` holds. */
export interface Comparison<Value = bigint> {
  readonly operator: "==" | "!=" | "<" | "<=" | ">" | ">=";
  readonly value: Value;
}

/** What a header cannot say about a type, a field, a parameter, a result or a function. */
export interface Note {
  readonly bytes?: boolean;
  readonly text?: boolean;
  readonly tail?: boolean;
  readonly const?: boolean;
  /** A fixed number of elements. */
  readonly length?: number;
  readonly out?: boolean;
  readonly inOut?: boolean;
  readonly room?: boolean;
  readonly lossy?: boolean;
  readonly nonNull?: boolean;
  /** A sibling's name, or a parameter's number. For parameters, also a product such as `size*nmemb`. */
  readonly count?: string;
  readonly ok?: Comparison;
  readonly resource?: boolean;
  readonly drop?: CFunction;
  readonly threadSafe?: boolean;
  readonly owned?: boolean;
  readonly nullable?: boolean;
  /** The holder: a parameter's name or number, or `return`. */
  readonly kept?: boolean | string;
  /** A function gives the text for a result. */
  readonly throws?: boolean | CFunction;
}

/** In the order in which they are applied, since whether a note suits may depend on those before it. */
export const NOTE_NAMES = [
  "bytes",
  "text",
  "tail",
  "const",
  "length",
  "out",
  "inOut",
  "count",
  "room",
  "lossy",
  "nonNull",
  "ok",
  "resource",
  "owned",
  "drop",
  "threadSafe",
  "nullable",
  "kept",
  "throws",
] as const;

export type NoteName = (typeof NOTE_NAMES)[number];

/** A note as its file has it, with the names of constants and functions. */
export type WrittenNote = Omit<Note, "length" | "ok" | "drop" | "throws"> & {
  readonly ok?: Comparison<bigint | string>;
  readonly length?: number | string;
  readonly drop?: string;
  readonly throws?: boolean | string;
};

/** One key of a notes file. */
export interface Entry<N = Note> {
  readonly key: string;
  /** The file and the line, for messages. */
  readonly where: string;
  readonly note: N;
}
