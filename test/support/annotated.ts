// Programs whose comments say what must happen, as in the docs:
//
//   place.read(); // compile error: unwritten: y      the first line of tsc's error holds this text
//   place.unsafeRead(); // throws uninit-read         a MemoryError of this kind
//   sizeOf(u32); // => 4                              what util.inspect prints for the value
//
// Each applies to a statement on one line. Any other compile error or throw is a failure.
import { inspect } from "node:util";
import { expect } from "vitest";
import type { CompileError } from "./compile.js";
import { execute } from "./execute.js";
import { kindOf } from "./refusal.js";

const COMPILE_ERROR = /\/\/ compile error: (.+)$/;

export function expectCompileErrors(source: string, errors: CompileError[]) {
  const lines = source.split("\n");
  const wanted = (line: number) => COMPILE_ERROR.exec(lines[line - 1])?.[1];
  const unexpected = errors
    .filter(({ line }) => !wanted(line))
    .map(({ line, message }) => `${lines[line - 1]}\n${message}`);
  expect(unexpected).toEqual([]);
  lines.forEach((text, index) => {
    const reason = wanted(index + 1);
    const headlines = errors.filter(({ line }) => line === index + 1).map(({ headline }) => headline);
    if (reason) expect(headlines.join("\n"), text).toContain(reason);
  });
}

/** Runs a program without the lines that must not compile. */
export async function runAnnotated(source: string) {
  const lines = source
    .split("\n")
    .map((line) =>
      COMPILE_ERROR.test(line)
        ? ""
        : line
            .replace(
              /^(.*); \/\/ throws ([a-z-]+).*$/,
              (_, code, kind) => `checkThrows(() => { ${code}; }, "${kind}");`,
            )
            .replace(/^(.*); \/\/ => (.*)$/, (_, code, text) => `checkValue(${code}, ${JSON.stringify(text)});`),
    );
  await execute(lines.join("\n"), {
    checkThrows: (action: () => void, kind: string) => expect(kindOf(action), String(action)).toBe(kind),
    checkValue: (value: unknown, text: string) =>
      expect(inspect(value, { depth: 9, breakLength: Infinity, compact: 9 })).toBe(text),
    console: { log() {} },
  });
}
