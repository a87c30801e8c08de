// Changing records in place, and viewing them as numbers.
import { expectTypeOf } from "expect-type";
import {
  aligned,
  array,
  type ArrayOf,
  arrayVec,
  boxed,
  f32,
  init,
  type Init,
  type Layout,
  struct,
  tuple,
  u8,
  u32,
  uninit,
  zeroed,
} from "maybe-uninit";

const Point = struct({ x: f32, y: f32 });
const Path = struct({ closed: u8, points: array(Point, 2) });

zeroed(array(Point, 2))
  .updateEach((point, index) => ({ x: point.y, y: index }))
  .read(1); // => { x: 0, y: 1 }
const path = uninit(Path).fill("points", (x) => ({ x, y: 0 }));
expectTypeOf(path.updateEach("points", (point) => ({ ...point, y: point.x }))).toEqualTypeOf<typeof path>();
path.read("points.1"); // => { x: 1, y: 1 }
path.updateEach("points", ({ x }) => ({ x })); // compile error: 'y' is missing; throws invalid-value
uninit(Path).updateEach("points", (point) => point); // compile error: unwritten: points.0..2; throws uninit-read
uninit(array(u8, 2))
  .write(0, 1)
  .updateEach((byte) => byte); // compile error: unwritten: 1..2; throws uninit-read
zeroed(Point).updateEach(() => 1); // compile error: needs an array; throws invalid-layout
init(array(boxed<string>(), 1), ["a"]).updateEach((name: string) => name); // compile error: a boxed value; throws invalid-layout
export const touch = <T extends Layout>(place: Init<ArrayOf<T, number>>) => place.updateEach((value) => value);

expectTypeOf(zeroed(array(struct({ at: Point, color: array(f32, 3) }), 2)).view()).toExtend<Float32Array>();
init(tuple(u32, u32), [1, 2]).view(); // => Uint32Array(2) [ 1, 2 ]
zeroed(struct({ x: aligned(f32, 8), y: f32 })).view(); // => Float32Array(2) [ 0, 0 ]
zeroed(array(aligned(f32, 8), 2)).view(); // compile error: one number type; throws invalid-layout
zeroed(struct({ x: f32, y: f32 }, { align: 16 })).view(); // throws invalid-layout
zeroed(Path).view(); // compile error: one number type; throws invalid-layout
zeroed(u8).view(); // compile error: one number type; throws invalid-layout
uninit(Point).write("x", 1).view(); // compile error: unwritten: y; throws uninit-read

// A count may be a bigint.
uninit(array(u8, 2))
  .fill(0n, 2n, (index) => index)
  .read(); // => [ 0, 1 ]
uninit(array(u8, 2))
  .fill(0, BigInt(1), () => 1)
  .read(0); // compile error: unwritten: 0
const bytes = arrayVec(u8, 4);
bytes.readFrom((room) => BigInt(room.fill(7).length)); // => 4
bytes.truncate(3n);
bytes.insert(0n, 1);
bytes.remove(1n); // => 7
bytes.setLength(1n);
bytes.get(0n); // => 1
