// Prints as Node does, so that a lesson's output is the same here and in a terminal.
import { format, inspect } from "node-inspect-extracted";

const MAX_LINES = 200;
const MAX_LINE_LENGTH = 10_000;

const clip = (text: string) => (text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text);

export const describeError = (error: unknown): string =>
  clip(error instanceof Error ? `${error.name}: ${error.message}` : inspect(error));

export function captureConsole(print: (text: string) => void, isMuted: () => boolean): void {
  let lines = 0;
  for (const level of ["log", "info", "warn", "error", "debug", "dir", "table"] as const) {
    console[level] = (...values: unknown[]) => {
      if (isMuted() || lines++ > MAX_LINES) return;
      if (lines > MAX_LINES) return print(`… only the first ${MAX_LINES} lines are shown`);
      // An error's stack would point into the compiled script, which the user never sees.
      print(clip(format(...values.map((value) => (value instanceof Error ? describeError(value) : value)))));
    };
  }
}
