// Writes as statements, and several fields at once.
import { expectTypeOf } from "expect-type";
import {
  array,
  assign,
  boxed,
  f32,
  fill,
  type Init,
  type Partial,
  struct,
  tuple,
  u8,
  uninit,
  write,
} from "maybe-uninit";

const Point = struct({ x: f32, y: f32 });
const Path = struct({ closed: u8, points: array(Point, 3) });
type Point = typeof Point;
const sometimes: boolean = JSON.parse("false");
const origin = () => ({ x: 0, y: 0 });

const point = uninit(Point);
write(point, "x", 1);
expectTypeOf(point).toEqualTypeOf<Partial<Point, "x">>();
point.assumeInit(); // compile error: unwritten: y; throws uninit-read
if (sometimes) write(point, "y", 0);
else write(point, "y", 2);
point.assumeInit(); // => { x: 1, y: 2 }

const whole = uninit(Point);
write(whole, { x: 1, y: 2 });
expectTypeOf(whole).toEqualTypeOf<Init<Point>>();
write(whole, "z", 1); // compile error: '"x" | "y"'; throws out-of-bounds
write(whole, "x", "1"); // compile error: parameter of type 'number'; throws invalid-value
write({}, "x", 1); // compile error: Of<Layout<unknown>>; throws invalid-value

const path = uninit(Path);
write(path, "points.0.x", 1);
write(path, "points.0.y", 1);
fill(path, "points", 1, 2, origin);
expectTypeOf(path).toEqualTypeOf<Partial<typeof Path, "points.0..2">>();
fill(path, "points", origin);
assign(path, { closed: 1 });
expectTypeOf(path).toEqualTypeOf<Init<typeof Path>>();

const bytes = uninit(array(u8, 3));
fill(bytes, 0, 2, (index) => index);
bytes.read(); // compile error: unwritten: 2..3; throws uninit-read
fill(bytes, (index) => index);
bytes.read(); // => [ 0, 1, 2 ]

// One arm, a loop, and a `try` that may have failed earn nothing.
const unsure = uninit(Point);
if (sometimes) write(unsure, "x", 1);
while (sometimes) write(unsure, "x", 1);
try {
  write(unsure, "x", JSON.parse("null"));
} catch {
  write(unsure, "y", 1);
}
unsure.read("x"); // compile error: unwritten: x; throws uninit-read

// Branches that wrote different fields.
const Wide = struct({ x: u8, y: u8, z: u8 });
const forked = uninit(Wide);
if (sometimes) write(forked, "x", 1);
else write(forked, "y", 2);
write(forked, "z", 3);
forked.read("z"); // => 3
forked.read("x"); // compile error: unwritten: x; throws uninit-read
assign(forked, { x: 1, y: 2 });
forked.read(); // => { x: 1, y: 2, z: 3 }

// A loop keeps what was written before it, unless it gives the variable a new place.
export function loops() {
  const kept = uninit(Point);
  let replaced = uninit(Point);
  write(kept, "x", 1);
  write(replaced, "x", 1);
  while (sometimes) {
    write(kept, "y", kept.read("x"));
    write(replaced, "y", 2);
    kept.read();
    replaced.read(); // compile error: unwritten: x
    replaced = uninit(Point);
  }
}

class Builder {
  readonly place = uninit(Point);
  build() {
    write(this.place, "x", 1);
    write(this.place, "y", 2);
    return this.place.assumeInit();
  }
}
new Builder().build(); // => { x: 1, y: 2 }

// Several fields.
uninit(Point).assign({ x: 1, y: 2 }).assumeInit(); // => { x: 1, y: 2 }
uninit(tuple(u8, u8)).assign({ 1: 2 }).write(0, 1).read(); // => [ 1, 2 ]
expectTypeOf(uninit(Point).assign({ x: 1 })).toEqualTypeOf<Partial<Point, "x">>();
expectTypeOf(
  uninit(Path)
    .write("points.0.x", 1)
    .assign({ points: [origin(), origin(), origin()] }),
).toEqualTypeOf<Partial<typeof Path, "points">>();
const optional: { x: number; y?: number } = { x: 1 };
const dictionary: Record<string, number> = { x: 1 };
const stray = { x: 1, z: 2 };
uninit(Point).assign(optional).read(); // compile error: unwritten: y; throws uninit-read
uninit(Point).assign({ x: 1, y: optional.y }); // compile error: may be undefined: y; throws invalid-value
uninit(Point)
  .assign(sometimes ? { x: 1, y: 2 } : { x: 1 })
  .read(); // compile error: unwritten: y; throws uninit-read
uninit(Point).assign(dictionary).read("y"); // compile error: unwritten: y; throws uninit-read
uninit(struct({ note: boxed<string | undefined>() }))
  .assign({ note: undefined })
  .read(); // => { note: undefined }
uninit(struct({ name: boxed<string>() })).assign({ name: sometimes ? "a" : undefined }); // compile error: may be undefined: name
uninit(Point).assign(stray); // compile error: no such field: z; throws out-of-bounds
uninit(Point).assign({ x: "1" }); // compile error: not assignable to type 'number'; throws invalid-value
uninit(Path).assign({ points: [origin()] }); // compile error: expected 3 elements, found 1; throws invalid-value
uninit(array(u8, 1)).assign({ 0: 1 }); // compile error: needs a struct; throws invalid-layout
