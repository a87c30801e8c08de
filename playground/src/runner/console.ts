// Prints as Node does, so that a lesson's output is the same here and in a terminal.
import { format, inspect } from "node-inspect-extracted";

const MAX_LINES = 200;
const MAX_LINE_LENGTH = 10_000;

const clip = (text: string) => (text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text);

export const describeError = (error: unknown): string =>
  clip(error instanceof Error ? `${error.name}: ${error.message}` : inspect(error));

/** An error's stack would point into the compiled script, which the user never sees. */
const textOf = (values: unknown[]) =>
  format(...values.map((value) => (value instanceof Error ? describeError(value) : value)));

function consoleOver(log: (...values: unknown[]) => void, indent: (levels: number) => void) {
  const counts = new Map<string, number>();
  const starts = new Map<string, number>();
  function group(...label: unknown[]) {
    if (label.length) log(...label);
    indent(1);
  }
  function timeLog(label = "default", ...values: unknown[]) {
    const start = starts.get(label);
    if (start === undefined) log(`No such label '${label}'`);
    else log("%s: %sms", label, (performance.now() - start).toFixed(1), ...values);
  }
  return {
    ...Object.fromEntries(["log", "info", "warn", "error", "debug", "dirxml"].map((level) => [level, log])),
    dir: (value: unknown, options?: object) => log(inspect(value, options)),
    table: (value: unknown) => log(value),
    trace: (...values: unknown[]) => log(values.length ? `Trace: ${textOf(values)}` : "Trace"),
    assert(holds: unknown, ...values: unknown[]) {
      if (!holds) log(values.length ? `Assertion failed: ${textOf(values)}` : "Assertion failed");
    },
    group,
    groupCollapsed: group,
    groupEnd: () => indent(-1),
    count(label = "default") {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log(`${label}: ${counts.get(label)}`);
    },
    countReset: (label = "default") => void counts.delete(label),
    time: (label = "default") => void starts.set(label, performance.now()),
    timeLog,
    timeEnd(label = "default") {
      timeLog(label);
      starts.delete(label);
    },
  };
}

export function captureConsole(print: (text: string) => void, isMuted: () => boolean): void {
  let lines = 0;
  let depth = 0;
  function log(...values: unknown[]) {
    if (lines++ > MAX_LINES) return;
    if (lines > MAX_LINES) return print(`… only the first ${MAX_LINES} lines are shown`);
    print(clip(textOf(values).replace(/^/gm, "  ".repeat(depth))));
  }
  const methods = consoleOver(log, (levels) => (depth = Math.max(depth + levels, 0)));
  for (const [name, method] of Object.entries(methods))
    Object.assign(console, { [name]: (...args: unknown[]) => void (isMuted() || Reflect.apply(method, null, args)) });
}
