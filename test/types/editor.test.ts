// What a user sees: hovers, the first lines of errors, and completions, from the real language service.
import { expect, test } from "vitest";
import { compile } from "../support/compile.js";
import { editor } from "./language-service.js";

const PRELUDE = `import { allocate, arena, array, assign, f32, fill, init, maybeUninit, option, struct, u8, uninit, union, unit, variants, write, zeroed } from "maybe-uninit";
import type { Init, Partial, Uninit, Struct, Scalar, ArrayOf, Layout } from "maybe-uninit";
const Point = struct({ x: f32, y: f32 });
const Path = struct({ closed: u8, points: array(Point, 3) });
const Event = variants(u8, { Quit: unit, Key: u8, Move: Point });
const Word = union({ bits: u8, float: f32 });
const origin = { x: 0, y: 0 };
const heap = arena();
`;

const { completions, documentation, hover, parameters } = editor(PRELUDE);

test("hovers show states, and no helper types", () => {
  expect(
    [
      "const ^p = uninit(Point);",
      'const ^p = uninit(Point).write("x", 1);',
      'const ^p = uninit(Point).write("x", 1).write("y", 2);',
      'const ^p = uninit(Point).write("x", 1).write("y", 2).assumeInit();',
      'const ^p = uninit(Path).fill("points", 0, 2, () => origin).write("points.2.x", 1);',
      "const ^p = uninit(array(u8, 1000)).fill(0, 500, () => 0).write(700, 1);",
      'const ^p = uninit(Point).write(origin).take("x")[1];',
      'const p = uninit(Point); write(p, "x", 1); ^p;',
      'type Fields = typeof Point; interface Named extends Fields {} const ^p = uninit<Named>(Point).write("x", 1);',
      'uninit(Point).^write("x", 1);',
      'uninit(Point).write("x", 1).^assumeInit();',
    ].map(hover),
  ).toMatchSnapshot();
});

test("the first line of an error names the deepest unwritten slots", () => {
  const errors = compile(`${PRELUDE}
    uninit(Point).write("x", 1).assumeInit();
    uninit(Path).write("closed", 1).fill("points", 0, 2, () => origin).write("points.2.x", 1).assumeInit();
    uninit(Path).write("points.1.x", 1).read("points");
    uninit(array(u8, 1000)).fill(500, 1000, () => 0).fill(0, 499, () => 0).read();
    uninit(struct({ from: Point, to: Point })).write("from.x", 1).assumeInit();
    uninit(u8).assumeInit();`);
  expect(errors.map(({ headline }) => headline)).toMatchSnapshot();
});

test.each([
  ['uninit(Path).write("^")', ["closed", "points"]],
  ['uninit(Path).write("points.1.^")', ["points.1.x", "points.1.y"]],
  ['uninit(Path).write("^", 1)', ["closed", "points"]],
  ['uninit(Path).write("po^", 1)', ["closed", "points"]],
  ['uninit(Path).write("points.^", 1)', ["points.0"]],
  ['uninit(Path).write("points.2.^", 1)', ["points.2.x", "points.2.y"]],
  ['uninit(Point).write(origin).read("^")', ["x", "y"]],
  ['uninit(Path).at("points.1.^")', ["points.1.x", "points.1.y"]],
  ['write(uninit(Path), "^")', ["closed", "points"]],
  ['write(uninit(Path), "points.2.^", 1)', ["points.2.x", "points.2.y"]],
  ["uninit(Point).assign({ ^ })", ["x", "y"]],
  ["uninit(Point).write({ ^ })", ["x", "y"]],
  ['uninit(Path).write("points.0", { ^ })', ["x", "y"]],
])("completes %s", (code, names) => expect(completions(code)).toEqual(names));

test.each([
  ["uninit(Point).assign({ x^ })", ["x", "y"]],
  ["uninit(Path).assign({ cl^ })", ["closed", "points"]],
  ["uninit(Path).assign({ closed: 1, points^ })", ["points"]],
  ["assign(uninit(Path), { cl^ })", ["closed", "points"]],
  ["uninit(Path).write({ points^ })", ["closed", "points"]],
  ["uninit(Path).assign({ points: [{ x^ }] })", ["x", "y"]],
  ["init(Path, { points: [{ ^ }] })", ["x", "y"]],
  ["heap.init(array(Path, 2), [{ points: [origin, { x: 1, ^ }] }])", ["y"]],
  ['init(Event, { tag: "^" })', ["Key", "Move", "Quit"]],
  ['uninit(struct({ last: Event })).assign({ last: { tag: "K^" } })', ["Key", "Move", "Quit"]],
  ['init(array(Event, 2), [{ tag: "^" }])', ["Key", "Move", "Quit"]],
  ['init(Event, { tag: "Move", value: { ^ } })', ["x", "y"]],
  ["init(Word, { ^ })", ["bits", "float"]],
  ["init(struct({ word: Word }), { word: { b^ } })", ["bits", "float"]],
  ["init(maybeUninit(Point), { ^ })", ["x", "y"]],
  ["arena({ ^ })", ["addressOf", "alloc", "bytesAt", "free", "memory"]],
])("completes the unfinished value in %s", (code, names) => expect(completions(code)).toEqual(names));

test.each([
  ["uninit(^", "layout: Layout<unknown>"],
  ["option(^", "layout: Layout<unknown>"],
  ["zeroed(^", "layout: Layout<unknown>"],
  ["init(^", "layout: Layout<unknown>, value: unknown"],
  ["heap.uninit(^", "layout: Layout<unknown>"],
  ["allocate(8, 8).uninit(^", "layout: Layout<unknown>, offset?: number | bigint"],
  ["heap.address(^", "place: Init<Layout<unknown>>"],
  ["heap.release(^", "place: Init<Layout<unknown>>"],
  ["uninit(Point).read(^", 'path: "x" | "y"'],
  ["uninit(Point).lend(^", "key: unique symbol"],
  ['uninit(Point).write("x", ^', 'path: "x", value: number'],
])("the signature help for %s", (code, expected) => expect(parameters(code)).toBe(expected));

test("a struct that has a name of its own keeps the hover on write short", () => {
  const named = `const fields = struct({ id: u8, kind: u8, flags: u8, width: f32, height: f32, depth: f32 });
    type Fields = typeof fields; interface Box extends Fields {} const Box: Box = fields;`;
  expect(hover(`${named} uninit(Box).^write("id", 1);`)).toBe(
    '(method) Place.write<Uninit<Box>, Box, "id", 1>(this: Uninit<Box>, path: "id", value: number): Partial<Box, "id"> (+1 overload)',
  );
});

test.each(['p = p.^write("x", 1);', "p.^read();", 'p.^read("x");', "p.^assumeInit();"])(
  "the hover in %s leads to the statement, and has an example",
  (code) =>
    expect(documentation(`let p = uninit(Point); ${code}`)).toMatch(/the statement `write\(.*@throws .*@example /),
);

test("a path may be twenty levels deep", () => {
  const levels = Array.from({ length: 19 }, (_, level) => level % 3 === 1);
  const layout = levels.reduceRight(
    (inner, isArray) => (isArray ? `array(${inner}, 1)` : `struct({ a: ${inner} })`),
    "Point",
  );
  const path = levels.map((isArray) => (isArray ? "0" : "a")).join(".");
  const errors = compile(`${PRELUDE} const half = uninit(${layout}).write("${path}.x", 1);
    half.write("${path}.y", 1).assumeInit();
    half.assumeInit();`);
  expect(errors.map(({ headline }) => headline)).toEqual([expect.stringContaining(`unwritten: ${path}.y`)]);
});
