// The errors that newcomers meet, word for word, from each compiler.
import { beforeAll, describe, expect, test } from "vitest";
import { COMPILERS, compileProject, errorsOf } from "../support/tsc.js";

const FIELDS = Array.from({ length: 60 }, (_, index) => `field${index}`);
const allButLast = FIELDS.slice(0, -1)
  .map((name) => `.write("${name}", 1)`)
  .join("");

const PRELUDE = `import { arena, array, bitfields, bool, boxed, cstring, f32, type Init, maybeUninit, option, ptrTo, struct, u8, union, uninit, unit, variants, wasm32, write, zeroed } from "maybe-uninit";
import type { Layout, Partial, Uninit } from "maybe-uninit";
import { func, inOut, type Library, out, ref } from "maybe-uninit/ffi";
const Wide = struct({ ${FIELDS.join(": u8, ")}: u8 });
const Outer = struct({ wide: Wide, rows: array(Wide, 2) });
const wide = uninit(Wide)${allButLast};
const Point = struct({ x: f32, y: f32 });
const half = uninit(Point).write("x", 1);
const Tcp = struct({ flags: bitfields(u8, { syn: bool, rest: 7 }) });
const heap = arena();
const Job = struct({ at: wasm32.pointer(Point), next: option(wasm32.pointer(Point)), name: wasm32.pointer(cstring()) });
const job = heap.uninit(Job);
declare const count: number, key: string;
declare function send(point: Init<typeof Point>): void;
declare const lib: Library;
const c = lib.bind({
  byValue: func([Point], unit),
  byRef: func([ref(Point), ref(Point)], unit),
  byPointer: func([wasm32.pointer(Point)], unit),
  sort: func([wasm32.voidPointer(), func([ref(u8)], u8)], unit),
  change: func([inOut(Point)], unit),
  run: func([ref(Job)], unit),
  print: func([ref(cstring())], unit),
  find: func([out(Point)], bool, { ok: (found) => found }),
});
`;

/** Reads of a struct of 60 fields, with the slot that each must name. */
const WIDE = {
  "wide.assumeInit()": "field59",
  "wide.read()": "field59",
  'wide.read("field59")': "field59",
  "wide.bytes()": "field59",
  "wide.view()": "field59",
  'wide.take("field59")': "field59",
  'wide.replace("field59", 1)': "field59",
  "arena().address(wide)": "field59",
  "uninit(Wide).assumeInit()": "field",
  'uninit(Outer).read("wide.field7")': "wide.field7",
  'uninit(Outer).updateEach("rows", (row) => row)': "rows.0..2",
  "uninit(array(Wide, 2)).updateEach((row) => row)": "0..2",
};

/** Each mistake, with the words that help. They stand within the first 300 characters. */
const MISTAKES = {
  "send(half)": "unwritten: y",
  '(): Init<typeof Point> => uninit(Point).write("y", 1)': "unwritten: x",
  "send(uninit(Point))": '"unwritten: x"',
  '{ const p = uninit(Point); p.write("x", 1); p.read("x"); }': "write(p, …)",
  '{ let p = half; p = p.write("y", 1); p.assumeInit(); }': "p = p.write(…) keeps the old type",
  "for (const byte of uninit(array(u8, 2)).read()) byte.toFixed()": "unwritten: 0..2",
  "uninit({ x: u8 })": "wrap fields in struct",
  "zeroed({ x: u8 })": "wrap fields in struct",
  "uninit(cstring())": "no length yet",
  "zeroed(struct({ n: u8, later: maybeUninit(Point) })).read(key)": "use a literal path",
  'uninit(struct({ pts: array(Point, 2) })).write("pts[0].x", 1)': '"pts.0.x"',
  'write(uninit(array(array(u8, 2), 2)), "[0][1]", 1)': '"0.1"',
  "uninit(u8).initWith(async (slot) => slot.write(1))": "use lend",
  "uninit(array(u8, count)).fill(0, count, () => 1).read()": "fill(f)",
  'uninit(Tcp).write("flags.syn", true)': "unwritten: flags",
  'zeroed(Tcp).write("flags.syn", 1)': "'boolean'",
  'zeroed(Tcp).at("flags.syn")': "can only be read and written",
  'job.write("at", half)': "unwritten: y",
  'job.write("next", heap.uninit(Point))': '"unwritten: x"',
  'heap.init(Job, { at: half, next: null, name: heap.string("a") })': "unwritten: y",
  "job.assign({ next: half })": "unwritten: y",
  "heap.init(array(wasm32.pointer(Point), 2), [zeroed(Point), half])": "unwritten: y",
  'job.write("at", zeroed(Tcp))': "the pointer's own target",
  'job.write("at", ptrTo(zeroed(u8)))': "the pointer's own target",
  'job.write("at", { x: 1, y: 2 })': "heap.init(layout, value)",
  'job.write("at", null)': "option(pointer(…))",
  'job.write("name", "text")': "heap.string(text)",
  'job.assign({ name: "text" })': "heap.string(text)",
  "heap.init(wasm32.voidPointer(), half)": "unwritten: y",
  'heap.init(struct({ data: wasm32.voidPointer() }), { data: "text" })': "heap.string(text)",
  "heap.address({ x: 1, y: 1 })": "heap.init(layout, value)",
  "struct({ a: { x: u8 } })": "wrap fields in struct",
  "union({ a: { x: u8 } })": "wrap fields in struct",
  "variants(u8, { A: { x: u8 } })": "wrap fields in struct",
  "heap.uninit({ x: u8 })": "wrap fields in struct",
  "array({ x: u8 }, 2)": "wrap fields in struct",
  "option({ x: u8 })": "wrap fields in struct",
  'uninit(variants(u8, { Quit: unit, Key: u8 })).write({ tag: "Kee", value: 1 })': '"Key"',
  "uninit(Outer).assign({ rows: [] })": "expected 2 elements, found 0",
  "uninit(Point).assign({ x: 1, z: 2 })": "no such field: z",
  'uninit(struct({ name: boxed<string>() })).assign({ name: count ? "a" : undefined })': "may be undefined: name",
  "c.byValue(half)": "unwritten: y",
  "c.byRef(zeroed(Point), half)": "unwritten: y",
  "c.byPointer(heap.uninit(array(Point, 2)))": "unwritten: 0..2",
  "c.sort(half, (byte) => byte)": "unwritten: y",
  'c.run({ at: half, next: null, name: heap.string("a") })': "unwritten: y",
  '<S extends Partial<typeof Point, "x">>(some: S) => c.byValue(some)': "unwritten: y",
  "<T extends Layout>(layout: T, blank: Uninit<T>) => lib.bind({ f: func([ref(layout)], unit) }).f(blank)":
    "unwritten: the whole value",
  "c.byValue(zeroed(Tcp))": "the layout that this parameter declares",
  "c.byPointer(ptrTo(zeroed(u8)))": "the pointer's own target",
  "c.byPointer({ x: 1, y: 2 })": "heap.init(layout, value)",
  "c.byPointer(null)": "option(pointer(…))",
  "c.print(null)": "{ nullable: true }",
  "c.print(1)": "'string | ",
  "c.change(zeroed(Point))": "place.read()",
  "c.byRef({ x: 1 }, half)": "'y' is missing",
  'c.run({ at: zeroed(Point), next: "text", name: "text" })': "a place in the arena",
  'c.run([{ at: half, next: null, name: "text" }])': "unwritten: y",
  "c.find()[1].x": "possibly 'undefined'",
  "func([{ x: u8 }], unit)": "wrap fields in struct",
  "struct({ onDone: func([], unit) })": "abi.ptr for a func",
  "out({ x: u8 })": "wrap fields in struct",
};

const programs = [...Object.keys(WIDE), ...Object.keys(MISTAKES)];

describe.each(COMPILERS)("%s", (compiler) => {
  let errors: ReturnType<typeof errorsOf>;
  beforeAll(async () => {
    errors = errorsOf((await compileProject(compiler, PRELUDE + programs.join(";\n"), { noEmit: true })).stdout);
  });
  const messageOf = (program: string) =>
    errors.find(({ line }) => programs[line - PRELUDE.split("\n").length] === program).message;

  test("each mistake gives one error", () => expect(errors).toHaveLength(programs.length));

  test.each(Object.entries(WIDE))("%s starts with the slot", (program, slot) =>
    expect(messageOf(program).slice(0, 120)).toContain(`unwritten: ${slot}`),
  );

  test.each(Object.entries(MISTAKES))("%s", (program, advice) =>
    expect(messageOf(program).slice(0, 300)).toContain(advice),
  );

  test("the wording", () =>
    expect(
      ["wide.assumeInit()", ...Object.keys(MISTAKES)]
        .map((program) => `${program}\n${messageOf(program)}`)
        .join("\n\n"),
    ).toMatchSnapshot());
});
