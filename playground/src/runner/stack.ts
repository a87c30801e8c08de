// Finds the line of an error that no traced call or `throw` has seen, such as that of `null.x`.
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Compiled, Site } from "../protocol.js";

export const SCRIPT_NAME = "program.js";

const FRAME = /program\.js:(\d+):(\d+)/;

/** The line of the program that is innermost in an error's stack. */
export function siteInStack(error: unknown, { source, sourceMap }: Compiled): Site | undefined {
  const frame = error instanceof Error && FRAME.exec(error.stack ?? "");
  if (!frame) return undefined;
  const map = new TraceMap(sourceMap);
  const position = { line: Number(frame[1]), column: Number(frame[2]) - 1 };
  const line =
    originalPositionFor(map, position).line ?? originalPositionFor(map, { ...position, bias: LEAST_UPPER_BOUND }).line;
  if (!line) return undefined;
  const lines = source.split("\n");
  const text = lines[line - 1]!.trimStart();
  const to = lines.slice(0, line).join("\n").length;
  return { from: to - text.length, to, line, text };
}
