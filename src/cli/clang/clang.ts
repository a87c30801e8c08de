export interface ClangResult {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Compiles C source with some flags, and with the user's. */
export type Clang = (flags: readonly string[], source: string) => Promise<ClangResult>;

/** The flags that make clang read C from its standard input, and write to its standard output. */
export const THROUGH_PIPES = ["-o", "-", "-x", "c", "-"];

export const textOf = (chunks: readonly Uint8Array[]): string => Buffer.concat(chunks).toString();
