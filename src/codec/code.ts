// How a kind of layout takes part in generated routines. A routine reports no error: at anything
// unusual it declines, having changed nothing, and the kind's `encode` or `decode` decides.

/** As in the names of a DataView's methods and of the typed arrays. */
export type NumberType = `${"Int" | "Uint"}${8 | 16 | 32}` | `Float${32 | 64}` | `Big${"Int" | "Uint"}64`;

/**
 * A routine being written. It runs in two steps. A write fetches and checks its whole value, and
 * later stores it. A read loads and checks all its bytes, and later builds the value. So user code,
 * such as a getter or a conversion, never runs between two accesses to memory.
 *
 * Strings are JavaScript expressions, in which `view`, `bytes` and `at` locate the whole value. A kind
 * that is not uniform may also use `store`, and `offset` within it.
 */
export interface Code {
  /** The name under which the routine knows a function or an object. */
  constant(value: unknown): string;
  /** Evaluates an expression in the first step, and names the result. */
  now(expression: string): string;
  /** Evaluates an expression in the second step, and names the result. */
  later(expression: string): string;
  /** Declines in the first step unless a condition holds. */
  require(condition: string): void;
  /** Declines in the second step of a read unless a condition holds. */
  requireLater(condition: string): void;
  /** What `emit` adds, to either step, runs only if a condition on named results holds. */
  when<Result>(condition: string, emit: () => Result): Result;
  /** Counts bytes as data: a read needs them written, and a write marks them. A write zeroes all that it does not `store`. */
  cover(offset: number, size: number): void;
  /** Covers a number, and loads it. */
  load(type: NumberType, offset: number, littleEndian: boolean): string;
  /** Covers a number, and stores it. */
  store(type: NumberType, offset: number, value: string, littleEndian: boolean): void;
  /** Adds the write of an inner layout. `value` is a name. */
  write(layout: HasFastPart, value: string, offset: number): void;
  /** Adds the read of an inner layout. */
  read(layout: HasFastPart, offset: number): string;
}

/** A layout that lacks one of these, and any layout around it, does that on the plain path. */
export interface FastPart {
  readonly write?: (code: Code, value: string, offset: number) => void;
  /** Gives the expression that builds the value, to be used once. */
  readonly read?: (code: Code, offset: number) => string;
}

export interface HasFastPart {
  readonly fast: FastPart | undefined;
}

/** The only form in which a user's name enters generated code. */
export const quoted = (name: string): string => JSON.stringify(name);

/** An object literal. A plain `__proto__` key would set the prototype, and a computed one does not. */
export const objectLiteral = (members: readonly (readonly [key: string, value: string])[]): string =>
  `{${members.map(([key, value]) => `${key === "__proto__" ? `[${quoted(key)}]` : quoted(key)}: ${value}`).join()}}`;

export const isRecordSource = (value: string): string => `typeof ${value} === "object" && ${value} !== null`;

/** The test that a value is an integer of up to 32 bits. */
export const fitsSource = (value: string, bits: number, signed: boolean): string =>
  `typeof ${value} === "number" && ${wrappedSource(value, bits, signed)} === ${value}`;

/** The lowest bits of a number, as an integer. */
export const wrappedSource = (value: string, bits: number, signed: boolean): string =>
  `(${value} << ${32 - bits} ${signed ? ">>" : ">>>"} ${32 - bits})`;
