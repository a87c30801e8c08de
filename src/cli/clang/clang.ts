export interface ClangResult {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Clang {
  /** Compiles C source with the user's flags and then these, so that these win. */
  run(flags: readonly string[], source: string): Promise<ClangResult>;
  /** Where this machine has a file that the compiler names. None for the compiler's own headers. */
  hostPath(path: string): string | undefined;
}

/** The arguments that make clang read C from its standard input, and write to its standard output. */
export const throughPipes = (userFlags: readonly string[], flags: readonly string[]): string[] => [
  ...userFlags,
  ...["-x", "c"],
  ...flags,
  ...["-o", "-", "-"],
];

export const textOf = (chunks: readonly Uint8Array[]): string => Buffer.concat(chunks).toString();
