// What the oracles of `maybe-uninit import` share.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { commandLine } from "../cli/command-line.js";
import { writeFiles } from "../cli/files.js";
import { ROOT } from "../support/examples.js";
import { errorsOf, tsc } from "../support/tsc.js";

export const EDGES = fileURLToPath(new URL("import-edges.h", import.meta.url));

/** Names that are also words of clang's syntax tree, and facts that only one of several declarations has. */
export const AWKWARD_PROTOTYPES = `
  int used(int referenced, int used, int);
  int implicit(const int pair[2], const int some[]);
  typedef void handler(int); handler by_typedef;
  int late(int); int late(int named) __asm__("late$2"); int late(int);
  inline int exported(void) { return used(1, 2, 3); } int exported(void);
  static int hidden(void);`;

/** A module that tsc checks, as it does not for users. */
export const checked = (module: string) => module.replace(/^\/\/ @ts-nocheck.*\n/m, "");

/** The checked module, and the paths of the parts that the command warned of, except for a last member of one element. */
export async function imported(...args: string[]) {
  const { code, stdout, stderr } = await commandLine(["import", ...args]);
  expect(code, stderr).toBe(0);
  const warnings = stderr.matchAll(/^warning: ([^:\n]*): (?!has one element)/gm);
  return { text: checked(stdout), stderr, warned: Array.from(warnings, ([, path]) => path) };
}

export const headerWith = (source: string) => join(writeFiles({ "header.h": source }), "header.h");

export const notesWith = (notes: object) => join(writeFiles({ "notes.json": JSON.stringify(notes) }), "notes.json");

/** A project of ES modules that has the built package, and this checkout's others. */
export function projectWith(files: Record<string, string>, options: object = {}) {
  const compilerOptions = {
    ...{ strict: true, module: "NodeNext", target: "ES2022", skipLibCheck: true, noEmit: true },
    ...{ lib: ["ES2022", "ESNext.Disposable", "DOM"], types: [], ...options },
  };
  const project = writeFiles({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "node_modules/.keep": "",
    ...files,
  });
  symlinkSync(ROOT, join(project, "node_modules/maybe-uninit"));
  for (const name of ["koffi", "@sqlite.org", "@types"])
    symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name));
  return project;
}

export const errorsInProject = async (project: string, compiler = "typescript-7") =>
  errorsOf(await tsc(compiler, "-p", project));

/** The arguments that make Node run a TypeScript file. */
export const withTsx = (file: string) => [
  "--no-warnings",
  "--import",
  join(ROOT, "node_modules/tsx/dist/loader.mjs"),
  file,
];
