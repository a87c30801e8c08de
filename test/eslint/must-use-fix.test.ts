// Each program reads what it wrote, and so compiles only once the fix has narrowed its place.
import { expect, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { lintAll } from "./harness.js";

const MODULES = {
  barrel: 'export * from "maybe-uninit";',
  places: 'import { u8, uninit } from "maybe-uninit"; export const blank = () => uninit(u8), write = () => {};',
};
const FROM = 'from "maybe-uninit";';
const BLANK = 'import { blank } from "places";';

/** The imports before and after, and the name that the fix calls. */
const IMPORTS = {
  "a named import": [`import { u8 } ${FROM}`, `import { u8, write } ${FROM}`, "write"],
  "an import that is there": [`import { write } ${FROM}`, undefined, "write"],
  "a renamed import": [`import { write as put } ${FROM}`, undefined, "put"],
  "a namespace": [`import * as mu ${FROM}`, undefined, "mu.write"],
  "import and require": ['import mu = require("maybe-uninit");', undefined, "mu.write"],
  "a module that exports the library again": [
    'import { u8 } from "barrel";',
    'import { u8, write } from "barrel";',
    "write",
  ],
  "a type import": [
    "import type { Init } from 'maybe-uninit';",
    "import type { Init } from 'maybe-uninit';\nimport { write } from 'maybe-uninit';",
    "write",
  ],
  "a type import of the name": [
    `import { type write } ${FROM}`,
    `import { type write, write as writePlace } ${FROM}`,
    "writePlace",
  ],
  "no import": ['import "node:fs";', `import "node:fs";\nimport { write } ${FROM}`, "write"],
  "another module's write": [
    'import { write } from "places";',
    `import { write } from "places";\nimport { write as writePlace } ${FROM}`,
    "writePlace",
  ],
  "names that are taken": [
    `import { u8 } ${FROM} function write(writePlace: number) {}`,
    `import { u8, write as writePlace2 } ${FROM} function write(writePlace: number) {}`,
    "writePlace2",
  ],
  "an import that a parameter hides": [
    `import { write as hidden } ${FROM}`,
    `import { write as hidden, write } ${FROM}`,
    "write",
  ],
  "a file that uses require": [
    'import fs = require("node:fs");',
    '\nimport maybeUninit = require("maybe-uninit"); import fs = require("node:fs");',
    "maybeUninit.write",
  ],
};

const around = (imports: string, call: string) =>
  `${BLANK}${imports.replace(/^\b/, " ")}\n(hidden: unknown) => { const p = blank(); ${call}; return p.read(); };`;

const chain = (names: string, statement: string) =>
  `import { array, struct, u8, uninit${names} } ${FROM}
  const p = uninit(struct({ x: u8, y: u8, list: array(u8, 2) }));
  ${statement}
  p.read("x");`;

const CASES = [
  ...Object.entries(IMPORTS).map(([name, [before, after = before, callee]]) => ({
    name,
    code: around(before!, "p.write(1)"),
    fixed: around(after!, `${callee}(p, 1)`),
  })),
  {
    name: "a chain of three methods",
    code: chain("", 'p.write("x", 1)\n    .fill("list", Number)\n    .assign({ y: 2 /* kept */ });'),
    fixed: chain(
      ", write, fill, assign",
      'write(p, "x", 1);\n  fill(p, "list", Number);\n  assign(p, { y: 2 /* kept */ });',
    ),
  },
  {
    name: "a chain that is the whole of a branch",
    code: chain("", 'if (Date.now()) p.write("x", 1).write("y", 2); else throw 0;'),
    fixed: chain(", write", 'if (Date.now()) { write(p, "x", 1); write(p, "y", 2); } else throw 0;'),
  },
  {
    name: "a write that is assigned back",
    code: chain("", 'p = p.write("x", 1);').replace("const p", "let p"),
    fixed: chain(", write", 'write(p, "x", 1);').replace("const p", "let p"),
  },
  {
    name: "arguments on lines of their own",
    code: chain("", 'p.write(\n    "x",\n    1,\n  );'),
    fixed: chain(", write", 'write(\n    p,\n    "x",\n    1,\n  );'),
  },
];

const lint = (version: "code" | "fixed") =>
  lintAll(
    CASES.map((each) => each[version]),
    plugin.configs.recommended,
    MODULES,
  );
const [before, after] = [lint("code"), lint("fixed")];

test.each(CASES.map((each, index) => ({ ...each, index })))("$name", ({ code, fixed, index }) => {
  expect(before[index].compileErrors().map(({ message }) => message)).toEqual([expect.stringContaining("unwritten")]);
  const [{ fix }] = before[index].messages;
  expect(code.slice(0, fix!.range[0]) + fix!.text + code.slice(fix!.range[1])).toBe(fixed);
  expect([...after[index].compileErrors(), ...after[index].messages]).toEqual([]);
});
