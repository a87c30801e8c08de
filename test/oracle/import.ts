// What the oracles of `maybe-uninit import` share.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { commandLine } from "../cli/command-line.js";
import { writeFiles } from "../cli/files.js";

export const EDGES = fileURLToPath(new URL("import-edges.h", import.meta.url));

/** The module, and the paths of the parts that the command warned of. */
export async function imported(...args: string[]) {
  const { code, stdout, stderr } = await commandLine(["import", ...args]);
  expect(code, stderr).toBe(0);
  return { text: stdout, warned: Array.from(stderr.matchAll(/^warning: (.*?): /gm), ([, path]) => path) };
}

export const headerWith = (source: string) => join(writeFiles({ "header.h": source }), "header.h");
