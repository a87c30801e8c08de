import { vi } from "vitest";

/** Field names that would break, or run as, code that spelled them out carelessly. */
export const HOSTILE_NAMES = [
  '"',
  "'",
  "`${x}`",
  "\\",
  "\n",
  "\u2028",
  '"]); throw 1; //',
  "*/",
  "value",
  "view",
  "r0",
  "__proto__",
  "constructor",
  "",
];

/** The sources that `new Function` gets from now until `vi.unstubAllGlobals()`. With `error`, it throws that. */
export function countCompilations(error?: Error) {
  const sources = [];
  const Real = Function;
  vi.stubGlobal(
    "Function",
    new Proxy(Real, {
      construct(_, args) {
        sources.push(args.at(-1));
        if (error) throw error;
        return new Real(...args);
      },
    }),
  );
  return sources;
}
