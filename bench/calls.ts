// Usage: calls.ts [pattern], to run only the contests whose title matches.
import { cpus } from "node:os";
import * as calls from "./call-contests.js";
import { compare, type Contest } from "./compare.js";
import * as lmdb from "./lmdb-contests.js";
import * as objects from "./object-contests.js";
import { type Shape, shapesOf } from "./shapes.js";

const SHAPES = 8;

const TABLE: Record<string, [contest: (shape: Shape) => Contest, shapes: number]> = {
  "native: a struct by ref": [calls.nativeRef, SHAPES],
  "native: a struct by out": [calls.nativeOut, SHAPES],
  "native: scalars": [calls.nativeScalars, SHAPES],
  "native: a string": [calls.nativeString, SHAPES],
  "native: a string of 4 KiB": [calls.nativeLongString, SHAPES],
  "native: a struct as an Init place": [calls.nativePlace, SHAPES],
  "native: a callback of two integers": [calls.nativeCallback, SHAPES],
  "native: LMDB's put": [lmdb.put, 1],
  "native: LMDB's get": [lmdb.get, 1],
  "native: a new arena for each call": [calls.nativeArena, SHAPES],
  "native: 16 MiB": [calls.nativeLarge, 1],
  "native: a call with an object": [objects.objectCall, 1],
  "native: prepare and drop a statement": [objects.statement, 1],
  "native: through a function pointer": [objects.throughPointer, 1],
  "native: a call that waits": [objects.waiting, 1],
  "wasm: a struct by ref": [calls.wasmRef, SHAPES],
  "wasm: a struct by out": [calls.wasmOut, SHAPES],
  "wasm: 16 MiB": [calls.wasmLarge, 1],
};

const verify = ({ contenders, verify }: Contest): void =>
  Object.entries(contenders).forEach(([name, run]) => verify(run, name));

const chosen = Object.entries(TABLE)
  .filter(([title]) => new RegExp(process.argv[2] ?? "").test(title))
  .map(([title, [contest, shapes]]) => ({ title, all: shapesOf("five", shapes, 1).map(contest) }));
// Everything runs before anything is timed, so that no call site in a library has seen only one signature.
for (const { all } of chosen) all.forEach(verify);

console.log(`Node ${process.version}, ${cpus()[0]?.model}, ${cpus().length} cores.`);
console.log("The median time for a call, and the ratio to the first row: the median, the worst and each shape's.");
for (const { title, all } of chosen) {
  await compare(title, all);
  all.forEach(verify);
}
