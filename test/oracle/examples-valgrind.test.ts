// The native examples under valgrind. They share one process, since most of the time goes to starting Node.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { writeFiles } from "../cli/files.js";
import { ROOT } from "../support/examples.js";
import { run } from "./compilers.js";
import { projectWith } from "./import.js";
import { DIRECT, serve } from "./local-server.js";

/** With plain handles, and with functions that no example calls, so that valgrind's findings can be told apart. */
const MISTAKES = `
  import koffi from "koffi";
  import { i32, u32, unit, x86_64 } from "maybe-uninit";
  import { func, nativeLibrary, out } from "maybe-uninit/ffi";
  const Env = x86_64.handle("MDB_env");
  const lmdb = nativeLibrary(koffi, "liblmdb.so.0").bind({
    mdb_env_create: func([out(Env)], i32),
    mdb_env_close: func([Env], unit),
    mdb_env_get_flags: func([Env, out(u32)], i32),
  });
  const [, env] = lmdb.mdb_env_create();
  lmdb.mdb_env_close(env);
  lmdb.mdb_env_get_flags(env);
  nativeLibrary(koffi, "libsqlite3.so.0").bind({ sqlite3_str_new: func([x86_64.ptr], x86_64.ptr) }).sqlite3_str_new(0);`;

const driverOf = (runs: object[]) => `
  import { Readable } from "node:stream";
  import koffi from "koffi";
  // Before libgit2 loads it without this option.
  koffi.load("libz.so.1", { deep: true });
  for (const { name, args = [], input = "" } of ${JSON.stringify(runs)}) {
    process.argv = ["node", name, ...args];
    Object.defineProperty(process, "stdin", { value: Readable.from([Buffer.from(input)]), configurable: true });
    await import(\`./\${name}/main.js\`);
  }
  // What these two set up is meant to last as long as the process.
  koffi.load("libgit2.so.1.5").func("int git_libgit2_shutdown()")();
  koffi.load("libcurl.so.4").func("void curl_global_cleanup()")();
  await import("./mistakes.js");`;

const LIBRARY = /<obj>[^<]*\/lib(z|sqlite3|git2|lmdb|yaml-0|sodium|curl)\.so/;

/** koffi hands a stack of its own from one thread to another, and valgrind takes koffi's use of it for a fault. */
const ON_KOFFI_STACK = /^(?:(?!<obj>).)*<obj>[^<]*koffi\.node<.*(in a rw- anonymous segment|on thread \d+'s stack)/s;

/** Each error as its kind, and the function through which the library was entered. Of the leaks, only the libraries' own count. */
function findingsIn(report: string): string[] {
  return (report.match(/<error>.*?<\/error>/gs) ?? []).flatMap((error) => {
    const [kind, stack] = [/<kind>([A-Za-z]+)/.exec(error)[1], error.split("</stack>")[0]];
    const entry = stack.split("<frame>").findLast((frame) => LIBRARY.test(frame));
    if (kind === "Leak" ? !entry : ON_KOFFI_STACK.test(error)) return [];
    return `${kind} in ${/<fn>(.*?)</.exec(entry ?? stack)?.[1]}`;
  });
}

test("valgrind finds no fault and no leak in the examples, and both in a program that has them", async () => {
  const repository = writeFiles({ untracked: "" });
  run("git", ["init", repository]);
  const runs = [
    { name: "sqlite" },
    { name: "libgit2", args: [repository] },
    { name: "lmdb", args: ["moons.mdb", "Io=Jupiter"] },
    { name: "libyaml", input: '{ "moons": [1, 2] }' },
    { name: "libsodium", args: ["sixteen bytes ok"], input: "password" },
    { name: "libcurl", args: [await serve((_, response) => response.end("fetched"))] },
    // Last, since it closes standard output.
    { name: "zlib", input: "moon ".repeat(20_000) },
  ];
  const cwd = projectWith({ "driver.js": driverOf(runs), "mistakes.js": MISTAKES });
  buildSync({
    entryPoints: runs.map(({ name }) => join(ROOT, "examples", name, "main.ts")),
    ...{ outdir: cwd, bundle: true, packages: "external", format: "esm", target: "node20", tsconfigRaw: {} },
  });

  // V8 scans its stack for pointers, and so reads what is undefined.
  const checks = ["--undef-value-errors=no", "--leak-check=full", "--show-leak-kinds=all"];
  // Node unloads the libraries before the leaks are listed.
  const report = ["--keep-debuginfo=yes", "--num-callers=50", "--xml=yes", "--xml-file=report.xml"];
  const args = [...checks, ...report, process.execPath, "driver.js"];
  const { stdout } = await promisify(execFile)("valgrind", args, { cwd, env: DIRECT });
  expect(stdout).toMatch(/Io\|3644.*\?\? untracked.*Io=Jupiter.*"moons":.* ticks\nfetched./s);
  expect(findingsIn(readFileSync(join(cwd, "report.xml"), "utf8"))).toEqual([
    "InvalidRead in mdb_env_get_flags",
    "Leak in sqlite3_str_new",
  ]);
}, 300_000);
