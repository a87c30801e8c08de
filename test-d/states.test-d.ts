import { expectTypeOf } from "expect-type";
import {
  array,
  f32,
  type Init,
  nonZero,
  type Partial,
  type PartialInit,
  struct,
  tuple,
  u8,
  uninit,
  type Uninit,
  zeroed,
} from "maybe-uninit";

const Point = struct({ x: f32, y: f32 });
const Path = struct({ closed: u8, points: array(Point, 3) });
const Bytes = array(u8, 1000);
type Point = typeof Point;
type Path = typeof Path;
type Bytes = typeof Bytes;
const one = () => 1;

// `toEqualTypeOf` compares by identity, so these also pin how a state is spelled.
const empty = uninit(Point);
expectTypeOf(empty).toEqualTypeOf<Uninit<Point>>();
expectTypeOf(empty.write("x", 1)).toEqualTypeOf<Partial<Point, "x">>();
expectTypeOf(empty.write("x", 1).write("x", 2)).toEqualTypeOf<PartialInit<Point, "x">>();
expectTypeOf(empty.write("x", 1).write("y", 2)).toEqualTypeOf<Init<Point>>();
expectTypeOf(empty.write({ x: 1, y: 2 }).assumeInit()).toEqualTypeOf<{ x: number; y: number }>();

// A part whose slots are all written collapses to its name, and touching ranges merge.
const begun = uninit(Path).write("points.0.x", 1);
expectTypeOf(begun).toEqualTypeOf<Partial<Path, "points.0.x">>();
expectTypeOf(begun.write("points.0.y", 1)).toEqualTypeOf<Partial<Path, "points.0">>();
expectTypeOf(begun.fill("points", 0, 2, () => ({ x: 1, y: 1 }))).toEqualTypeOf<Partial<Path, "points.0..2">>();
expectTypeOf(begun.fill("points", () => ({ x: 1, y: 1 }))).toEqualTypeOf<Partial<Path, "points">>();
expectTypeOf(uninit(Bytes).write(3, 1).write(5, 1)).toEqualTypeOf<Partial<Bytes, 3 | 5>>();
expectTypeOf(uninit(Bytes).write(9, 1).write(11, 1).write(10, 1)).toEqualTypeOf<Partial<Bytes, "9..12">>();
expectTypeOf(uninit(Bytes).fill(5, 100, one).write(50, 1)).toEqualTypeOf<Partial<Bytes, "5..100">>();
expectTypeOf(uninit(Bytes).fill(5, 100, one).fill(200, 300, one).fill(99, 201, one)).toEqualTypeOf<
  Partial<Bytes, "5..300">
>();
expectTypeOf(uninit(Bytes).fill(7, 7, one)).toEqualTypeOf<Uninit<Bytes>>();
expectTypeOf(uninit(Bytes).fill(500, 1000, one).fill(0, 499, one).write(499, 1)).toEqualTypeOf<Init<Bytes>>();

const Huge = array(u8, 1_000_000_000);
export const huge = () => {
  const almost = uninit(Huge).fill(999_999_999, 1_000_000_000, one).fill(0, 999_999_998, one);
  almost.assumeInit(); // compile error: unwritten: 999999998..999999999
  expectTypeOf(almost.write(999_999_998, 1)).toEqualTypeOf<Init<typeof Huge>>();
};

// `at` and `take`.
expectTypeOf(begun.at("points.0")).toEqualTypeOf<Partial<Point, "x">>();
expectTypeOf(begun.at("points.1")).toEqualTypeOf<Uninit<Point>>();
expectTypeOf(begun.at("points.0.x")).toEqualTypeOf<Init<typeof f32>>();
expectTypeOf(zeroed(Bytes).take(10)[1]).toEqualTypeOf<Partial<Bytes, "0..10" | "11..1000">>();
expectTypeOf(zeroed(Path).take("points.2.y")[1]).toEqualTypeOf<
  Partial<Path, "closed" | "points.0..2" | "points.2.x">
>();
expectTypeOf(zeroed(Bytes).view()).toExtend<Uint8Array>();

// What zeroing gives to each element of an array is kept for all of them at once.
const Ids = array(struct({ flags: u8, id: nonZero(u8) }), 2);
expectTypeOf(zeroed(Ids)).toEqualTypeOf<Partial<typeof Ids, "0..2.flags">>();
zeroed(Ids).write("0.id", 1).assumeInit(); // compile error: unwritten: 1..2.id; throws invalid-value
expectTypeOf(zeroed(Ids).write("0.id", 1).write("1.id", 2)).toEqualTypeOf<Init<typeof Ids>>();

// More written is assignable where less is asked for, however either is spelled.
const Three = array(u8, 3);
const byIndex: Partial<typeof Three, 0 | 1> = uninit(Three).fill(0, 2, one);
const byRange: Partial<typeof Three, "0..2"> = byIndex;
expectTypeOf(byIndex.write(2, 1)).toEqualTypeOf<Init<typeof Three>>();
expectTypeOf(byRange).toExtend<Partial<typeof Three, 1>>();
expectTypeOf(byRange).not.toExtend<Partial<typeof Three, "1..3">>();
expectTypeOf<Partial<Bytes, "50..300">>().toExtend<Partial<Bytes, "100..200" | 99>>();
expectTypeOf<Partial<Bytes, "50..300">>().not.toExtend<Partial<Bytes, "49..200">>();
expectTypeOf<Partial<Bytes, "50..300">>().not.toExtend<Partial<Bytes, 300>>();
expectTypeOf<Partial<Path, "points">>().toExtend<Partial<Path, "points.1.x">>();
expectTypeOf<Partial<Path, "points.1.x">>().not.toExtend<Partial<Path, "points.1">>();
expectTypeOf<Partial<Point, "x" | "y">>().toExtend<Init<Point>>();
expectTypeOf<Partial<Point, "x">>().not.toExtend<Init<Point>>();
expectTypeOf<Partial<Point, "x">>().not.toExtend<Partial<Point, "typo">>();
expectTypeOf<Partial<Point, "x">>().not.toExtend<Partial<Point, string>>();
const Triple = tuple(u8, u8, u8);
expectTypeOf(uninit(Triple).write(0, 1).write(1, 1)).toExtend<Partial<typeof Triple, "0..2">>();
expectTypeOf(uninit(Triple).write(0, 1)).not.toExtend<Partial<typeof Triple, "0..2">>();
