import {
  array,
  boxed,
  f32,
  i8,
  init,
  type Init,
  offsetOf,
  option,
  struct,
  tuple,
  u8,
  uninit,
  unit,
  variants,
  zeroed,
} from "maybe-uninit";

const Point = struct({ x: f32, y: f32 });
const Shape = struct({ rgb: array(u8, 3), corners: array(Point, 2) });
const Rgb = array(u8, 3);
const one = () => 1;
const corner = { x: 0, y: 0 };

uninit(Point).write("z", 1); // compile error: '"x" | "y"'; throws out-of-bounds
uninit(Point).write("x", "1"); // compile error: parameter of type 'number'; throws invalid-value
uninit(Point).write({ x: 1 }); // compile error: { x: number; }; throws invalid-value
uninit(Point).write({ x: 1, y: 2, z: 3 }); // compile error: 'z' does not exist
uninit(Point).write("x"); // compile error: a value must follow the path; throws invalid-value
uninit(Point).write("x.y", 1); // compile error: this slot has no parts; throws out-of-bounds
uninit(Shape).write("corners.1.z", 1); // compile error: "corners.1.x"; throws out-of-bounds
uninit(Shape).write("corners.2.x", 1); // compile error: an index below 2; throws out-of-bounds
offsetOf(Shape, "corner"); // compile error: "corners"; throws out-of-bounds
offsetOf(Shape, "corners.1.y"); // => 16

uninit(Rgb).write(3, 1); // compile error: an index below 3; throws out-of-bounds
uninit(Rgb).write(-1, 1); // compile error: an index below 3; throws out-of-bounds
uninit(Rgb).write("01", 1); // compile error: an index below 3; throws out-of-bounds
uninit(array(Rgb, 3)).write(1.2, 1); // compile error: an index below 3; throws out-of-bounds
uninit(Rgb).fill(0, 4, one); // compile error: end <= 3; throws out-of-bounds
uninit(Rgb).fill(2, 1, one); // compile error: start <= end; throws out-of-bounds
uninit(Rgb).fill(-1, 1, one); // compile error: whole numbers; throws out-of-bounds
uninit(Point).fill(one); // compile error: needs an array; throws invalid-layout
uninit(Point).transpose(); // compile error: needs an array; throws invalid-layout

// An array literal has to have the right length, at any depth. Other arrays are checked at run time.
uninit(Rgb).write([1, 2]); // compile error: expected 3 elements, found 2; throws invalid-value
uninit(Rgb).write([]); // compile error: expected 3 elements, found 0; throws invalid-value
init(Shape, { rgb: [1, 2, 3], corners: [corner] }); // compile error: expected 2 elements, found 1; throws invalid-value
init(option(array(Rgb, 1)), [[1, 2, 3, 4]]); // compile error: expected 3 elements, found 4; throws invalid-value
init(variants(u8, { Rgb, None: unit }), { tag: "Rgb", value: [1] }); // compile error: expected 3 elements; throws invalid-value
init(tuple(u8, u8), [1]); // compile error: is not assignable; throws invalid-value
const rest = [2, 3].map((n) => n);
init(Rgb, [1, ...rest]).read(); // => [ 1, 2, 3 ]
init(Rgb, Uint8Array.of(1, 2, 3)).read(); // => [ 1, 2, 3 ]
init(Rgb, Object.freeze([1, 2, 3] as const)).read(); // => [ 1, 2, 3 ]
init(Rgb, rest); // throws invalid-value
init(variants(u8, { Rgb, None: unit }), { tag: "None" }).read(); // => { tag: 'None', value: undefined }

// A value gets its context from the layout.
init(boxed<(n: number) => number>(), (n) => n + 1).read()(1); // => 2
init(boxed<string[]>(), []).read().push("a"); // => 1

uninit(Rgb).bytes(); // compile error: unwritten: 0..3; throws uninit-read
uninit(Rgb).write(0, 1).view(); // compile error: unwritten: 1..3; throws uninit-read
zeroed(array(i8, 2)).view(); // => Int8Array(2) [ 0, 0 ]
zeroed(array(tuple(f32, u8), 1)).view(); // compile error: an array of plain numbers; throws invalid-layout
init(struct({ name: boxed<string>() }), { name: "a" }).bytes(); // compile error: a boxed value has no bytes; throws invalid-layout
uninit(Point).take("x"); // compile error: unwritten: x; throws uninit-read
uninit(Point).replace("x", 1); // compile error: unwritten: x; throws uninit-read

// Keys from enums, and keys that may be a name or a number.
enum Axis {
  X = "x",
  Y = "y",
}
const eitherKey = (): string | number => 0;
uninit(Point).write(Axis.X, 1).write(Axis.Y, 2).read(Axis.Y); // => 2
zeroed(Rgb).write(eitherKey(), 5).read(0); // => 5

[Point, Rgb].map(uninit).map((place) => place.isInit()); // => [ false, false ]

// Places of different layouts, side by side.
const parts = [zeroed(Point), zeroed(Rgb)];
parts.filter((part) => part.isInit()).map((part) => part.bytes().length); // => [ 8, 3 ]
[zeroed(Point), uninit(Rgb)].map((part) => part.bytes()); // compile error: unwritten; throws uninit-read
parts.map((part) => part.read()); // compile error: a place of one layout
parts.map((part: Init<typeof Point | typeof Rgb>) => part.read()); // => [ { x: 0, y: 0 }, [ 0, 0, 0 ] ]
