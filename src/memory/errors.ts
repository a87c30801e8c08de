/** Why an operation was refused. */
export type MemoryErrorKind =
  | "uninit-read"
  | "invalid-value"
  | "out-of-bounds"
  | "misaligned"
  | "overlap"
  | "use-after-move"
  | "use-after-free"
  | "foreign-proof"
  | "leak"
  | "invalid-layout"
  | "limit";

type ByteRange = readonly [start: number, end: number];

// Registered, so that `instanceof` also holds for an error from a second copy of the package. Its value is the
// error's detail: the message without the kind, the path and the range.
const BRAND = /* @__PURE__ */ Symbol.for("maybe-uninit.MemoryError");

/**
 * The one error that this library throws. Its `kind` says why, and its `path` says where.
 *
 * @example
 * try {
 *   init(struct({ x: u8 }), { x: 300 });
 * } catch (error) {
 *   error instanceof MemoryError && [error.kind, error.path]; // => [ 'invalid-value', 'x' ]
 * }
 */
export class MemoryError extends Error {
  override readonly name = "MemoryError";
  readonly kind: MemoryErrorKind;
  /** The dotted path of the slot, from the place that was used; `""` for the whole. */
  readonly path: string;
  /** The bytes concerned, half-open, counted from the start of the memory. */
  readonly range: ByteRange | undefined;

  constructor(kind: MemoryErrorKind, detail: string, path = "", range?: ByteRange) {
    super(`${kind}${path && ` at ${path}`}${range ? ` (bytes ${range.join("..")})` : ""}: ${detail}`);
    this.kind = kind;
    this.path = path;
    this.range = range;
    Object.defineProperty(this, BRAND, { value: detail });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === MemoryError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}

/** Renders a value for a message without calling any of its methods. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === "function") return "a function";
  return value && typeof value === "object" ? "an object" : String(value);
}

export const expected = (wanted: string, found: unknown): string => `expected ${wanted}, found ${show(found)}`;

export const joinPath = (parent: string, child: string): string =>
  parent && child ? `${parent}.${child}` : parent + child;

/** The same refusal, of something that lies at `path`. Any other error passes through. */
export const below = (path: string, error: unknown): unknown =>
  error instanceof MemoryError
    ? new MemoryError(error.kind, Reflect.get(error, BRAND) as string, joinPath(path, error.path))
    : error;

/** Refuses a callback that is not one before anything has been changed. */
export function requireFunction(value: unknown, path = ""): asserts value is (...args: unknown[]) => unknown {
  if (typeof value !== "function") throw new MemoryError("invalid-value", expected("a function", value), path);
}

/** Refuses anything but a whole number from `min` to `max`. */
export function requireInRange(
  value: unknown,
  min: number,
  max: number,
  what: string,
  path = "",
): asserts value is number {
  if (!Number.isInteger(value) || (value as number) < min || (value as number) > max) {
    throw new MemoryError("out-of-bounds", expected(`${what} from ${min} to ${max}`, value), path);
  }
}
