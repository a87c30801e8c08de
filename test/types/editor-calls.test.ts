// What a user sees of a call into C, from the real language service.
import { expect, test } from "vitest";
import { editor } from "./language-service.js";

const PRELUDE = `import { array, cstring, enumOf, f32, i32, struct, u8, union, unit, variants, x86_64, type UnsizedCString } from "maybe-uninit";
import { type Func, func, inOut, type Library, type Out, out, type Ref, ref } from "maybe-uninit/ffi";
declare const lib: Library<bigint>;
const fields = struct({ x: f32, y: f32 });
type Fields = typeof fields;
interface Point extends Fields {}
const Point: Point = fields;
const Path = struct({ closed: u8, points: array(Point, 3) });
const Db = x86_64.handle("sqlite3");
const open: Func<[path: Ref<UnsizedCString>, db: Out<typeof Db>, flags: typeof i32], typeof i32> =
  func([ref(cstring()), out(Db), i32], i32);
const scale: Func<[point: Point, by: typeof f32], Point> = func([Point, f32], Point);
const c = lib.bind({
  open,
  scale,
  abs: func([i32], i32),
  draw: func([ref(Path)], unit),
  grow: func([inOut(Point)], unit),
  find: func([ref(Point), out(Point)], i32, { ok: (code) => code === 0 }),
  send: func([ref(variants(u8, { Quit: unit, Key: u8, Move: Point })), union({ bits: u8, float: f32 })], unit),
  mode: func([enumOf(u8, { Read: 0, Write: 1 })], unit),
  sort: func([x86_64.voidPointer(), func([ref(Point), ref(Point)], i32)], unit),
});
`;

const { completions, hover, parameters } = editor(PRELUDE);

test.each([
  ["c.scale({ ^ })", ["x", "y"]],
  ["c.scale({ x^ })", ["x", "y"]],
  ["c.find({ x: 1, ^ })", ["y"]],
  ["c.grow({ ^ })", ["x", "y"]],
  ["c.draw({ cl^ })", ["closed", "points"]],
  ["c.draw([{ ^ }])", ["closed", "points"]],
  ["c.draw({ points: [{ ^ }] })", ["x", "y"]],
  ['c.send({ tag: "^" })', ["Key", "Move", "Quit"]],
  ['c.send({ tag: "Move", value: { ^ } })', ["x", "y"]],
  ['c.send({ tag: "Quit" }, { ^ })', ["bits", "float"]],
  ['c.mode("^")', ["Read", "Write"]],
  ["c.sort(null, (a, b) => a.^", ["x", "y"]],
  ["func([], i32, { o^ })", ["ok", "symbol", "throws", "variadicFrom"]],
  ["func([], Point, { ok: (point) => point.^ })", ["x", "y"]],
  ["ref(u8, { nullable: true, ^ })", ["count", "drop", "indirect"]],
])("completes %s", (code, names) => expect(completions(code)).toEqual(names));

test.each([
  ["c.open(^", /^path: string \| .*, flags: number$/],
  ["c.scale(^", /^point: \{ readonly x: number; readonly y: number; \} \| WrittenPlace<Point>, by: number$/],
  ["func(^", /^parameters: readonly \([^"]*Out<[^"]*\)\[\], result: Layout<unknown>$/],
  ["out(^", /^target: Layout<unknown>$/],
  ["lib.bind(^", /^functions: Record<string, Signature>$/],
  ["func([], i32, ^", /options: FuncOptions<number> \| undefined$/],
])("the signature help for %s names each parameter that is passed", (code, expected) =>
  expect(parameters(code)).toMatch(expected),
);

test("hovers show what goes in and what comes out", () => {
  expect(
    [
      "c.^abs(1);",
      "c.^scale;",
      "c.^scale({ x: 1, y: 2 }, 3);",
      'const ^opened = c.open("a", 0);',
      "const ^found = c.find({ x: 1, y: 2 });",
      "c.sort(null, (^a, b) => 0);",
    ].map(hover),
  ).toMatchSnapshot();
});
