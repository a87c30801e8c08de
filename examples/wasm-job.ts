// Calls C in WebAssembly with a string and a counted array, and reads the linked list that it returns.
// This example needs clang, lld and wasi-libc, to build wasm-job.c.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { array, cstring, f32, f64, i32, MemoryError, option, struct, unit, wasm32 } from "maybe-uninit";
import type { Option, Pointer, Scalar, Struct, UnsizedCString } from "maybe-uninit";
import { func, ref, wasmLibrary } from "maybe-uninit/ffi";

const source = fileURLToPath(new URL("wasm-job.c", import.meta.url));
const flags = ["--target=wasm32-wasi", "-O2", "-nostdlib", "-lc", "-Wl,--no-entry"];
const folder = mkdtempSync(join(tmpdir(), "wasm-job-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
// To a file and not to a pipe: clang then runs wasm-opt on its output, if that is on the PATH.
const moduleFile = join(folder, "job.wasm");
execFileSync("clang", [source, ...flags, "-o", moduleFile]);
const { instance } = await WebAssembly.instantiate(readFileSync(moduleFile));

const Job = struct({
  name: wasm32.pointer(cstring()),
  items: wasm32.pointer(f32, { count: "count" }),
  count: wasm32.usize,
});

type Result = Struct<{ label: Pointer<UnsizedCString>; total: Scalar<"f64">; next: Option<Pointer<Result>> }>;
const Result: Result = struct({
  label: wasm32.pointer(cstring()),
  total: f64,
  next: option(wasm32.pointer(() => Result)),
});

const lib = wasmLibrary(instance.exports);
const c = lib.bind({
  run: func([ref(Job)], option(wasm32.pointer(Result))),
  free_results: func([option(wasm32.pointer(Result))], unit),
  live_blocks: func([], i32),
});

function runJob(name: string, items: number[], count = items.length): string[] {
  using heap = lib.arena();
  const head = c.run({ name: heap.string(name), items: heap.init(array(f32, items.length), items), count });
  try {
    const lines = [];
    for (let at = head; at;) {
      // SAFETY: `run` writes every field of each result.
      const { label, total, next } = at.unsafeLoad().read();
      // SAFETY: a label is a copy of the name, with its NUL.
      lines.push(`${label.unsafeLoad().read()}: ${total}`);
      at = next;
    }
    return lines;
  } finally {
    c.free_results(head);
  }
}

console.log(runJob("größe", [1, 2, 3.5]).join(", "));
// This one makes the memory grow, both in our allocations and in the module's own.
console.log(runJob("many", new Array<number>(50_000).fill(2))[0]);
try {
  runJob("short", [1, 2], 3);
} catch (error) {
  if (!(error instanceof MemoryError)) throw error;
  console.log(error.message);
}
console.log(`blocks left: ${c.live_blocks()}`);
