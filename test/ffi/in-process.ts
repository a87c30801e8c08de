import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { ROOT } from "../support/examples.js";

const PRELUDE = `
const koffi = require("koffi");
const m = require("maybe-uninit");
const { func, nativeLibrary, out, ref, ...ffi } = require("maybe-uninit/ffi");
const { cstring, i32, struct, u8, unit, x86_64 } = m;
const { pointer, usize, voidPointer } = x86_64;
const lib = nativeLibrary(koffi, "libc.so.6");
`;

/** Runs a program on the built package, in a process of its own, and gives what it printed. It may call `gc()`. */
export function printedBy(program: string): string {
  const source = `const PRELUDE = ${JSON.stringify(PRELUDE)};${PRELUDE}${program}`;
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, ["--expose-gc", "-e", source], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: "" });
  return stdout.trim();
}
