/**
 * What a function with the option `throws` throws when it has failed.
 *
 * @example
 * const libc = nativeLibrary(koffi, null).bind({ chdir: func([ref(cstring())], i32, { ok: (code) => code === 0, throws: true }) });
 * try {
 *   libc.chdir("/no/such/folder");
 * } catch (error) {
 *   error instanceof CallError && [error.functionName, error.code, error.errno]; // => [ 'chdir', -1, 2 ]
 * }
 */
export class CallError extends Error {
  override readonly name = "CallError";
  /** The function's key in `bind`. */
  readonly functionName: string;
  /** Its result, which is `null` for a NULL. */
  readonly code: unknown;
  /** C's `errno` after the call, where the host can tell. It means something only if the function sets it. */
  readonly errno: number | undefined;

  /** `text` is what the library says of the result. */
  constructor(functionName: string, code: unknown, errno?: number, text?: string) {
    const result = code === null ? "NULL" : typeof code === "object" ? "a failure" : `${code as string}`;
    super(`${functionName} returned ${result}${text ? `: ${text}` : ""}`);
    this.functionName = functionName;
    this.code = code;
    this.errno = errno;
  }
}
