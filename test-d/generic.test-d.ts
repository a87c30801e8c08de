// Helpers as people write them. They are exported, so that `declaration: true` has to name their types.
import { expectTypeOf } from "expect-type";
import {
  aligned,
  array,
  type ArrayOf,
  arrayVec,
  f32,
  init,
  type Init,
  type Initializer,
  inspect,
  type Layout,
  maybeUninit,
  option,
  type Partial,
  ptrTo,
  struct,
  tuple,
  u8,
  uninit,
  type Uninit,
  union,
  type Value,
  zeroed,
} from "maybe-uninit";

export const Point = struct({ x: f32, y: f32 });
type Point = typeof Point;
export const empty = uninit(Point);
export const half = empty.write("x", 1);
export const ranged = uninit(struct({ items: array(maybeUninit(Point), 4), ids: array(u8, 9) })).fill(
  "ids",
  0,
  5,
  () => 1,
);
export const vec = arrayVec(Point, 2);
export const pointer = ptrTo(half).field("x");

export const withX = (place: Uninit<Point>): Partial<Point, "x"> => place.write("x", 1);
export const withY = (place: Partial<Point, "x">) => place.write("y", 2);
withY(withX(uninit(Point))).assumeInit(); // => { x: 1, y: 2 }
withY(uninit(Point)); // compile error: is not assignable to parameter

// Generic in the state, so that helpers compose in any order.
export const setX = <Idx extends string>(place: Partial<Point, Idx>): Partial<Point, Idx | "x"> => place.write("x", 1);
export const setY = <Idx extends string>(place: Partial<Point, Idx>): Partial<Point, Idx | "y"> => place.write("y", 2);
setX(setY(uninit(Point))).assumeInit(); // => { x: 1, y: 2 }
setX(setX(uninit(Point))).assumeInit(); // compile error: unwritten: y; throws uninit-read

export function genericInThePlace<Empty extends Uninit<Point>, Full extends Init<Point>>(empty: Empty, full: Full) {
  full.read("x");
  full.assumeInit();
  empty.write("x", 1).write("y", 1).assumeInit();
  empty.assumeInit(); // compile error: The 'this' context
  empty.write("x", 1).read("y"); // compile error: The 'this' context
}

export function genericInTheKey<K extends "x" | "y">(key: K, full: Init<Point>) {
  const value: number = full.read(key);
  uninit(Point).write(key, value).read("x"); // compile error: The 'this' context
  half.read(key); // compile error: The 'this' context
}

export function roundTrip<T extends Layout>(layout: T, value: Value<T>): Value<T> {
  const place: Init<T> = uninit(layout).write(value);
  place.bytes();
  return place.assumeInit();
}
expectTypeOf(roundTrip(Point, { x: 1, y: 2 })).toEqualTypeOf<{ x: number; y: number }>();

export const repeat = <T extends Layout, N extends number>(layout: T, length: N, value: Value<T>) =>
  uninit(array(layout, length)).fill(() => value);
repeat(u8, 2, 7).read(); // => [ 7, 7 ]

export const nth = <T extends Layout>(place: Init<ArrayOf<T, number>>, index: number): Value<T> => place.read(index);
nth(repeat(u8, 2, 7), 1); // => 7

export const sizes = [half, ranged].map((place: Uninit<Layout>) => inspect(place).length);

export function genericInTheLayout<T extends Layout, N extends number, F extends Record<string, Layout>>(
  layout: T,
  n: N,
  fields: F,
  value: Value<T>,
  make: Initializer<T>,
) {
  const Tagged = struct({ value: layout, tag: u8 });
  uninit(Tagged).write("value", value).write("tag", 1).assumeInit();
  uninit(Tagged).write("tag", 1).write("value", value).assumeInit();
  uninit(Tagged).write("tag", 1).assumeInit(); // compile error: unwritten: value
  uninit(Tagged)
    .initWith((slot) => slot.fields({ value: make, tag: (tag) => tag.write(1) }))
    .assumeInit();
  init(Tagged, { value, tag: 1 }).take("value")[1].read(); // compile error: unwritten: value
  uninit(tuple(layout, layout)).write(0, value).write(1, value).read();
  uninit(tuple(layout, layout)).write(0, value).read(); // compile error: unwritten: 1
  uninit(array(layout, 2)).write(0, value).write(1, value).read();
  uninit(array(layout, 2)).write(0, value).read(); // compile error: unwritten: 1..2
  uninit(array(layout, 2))
    .initWith((slot) => slot.elements(make))
    .read();
  uninit(array(layout, 2)).at(0).write(value).read();
  // `T` may be a `maybeUninit`, whose inner place is not written.
  init(array(layout, 1), [value]).at(0).read(); // compile error: The 'this' context
  init(option(layout), value).read();
  uninit(layout).initWith(make).read();
  uninit(layout).assumeInit(); // compile error: The 'this' context
  zeroed(layout).assumeInit(); // compile error: The 'this' context
  zeroed(option(layout)).assumeInit(); // compile error: The 'this' context

  zeroed(array(u8, n)).read();
  uninit(array(u8, n)).assumeInit(); // compile error: The 'this' context
  uninit(array(u8, n))
    .fill(0, n, () => 1)
    .read(); // compile error: The 'this' context
  uninit(array(u8, 1)).write(n, 1).read(); // compile error: The 'this' context
  uninit(struct({ items: array(u8, n), tag: u8 }))
    .write("tag", 1)
    .fill("items", () => 1)
    .read();
  uninit(struct({ items: array(u8, n), tag: u8 }))
    .write("tag", 1)
    .read(); // compile error: The 'this' context
  uninit(struct({ inner: struct(fields), tag: u8 }))
    .write("tag", 1)
    .read(); // compile error: The 'this' context
  uninit(struct({ inner: union({ layout }), tag: u8 }))
    .write("tag", 1)
    .read(); // compile error: unwritten: inner
  uninit(struct({ inner: aligned(layout, 8), tag: u8 }))
    .write("tag", 1)
    .read(); // compile error: The 'this' context
}

export function partialIsNotInit<T extends Layout>(whole: Partial<T, "x">, items: Partial<ArrayOf<T, 2>, 0>) {
  const accept = <U extends Layout>(place: Init<U>) => place;
  accept<T>(whole); // compile error: is not assignable
  accept<ArrayOf<T, 2>>(items); // compile error: is not assignable
}

export function narrowing(place: Uninit<Point>) {
  if (place.isInit()) expectTypeOf(place).toEqualTypeOf<Init<Point>>();
  else place.assumeInit(); // compile error: unwritten: x
}
