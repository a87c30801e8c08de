// What the compiler says to users of foreign memory. Each rejected line stands beside the line that is right.
import { expect, test } from "vitest";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { compileAll, NODE_OPTIONS } from "../support/compile.js";

const PRELUDE = `import { allocate, array, boxed, enumOf, init, memoryOver, outParam, ptrTo, struct, transmute, u8, u32, u64, uninit, zeroed } from "maybe-uninit";
const Point = struct({ x: u32, y: u32 });`;

const PROGRAMS = {
  "a failed call gives no Init": `
    const filled = outParam(uninit(Point), () => false);
    filled.assumeInit(); // compile error: possibly 'undefined'
    filled?.assumeInit(); // => undefined
    outParam(uninit(Point), () => 0); // compile error: not assignable to type 'boolean'`,
  "a place in memory starts unwritten": `
    const half = allocate(8, 4).uninit(Point).write("x", 1);
    half.assumeInit(); // compile error: unwritten: y
    transmute(half, u64); // compile error: Init<
    transmute(half.write("y", 0), u64).read(); // => 1n`,
  "a boxed value has no bytes": `
    const named = init(struct({ name: boxed<string>() }), { name: "a" });
    transmute(named, u64); // compile error: a boxed value has no bytes
    outParam(named, () => true); // compile error: a boxed value has no bytes
    ptrTo(named).field("name").read(); // => 'a'`,
  "a pointer knows its layout": `
    const points = ptrTo(uninit(array(Point, 2))).cast(Point);
    points.field("z"); // compile error: "x" | "y"
    points.write({ x: 1 }); // compile error: not assignable
    points.copyTo(points.cast(u8), 1); // compile error: not assignable
    points.write({ x: 1, y: 2 });
    points.copyTo(points.add(1), 1);
    points.add(1).field("y").read(); // => 2`,
  "every source is accepted": `
    const sources = [new ArrayBuffer(1), new SharedArrayBuffer(1), Buffer.alloc(1), new DataView(new ArrayBuffer(1)), new WebAssembly.Memory({ initial: 1 })];
    sources.map((source) => memoryOver(source).size); // => [ 1, 1, 1, 1, 65536 ]
    memoryOver([1, 2]); // compile error: ByteSource`,
  "a TypeScript enum is accepted": `
    enum Mode { Read, Write }
    init(enumOf(u8, Mode), "Write").read(); // => 'Write'
    zeroed(enumOf(u8, Mode)).read(); // => 'Read'
    enum Flag { On = 1, Computed = "ab".length }
    zeroed(enumOf(u8, Flag)).read(); // compile error: unwritten
    enumOf(u8, { A: "a" }); // compile error: not assignable
    init(enumOf(u8, Mode), "Append"); // compile error: not assignable`,
};

const sources = Object.values(PROGRAMS).map((program) => PRELUDE + program);
const errors = compileAll({ ...sources } as never, NODE_OPTIONS);

test.each(Object.keys(PROGRAMS).map((name, index) => [name, index] as const))("%s", async (_, index) => {
  expect(errors[index]).not.toEqual([]);
  expectCompileErrors(sources[index], errors[index]);
  await runAnnotated(sources[index]);
});
