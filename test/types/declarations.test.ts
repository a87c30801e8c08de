// A result whose type waits for a type parameter has to be written into a declaration file. Unless the
// package exports a name for it, tsc spells out the calculus, and either fails or never ends.
import * as library from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { COMPILERS, compileProject, errorsOf } from "../support/tsc.js";

const PRELUDE = `import * as m from "maybe-uninit";
export const Point = m.struct({ x: m.u8, y: m.u8 });
export const Shape = m.struct({ at: Point, ids: m.array(m.u8, 4), flags: m.bitfields(m.u8, { a: m.bool, b: 7 }) });
export const List = m.struct({ n: m.u8, items: m.flexible(m.u8, "n") });
export type Point = typeof Point;
export type Shape = typeof Shape;
export type U8 = m.Scalar<"u8">;
export const KEY = Symbol();
declare const heap: m.Arena<number>, memory: m.Memory, bytes: Uint8Array;
declare const point: m.Init<Point>, shape: m.Init<Shape>;
`;

/** Calls, under the type parameters and the values that they use. */
const CALLS: [generics: string, parameters: string, calls: string[]][] = [
  [
    "T extends m.Layout",
    "l: T, v: m.Value<T>, p: m.Init<T>, all: m.Init<m.ArrayOf<T, number>>, make: m.Initializer<T>, i: number, k: string",
    [
      "m.uninit(l)",
      "m.init(l, v)",
      "m.zeroed(l)",
      "m.fromBytes(l, bytes)",
      "m.decode(l, bytes)",
      "m.zeroed(m.struct({ l, n: m.u8 }))",
      "m.zeroed(m.array(l, 2))",
      "m.zeroed(l).write(v)",
      'm.zeroed(m.struct({ l, n: m.u8 })).write("l", v)',
      'm.uninit(m.struct({ l, n: m.u8 })).write("n", 1)',
      "m.uninit(m.struct({ l, n: m.u8 })).assign({ l: v })",
      "m.uninit(m.array(l, 2)).write(0, v)",
      "m.uninit(m.array(l, 4)).fill(0, 2, () => v)",
      'm.uninit(m.struct({ l })).at("l")',
      'm.init(m.struct({ l, n: m.u8 }), { l: v, n: 1 }).take("l")',
      "p.read()",
      "p.assumeInit()",
      "p.unsafeAssumeInit()",
      "p.unsafeRead()",
      "p.unsafeRead(k)",
      "p.isInit()",
      "p.drop()",
      "p.bytes()",
      "p.view()",
      "p.initWith(make)",
      "p.lend(KEY)",
      "p.lend(KEY).slot.write(v)",
      "(m.write(p, v), p)",
      "(m.write(p, k, v as never), p)",
      "all.at(i)",
      "all.read(i)",
      "all.take(i)",
      "all.replace(i, v)",
      "all.write(i, v)",
      "all.transpose()",
      "all.view()",
      "all.updateEach((value) => value)",
      "all.fill(() => v)",
      "(m.fill(all, () => v), all)",
      "all.lend(KEY, i)",
      "m.arrayAssumeInit([p, p])",
      "m.arrayVec(l, 2)",
      "m.arrayVec(l, 2).spare()",
      "m.arrayVec(l, 2).pop()",
      "m.inspect(p)",
      "m.sizeOf(l) + m.alignOf(l) + m.offsetOf(l, k)",
      "m.fieldsOf(l)",
      "m.ptrTo(p)",
      "m.ptrTo(p).field(k)",
      "m.ptrTo(all).field(i).read()",
      "m.ptrTo(p).unsafeLoad()",
      "m.ptrTo(p).unsafeLoad(2)",
      "m.transmute(point, l)",
      "m.outParam(p, () => true)",
      "m.outParam([p, point], () => true)",
      "m.allocate(8, 8).uninit(l)",
      "m.memoryOver(bytes).unsafeLoad(l)",
      "memory.ptr(l)",
      "m.arena().uninit(l)",
      "heap.init(l, v)",
      "heap.ptr(l, 8)",
      "heap.address(p)",
      "heap.release(p)",
      "m.struct({ l })",
      "m.tuple(l, l)",
      "m.union({ l })",
      "m.array(l, 2)",
      "m.aligned(l, 8)",
      "m.option(l)",
      "m.maybeUninit(l)",
      'm.refine(l, () => true, "")',
      "m.variants(m.u8, { l })",
      "m.bigEndian(l)",
      "m.reserved(l)",
      "m.struct({ l, gap: m.reserved(l) })",
      "m.convert(l, { decode: (value) => [value], encode: () => v })",
      "m.flexible(l)",
      "m.withLength(l, 2)",
      'm.withLength(m.struct({ n: m.u8, items: m.flexible(l, "n") }), 2)',
      "m.wasm32.pointer(l)",
      "m.wasm32.pointer(() => l)",
      "m.wasm32.pointer(m.maybeUninit(l))",
      "m.init(m.union({ l }), { l: v }).read()",
      "m.init(m.option(l), v).read()",
    ],
  ],
  [
    'K extends "x" | "y", I extends number, B extends "a" | "b"',
    "k: K, i: I, b: B, ids: m.Init<m.ArrayOf<U8, 4>>",
    [
      "point.read(k)",
      "point.unsafeRead(k)",
      "point.at(k)",
      "point.take(k)",
      "point.replace(k, 1)",
      "point.write(k, 1)",
      "point.lend(KEY, k)",
      "m.uninit(Point).write(k, 1).write(k, 2)",
      "m.ptrTo(point).field(k)",
      "m.ptrTo(point).field(k).read()",
      "shape.read(`at.${k}`)",
      "shape.read(`flags.${b}`)",
      "ids.at(i)",
      "ids.read(i)",
      "ids.take(i)",
      "ids.fill(0, i, () => 1)",
      'shape.fill("ids", i, 4, () => 1)',
      "(m.write(point, k, 1), point)",
      "m.array(m.u8, i)",
      "m.zeroed(m.array(m.nonZero(m.u8), i))",
      "m.uninit(m.array(m.u8, i)).write(0, 1)",
      "m.withLength(List, i)",
      "m.uninit(m.withLength(List, i))",
      "m.zeroed(m.withLength(List, i))",
      "m.cstring(i)",
      "m.blob(i)",
    ],
  ],
  [
    "I extends string",
    'p: m.Partial<Shape, I | "at.x">',
    [
      'p.write("at.y", 1)',
      'p.write("ids.0", 1)',
      'p.fill("ids", 0, 2, () => 1)',
      "p.assign({ ids: [1, 2, 3, 4] })",
      'p.at("at")',
      'p.take("at.x")',
      'p.read("at.x")',
      'p.lend(KEY, "ids")',
      'p.initWith("at.y", (slot) => slot.write(1))',
      '(m.write(p, "at.y", 1), p)',
      "(m.assign(p, { ids: [1, 2, 3, 4] }), p)",
    ],
  ],
  [
    "S extends m.Uninit<Shape>, Full extends m.Init<Shape>, All extends readonly m.Init<m.Layout>[]",
    "p: S, full: Full, all: All",
    [
      'p.write("at.x", 1).write("at.y", 1)',
      'p.fill("ids", 0, 2, () => 1)',
      "p.assign({ ids: [1, 2, 3, 4] })",
      'p.at("ids").transpose()',
      "p.drop()",
      'p.lend(KEY, "at")',
      '(m.write(p, "at.x", 1), p)',
      'full.take("at")',
      'full.updateEach("ids", (id) => id)',
      "m.arrayAssumeInit(all)",
      "m.outParam(all, () => true)",
      "m.outParam([p, full], () => true)",
    ],
  ],
  [
    'F extends Record<string, m.Layout>, Items extends m.Layout[], Some extends { x?: number }, V, N extends Record<string, number>, Int extends U8 | m.Scalar<"u16">',
    "fields: F, items: Items, some: Some, names: N, int: Int",
    [
      "m.struct(fields)",
      "m.uninit(m.struct(fields))",
      "m.zeroed(m.struct(fields))",
      "m.decode(m.struct(fields), bytes)",
      "m.union(fields)",
      "m.variants(m.u8, fields)",
      "m.tuple(...items)",
      "m.zeroed(m.tuple(...items))",
      "m.uninit(Point).assign(some)",
      "m.boxed<V>()",
      "m.enumOf(int, names)",
      "m.enumOf(int, names, { open: true })",
      "m.bitfields(int, names)",
      "m.nonZero(int)",
      "m.bigEndian(int)",
      "m.zeroed(m.enumOf(int, names))",
      "m.zeroed(m.bitfields(int, names)).read()",
    ],
  ],
];

const cases = CALLS.flatMap(([generics, parameters, calls]) => calls.map((call) => ({ generics, parameters, call })));
const lines = cases.map(
  ({ generics, parameters, call }, index) =>
    `export function f${index}<${generics}>(${parameters}) { return ${call}; } ` +
    `export class C${index}<${generics}> { readonly result; constructor(${parameters}) { this.result = ${call}; } }`,
);

test("every exported function is among the calls", () => {
  const functions = Object.keys(library).filter((name) => typeof library[name] === "function");
  const uncalled = functions.filter((name) => !cases.some(({ call }) => new RegExp(`m\\.${name}[(<]`).test(call)));
  // Neither has a type parameter, nor gives anything that has one.
  expect(uncalled.sort()).toEqual(["MemoryError", "configure"]);
});

describe.each(COMPILERS)("%s", (compiler) => {
  test("each call gives a small declaration", async () => {
    const { stdout, declaration } = await compileProject(compiler, PRELUDE + lines.join("\n"), {
      declaration: true,
      emitDeclarationOnly: true,
    });
    const callAt = (line: number) => cases[line - PRELUDE.split("\n").length]?.call;
    expect(errorsOf(stdout).map(({ line, headline }) => `${callAt(line)}: ${headline}`)).toEqual([]);

    const declarations = declaration.replace(/\s+/g, " ").split("export declare ");
    const unfit = cases.flatMap(({ generics, parameters, call }, index) =>
      [`function f${index}<`, `class C${index}<`].flatMap((start) => {
        const text = declarations.find((each) => each.startsWith(start));
        // tsc writes `any` where it gives up.
        const fits = text.length - generics.length - parameters.length < 800 && !/\b(any|infer)\b/.test(text);
        return fits ? [] : `${call}: ${text.slice(0, 400)}`;
      }),
    );
    expect(unfit).toEqual([]);
    expect(Number(/Memory used: +(\d+)K/.exec(stdout)[1])).toBeLessThan(1_000_000);
    expect(errorsOf((await compileProject("typescript-7", declaration, { noEmit: true })).stdout)).toEqual([]);
  });
});

const BINDING = `import * as m from "maybe-uninit";
import { func, inOut, type Library, out, ref } from "maybe-uninit/ffi";
declare const lib: Library<bigint>;
const { pointer, voidPointer, handle } = m.x86_64;
const Point = m.struct({ x: m.u8, y: m.u64 }, { name: "point" });
const Tail = m.struct({ n: m.u8, items: m.flexible(m.u8, "n") });
const Either = m.union({ n: m.u64, at: pointer(Point) });
const Job = m.struct({ name: pointer(m.cstring()), data: voidPointer(), either: Either, room: m.maybeUninit(Point) });
const c = lib.bind({
  a: func([ref(Point)], Point),
  b: func([Point], m.option(pointer(Point))),
  c: func([pointer(Point), out(Point)], m.i32, { ok: (code) => code === 0 }),
  d: func([voidPointer(), inOut(Point)], handle("db")),
  e: func([ref(Job)], ref(Job)),
  f: func([func([ref(Point), out(m.u8, { count: "2" }), m.u32], Point)], m.unit),
  g: func([ref(Tail), out(ref(m.cstring()))], Either),
  h: func([Either], m.unit),
});
export const all = { ...c, extra: 1 };
${[..."abcdefgh"].map((name) => `export const ${name}_ = (first: Parameters<typeof c.${name}>[0]) => [first];`).join("\n")}
`;

test.each(COMPILERS)("on %s, a binding and its wrappers can be declared", async (compiler) => {
  const { stdout, declaration } = await compileProject(compiler, BINDING, {
    declaration: true,
    emitDeclarationOnly: true,
  });
  expect(errorsOf(stdout)).toEqual([]);
  expect(errorsOf((await compileProject("typescript-7", declaration, { noEmit: true })).stdout)).toEqual([]);
});
