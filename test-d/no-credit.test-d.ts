// Nothing here proves that a slot was written. Where a line runs, its keys miss a slot, so it also fails.
import {
  array,
  f32,
  enumOf,
  init,
  tuple,
  type Init,
  type Layout,
  maybeUninit,
  type Partial,
  struct,
  u8,
  u32,
  uninit,
  type Uninit,
  union,
  unit,
  zeroed,
} from "maybe-uninit";

const Point = struct({ x: f32, y: f32 });
const Pair = array(u8, 2);
const half = uninit(Point).write("x", 1);
const one = () => 1;
const anything = JSON.parse('"x"');
const someName: string = "x";
const someField = "x" as "x" | "y";
const someIndex: number = 0;
const sometimes = someIndex === 0;

half.write("y", 2).assumeInit(); // => { x: 1, y: 2 }
const fresh = () => uninit(Point).write("x", 1);
fresh().write(someField, 2).assumeInit(); // compile error: unwritten: y; throws uninit-read
fresh().write(someName, 2).assumeInit(); // compile error: unwritten: y; throws uninit-read
fresh().write(anything, 2).assumeInit(); // compile error: unwritten: y; throws uninit-read
fresh().read(anything); // compile error: unwritten: y
fresh().read(someField); // compile error: unwritten: y
uninit(Pair).write(0, 1).write(someIndex, 1).assumeInit(); // compile error: unwritten: 1..2; throws uninit-read
uninit(Pair).write(0, 1).write(`${someIndex}`, 1).assumeInit(); // compile error: unwritten: 1..2; throws uninit-read
uninit(Pair).fill(0, someIndex, one).assumeInit(); // compile error: unwritten: 0..2; throws uninit-read
uninit(Pair)
  .fill(0, sometimes ? 1 : 2, one)
  .assumeInit(); // compile error: unwritten: 0..2; throws uninit-read
uninit(Pair).write(1, 1).read(someIndex); // compile error: unwritten: 0..1; throws uninit-read
uninit(Pair).write(1, 1).at(someIndex).read(); // compile error: unwritten: the whole value; throws uninit-read

// A length that is not one literal.
uninit(array(u8, someIndex + 2))
  .write(0, 1)
  .assumeInit(); // compile error: unwritten: 1..length; throws uninit-read
uninit(array(u8, sometimes ? 2 : 1))
  .write(0, 1)
  .assumeInit(); // compile error: unwritten: 1..length; throws uninit-read
uninit(array(u8, sometimes ? 2 : 0)).assumeInit(); // compile error: unwritten: 0..length; throws uninit-read
uninit(array(u8, someIndex + 2))
  .fill(one)
  .assumeInit(); // => [ 1, 1 ]

// A layout that is not known exactly.
const Wide = struct({ x: f32, y: f32, z: f32 });
uninit(sometimes ? Wide : Point)
  .write("x", 1)
  .write("y", 1)
  .assumeInit(); // compile error: unwritten; throws uninit-read
const fields: Record<string, typeof u8> = { a: u8, b: u8 };
uninit(struct(fields)).write("a", 1).assumeInit(); // compile error: unwritten; throws uninit-read
zeroed<Layout>(Point).assumeInit(); // compile error: unwritten
export const narrowed: typeof Point = Wide; // compile error: is not assignable

// Branches keep only what both wrote.
const joined = sometimes ? uninit(Wide).write("x", 1).write("y", 2) : uninit(Wide).write("x", 1).write("z", 3);
joined.read("x"); // => 1
joined.read("z"); // compile error: unwritten: z; throws uninit-read
joined.write("y", 2).assumeInit(); // compile error: unwritten: z; throws uninit-read
joined.write("y", 2).write("z", 3).assumeInit(); // => { x: 1, y: 2, z: 3 }

// Writes through `at` earn the parent nothing, but the run time sees them.
const parent = uninit(Point).write("x", 1);
parent.at("y").write(2);
parent.assumeInit(); // compile error: unwritten: y
parent.unsafeAssumeInit(); // => { x: 1, y: 2 }

// No copy or imitation of a place is one.
const whole = init(Point, { x: 1, y: 2 });
export const spread: Init<typeof Point> = { ...fresh(), ...whole }; // compile error: is missing the following properties
export const imitation: Init<typeof Point> = { assumeInit: () => ({ x: 1, y: 2 }) }; // compile error: is missing the following properties
export const duck: { assumeInit(): { x: number } } = fresh(); // compile error: is not assignable
whole.assumeInit.call(fresh()); // compile error: is not assignable to parameter; throws uninit-read
export const widened: Uninit<typeof Point> = whole;

// The inside of a `maybeUninit` or a union is never known, whatever an annotation says.
const Slots = struct({ maybe: maybeUninit(Point), either: union({ none: unit, word: u32 }) });
const claimed: Partial<typeof Slots, "maybe.x" | "either.word"> = uninit(Slots);
claimed.read("maybe.x"); // compile error: unwritten: maybe.x; throws uninit-read
claimed.at("maybe").read("x"); // compile error: unwritten: x; throws uninit-read
claimed.read("either.word"); // compile error: a union has no active field; throws uninit-read
claimed.at("either.word"); // compile error: a union has no active field
claimed.read(someName); // compile error: use a literal path

// Field sets, tuples and enums that are one of several.
type Fields = { x: typeof u8; y: typeof u8 } | { x: typeof u8; z: typeof u8 };
const eitherFields = (): Fields => ({ x: u8, y: u8 });
const eitherItems = (): [typeof u8] | [typeof u8, typeof u8] => [u8, u8];
uninit(struct(eitherFields())).write("x", 1).read(); // compile error: unwritten; throws uninit-read
uninit(tuple(...eitherItems()))
  .write(0, 1)
  .read(); // compile error: unwritten; throws uninit-read
zeroed(enumOf(u8, sometimes ? { A: 1 } : { A: 0 })).read(); // compile error: unwritten; throws invalid-value

// A pattern in a state does not outlive a `take`.
const patterned: Partial<typeof Point, `x${string}`> = zeroed(Point);
patterned.take("x")[1].read("x"); // compile error: unwritten: x; throws uninit-read

// The fields of an index signature are told apart.
const ByName = struct(fields);
export const same: Partial<typeof ByName, "a"> = uninit(ByName).write("b", 1).write("a", 1);
export const other: Partial<typeof ByName, "a"> = uninit(ByName).write("b", 1); // compile error: is not assignable
