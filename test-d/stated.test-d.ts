// A caller may state a call's type arguments. They must then be true of the arguments.
import { arena, array, assign, bitfields, bool, init, maybeUninit, struct, u8, uninit, variants } from "maybe-uninit";
import { fill, outParam, unit, wasm32, write } from "maybe-uninit";
import type { Init, Partial, Uninit, Value } from "maybe-uninit";

const Point = struct({ x: u8, y: u8 });
type Point = typeof Point;
type Blank = Uninit<Point>;
type Half = Partial<Point, "x">;
const half = () => uninit(Point).write("x", 1);

// The state.
uninit(Point).write<Half, Point, "y", 1>("y", 1); // compile error: Uninit<
half().write<Half, Point, "y", 2>("y", 2).read(); // => { x: 1, y: 2 }
half().assumeInit<Init<Point>, Point>(); // compile error: Partial<; throws uninit-read
half().read<Half, Point, []>(); // compile error: unwritten: y; throws uninit-read
half().read<Half, Point, never>(); // compile error: unwritten: y; throws uninit-read
arena().address<Init<Point>>(half()); // compile error: Partial<

// The fields of `assign`.
uninit(Point).assign<Blank, Point, Value<Point>>({ x: 1 }); // compile error: { x: number; }
uninit(Point).assign<Blank, Point, Value<Point>>({ x: 1, y: 2 }).read(); // => { x: 1, y: 2 }
uninit(Point).assign<Blank, Point, { x: 1 } | { y: 1 }>({}); // compile error: '{}'
uninit(Point).assign<Blank, Point, never>({}); // compile error: never
const stated = uninit(Point);
assign<Blank, Point, Value<Point>>(stated, { x: 1 }); // compile error: { x: number; }
const right = uninit(Point);
assign<Blank, Point, Value<Point>>(right, { x: 1, y: 2 });
right.read(); // => { x: 1, y: 2 }
export const assignNone = <F extends { x?: number }>(place: Blank) => place.assign<Blank, Point, F>({}); // compile error: '{}'
export const assignSome = <F extends { x?: number }>(place: Blank, fields: F) => place.assign<Blank, Point, F>(fields);
assignSome(uninit(Point), { x: 3 }).read("x"); // => 3

// Fields with a mistake in them are demanded all the same.
const Tagged = struct({ event: variants(u8, { Quit: unit }), n: u8 });
uninit(Tagged).assign<Uninit<typeof Tagged>, typeof Tagged, { event: { tag: "" }; n: 1 }>({}); // compile error: '{}'

// The path. One that names nothing is answered with the paths beside it, and those must not pass in its place.
half().read<Half, Point, "x">("x"); // => 1
half().read<Half, Point, "x">("y"); // compile error: '"y"'; throws uninit-read
half().read<Half, Point, "z">("y"); // compile error: unwritten: z; throws uninit-read
half().read<Half, Point, "x" | "z">("y"); // compile error: '"y"'; throws uninit-read
half().read<Half, Point>("y"); // compile error: 'never'; throws uninit-read
half().take<Half, Point, "z">("y"); // compile error: unwritten: z; throws uninit-read
half().replace<Half, Point, "x" | "z", 1>("y", 1); // compile error: '"y"'; throws uninit-read
half().at<Half, Point, "z">("y"); // compile error: unwritten: z
half().at<Half, Point, "x" | "z">("y"); // compile error: '"y"'
half().at<Half, Point, "x">("x").read(); // => 1

const Rows = struct({ rows: array(u8, 2), flags: bitfields(u8, { on: bool }), later: maybeUninit(Point), ok: bool });
type Rows = typeof Rows;
uninit(Rows).updateEach<Uninit<Rows>, Rows, "z">("rows", (row) => row); // compile error: unwritten: z; throws uninit-read
uninit(Rows).read<Uninit<Rows>, Rows, "rows[0]">("rows.0"); // compile error: unwritten: rows[0]; throws uninit-read
uninit(Rows).write<Uninit<Rows>, Rows, "ok" | "flags.z", true>("flags.on", true); // compile error: '"flags.on"'; throws uninit-read
export const inside = <S extends Init<Rows>>(place: S) => place.read<S, Rows, "later.z">("later.x"); // compile error: "later.z"

const heap = arena();
const Holder = struct({ room: wasm32.pointer(maybeUninit(Point)), input: wasm32.pointer(Point) });
type Holder = typeof Holder;
const holder = heap.uninit(Holder);
write<Uninit<Holder>, Holder, "room" | "z", Blank>(holder, "input", heap.uninit(Point)); // compile error: '"input"'
holder.write<Uninit<Holder>, Holder, "input", Init<Point>>("input", heap.uninit(Point)); // compile error: Uninit<

// The bounds.
const Three = array(u8, 3);
const bytes = uninit(Three);
bytes.fill<typeof bytes, typeof Three, 0, 3>(0, 2, () => 1); // compile error: '2'
fill<typeof bytes, typeof Three, 0, 3>(uninit(Three), 1, 3, () => 1); // compile error: '1'
bytes.fill<typeof bytes, typeof Three, 0, 3>(0, 3, () => 1).read(2); // => 1

// The initializers of a struct's fields.
uninit(Point).initWith((slot) => slot.fields<{ [key: symbol]: never }>({})); // compile error: unwritten: x

// One place is no list of them, and a pointer is room only if its options say so.
outParam<Point, [Blank]>(uninit(Point), () => false); // compile error: is not assignable
outParam<Point, [Blank]>([uninit(Point)], () => false); // => undefined
wasm32.voidPointer<true>(); // compile error: Expected 1 arguments
wasm32.voidPointer<true>({}); // compile error: is not assignable
wasm32.voidPointer<true>({ room: true });

// The layout.
heap.uninit<typeof unit>(u8); // compile error: Scalar<"u8">
init<Point, Value<Point>>(Point, { x: 1 }); // compile error: { x: number; }; throws invalid-value
