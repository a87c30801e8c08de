import { createRequire } from "node:module";
import { type ImportOptions, parseArguments, USAGE } from "./arguments.js";
import { Failure, UsageFailure } from "./failure.js";
import { canonicalPath } from "./files.js";
import { importHeaders } from "./import-headers.js";
import { isUpToDate, replaceFile } from "./output-file.js";
import { leftOutLines, neighbourLines } from "./report.js";

interface Stream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

export interface Streams {
  readonly stdout: Stream;
  readonly stderr: Stream;
}

const CLEAR_LINE = "\r\x1b[K";

/** On a terminal, one line names the step that is running, and goes when the work ends. */
async function withProgress<T>(stream: Stream, work: (report: (step: string) => void) => Promise<T>): Promise<T> {
  if (!stream.isTTY) return work(() => {});
  try {
    return await work((step) => stream.write(`${CLEAR_LINE}${step}...`));
  } finally {
    stream.write(CLEAR_LINE);
  }
}

async function runImport(options: ImportOptions, { stdout, stderr }: Streams): Promise<void> {
  const { headers, output } = options;
  if (output && headers.map(canonicalPath).includes(canonicalPath(output)))
    throw new UsageFailure(`-o would overwrite the header ${output}`);
  if (output && options.notes && canonicalPath(options.notes) === canonicalPath(output))
    throw new UsageFailure(`-o would overwrite the notes ${output}`);
  for (const warning of options.warnings) stderr.write(`warning: ${warning}\n`);
  const { text, warnings, leftOut, neighbours } = await withProgress(stderr, (report) =>
    importHeaders(options, report),
  );
  for (const warning of warnings) stderr.write(`warning: ${warning}\n`);
  for (const line of [...leftOutLines(leftOut, options.listsLeftOut), ...neighbourLines(neighbours)])
    stderr.write(`${line}\n`);

  if (!output) stdout.write(text);
  else if (!options.check) replaceFile(output, text);
  else if (!isUpToDate(output, text)) throw new Failure(`${output} is out of date; run the command without --check`);
}

const packageVersion = (): string =>
  (createRequire(import.meta.url)("maybe-uninit/package.json") as { version: string }).version;

const isSystemError = (error: unknown): error is Error => error instanceof Error && "syscall" in error;

/** Runs a command line, and gives the exit code. */
export async function runCommand(args: readonly string[], streams: Streams): Promise<number> {
  try {
    const request = parseArguments(args);
    if (request === "help") streams.stdout.write(USAGE);
    else if (request === "version") streams.stdout.write(`${packageVersion()}\n`);
    else await runImport(request, streams);
    return 0;
  } catch (error) {
    if (!(error instanceof Failure) && !isSystemError(error)) throw error;
    streams.stderr.write(`maybe-uninit: ${error.message}\n`);
    if (!(error instanceof UsageFailure)) return 1;
    streams.stderr.write(`\n${USAGE}`);
    return 2;
  }
}
