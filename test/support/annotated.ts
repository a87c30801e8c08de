// Programs whose comments say what must happen, as in the docs. A comment ends its statement's last line:
//
//   place.read(); // compile error: unwritten: y      the first line of tsc's error holds this text
//   place.unsafeRead(); // throws uninit-read         a MemoryError of this kind
//   place.read(); // compile error: unwritten: y; throws uninit-read      both, with the types erased
//   sizeOf(u32); // => 4                              what util.inspect prints for the value
//
// Any other compile error or throw is a failure.
import { inspect } from "node:util";
import ts from "typescript";
import { expect } from "vitest";
import type { CompileError } from "./compile.js";
import { execute } from "./execute.js";
import { kindOf } from "./refusal.js";

function annotationsIn(source: string) {
  const file = ts.createSourceFile("program.ts", source, ts.ScriptTarget.ESNext, true);
  const lineOf = (position: number) => file.getLineAndCharacterOfPosition(position).line + 1;
  const found = [];
  const visit = (node: ts.Node) => {
    const comment = /^ \/\/ (.*)/.exec(source.slice(node.end, node.end + 400))?.[1] ?? "";
    const reason = /^compile error: (.+?)(?:; throws .*)?$/.exec(comment)?.[1];
    const kind = /(?:^|; )throws ([a-z-]+)/.exec(comment)?.[1];
    const value = /^=> (.*)/.exec(comment)?.[1];
    if (!ts.isStatement(node) || !(reason ?? kind ?? value)) return ts.forEachChild(node, visit);
    const start = node.getStart();
    found.push({
      start,
      end: node.end,
      code: node.getText(),
      first: lineOf(start),
      last: lineOf(node.end),
      reason,
      kind,
      value,
    });
  };
  visit(file);
  // A comment that ends no statement would check nothing.
  expect(found).toHaveLength(source.match(/\/\/ (compile error: |throws |=> )/g)?.length ?? 0);
  return found;
}

export function expectCompileErrors(source: string, errors: Pick<CompileError, "line" | "headline">[]) {
  const rejected = annotationsIn(source).filter(({ reason }) => reason);
  const covers = ({ first, last }, { line }) => first <= line && line <= last;
  const unexpected = errors.filter((error) => !rejected.some((statement) => covers(statement, error)));
  expect(unexpected.map(({ line, headline }) => `${line}: ${source.split("\n")[line - 1]}\n${headline}`)).toEqual([]);
  for (const statement of rejected) {
    const headlines = errors.filter((error) => covers(statement, error)).map(({ headline }) => headline);
    expect.soft(headlines.join("\n"), statement.code).toContain(statement.reason);
  }
}

/** Runs a program, without the statements that only have to be rejected. */
export async function runAnnotated(source: string) {
  for (const { start, end, code, kind, value } of annotationsIn(source).reverse()) {
    const check = kind
      ? `checkThrows(() => { ${code} }, "${kind}");`
      : value
        ? `checkValue(${code.slice(0, -1)}, ${JSON.stringify(value)});`
        : ";";
    source = source.slice(0, start) + check + source.slice(end);
  }
  await execute(source, {
    checkThrows: (action: () => void, kind: string) => expect(kindOf(action), String(action)).toBe(kind),
    checkValue: (value: unknown, text: string) =>
      expect(inspect(value, { depth: 9, breakLength: Infinity, compact: 9 })).toBe(text),
    console: { log() {} },
  });
}
