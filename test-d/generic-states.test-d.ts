// Helpers that are generic in what is written. A type parameter may be `never`, and so proves nothing.
import {
  array,
  arrayAssumeInit,
  boxed,
  init,
  type Init,
  type Layout,
  type Partial,
  struct,
  transmute,
  u8,
  u16,
  uninit,
  type Uninit,
  write,
} from "maybe-uninit";

const Point = struct({ x: u8, y: u8 });
export const Line = struct({ a: Point, b: Point, name: boxed<string>() });
const Three = array(u8, 3);
type Point = typeof Point;
type Line = typeof Line;
type Three = typeof Three;
const origin = { x: 0, y: 0 };
const sometimes: boolean = JSON.parse("false");
const accept = <Wanted>(place: Wanted) => place;

export function nothingKnown<I extends string>(place: Partial<Point, I>) {
  place.assumeInit(); // compile error: unwritten: x
  place.read(); // compile error: unwritten: x
  place.read("x"); // compile error: unwritten: x
  place.bytes(); // compile error: unwritten: x
  place.view(); // compile error: unwritten: x
  place.take("x"); // compile error: unwritten: x
  place.replace("x", 1); // compile error: unwritten: x
  place.at("x").read(); // compile error: The 'this' context
  transmute(place, u16); // compile error: is not assignable
  arrayAssumeInit([place]); // compile error: is not assignable
  accept<Init<Layout>>(place); // compile error: is not assignable
  accept<Partial<Point, I | "x">>(place); // compile error: is not assignable
  accept<Partial<Point, I>>(uninit(Point).write("x", 1)); // compile error: is not assignable
  accept<Partial<Point, I>>(init(Point, origin));
  accept<Uninit<Layout>>(place);
  place.write("x", 1).assumeInit(); // compile error: unwritten: y
  place.write("x", 1).write("y", 1).assumeInit();
  place.assign(origin).assumeInit();
  if (place.isInit()) place.read();
  write(place, "x", 1);
  place.read("x");
  place.read("y"); // compile error: unwritten: y
  write(place, "y", 1);
  place.read();
}

export function someKnown<I extends string>(half: Partial<Point, I | "x">, full: Partial<Point, I | "x" | "y">) {
  half.read("x");
  half.at("x").read();
  half.replace("x", 1);
  half.read("y"); // compile error: unwritten: y
  half.write("y", 1).assumeInit();
  accept<Partial<Point, I>>(half);
  accept<Partial<Point, "x">>(half);
  accept<Init<Point>>(full).read();
  full.assumeInit();
  full.take("x")[1].read("y");
  full.take("x")[1].read("x"); // compile error: The 'this' context
  // `I` may name what was taken.
  accept<Partial<Point, I>>(full.take("x")[1]); // compile error: is not assignable
}

export function bounded<I extends "x" | "y", J extends I, X extends "x">(
  more: Partial<Point, I>,
  less: Partial<Point, J>,
  some: Partial<Point, X>,
  i: I,
  j: J,
) {
  some.read("x"); // compile error: unwritten: x
  more.read(i);
  more.read(j);
  less.read(i); // compile error: The 'this' context
  accept<Partial<Point, J>>(more);
  accept<Partial<Point, I>>(less); // compile error: is not assignable
  // `i` is one key, and `I` may be both.
  accept<Partial<Point, I>>(uninit(Point).write(i, 1)); // compile error: is not assignable
}

export function deeper<I extends string, N extends number>(
  line: Partial<Line, I | "a.x" | "a.y" | "b.x">,
  inner: Partial<Line, `a.${I}`>,
  three: Partial<Three, N | 0>,
  index: number,
) {
  line.read("a");
  line.read("b"); // compile error: unwritten: b.y
  line.at("b").read("x");
  line.at("b").read("y"); // compile error: The 'this' context
  accept<Partial<Line, I | "a" | "b">>(line.write("b.y", 1));
  inner.read("a.x"); // compile error: unwritten: a.x
  three.read(0);
  three.read(index); // compile error: unwritten: 1..3
  three.transpose()[0].read(); // compile error: The 'this' context
  three.fill(1, 3, () => 1).view();
  accept<Partial<Three, N | "0..2">>(three.write(1, 1));
}

// What a helper's caller gets.
const setY = <I extends string>(place: Partial<Point, I>) => place.write("y", 2);
setY(uninit(Point).write("x", 1)).read(); // => { x: 1, y: 2 }
setY(uninit(Point)).read(); // compile error: unwritten: x; throws uninit-read
setY(sometimes ? uninit(Point).write("x", 1) : uninit(Point)).read(); // compile error: unwritten: x; throws uninit-read
const takeX = <I extends string>(place: Partial<Point, I | "x">) => place.take("x")[1];
takeX(init(Point, origin)).read("y"); // => 0
takeX(init(Point, origin)).read("x"); // compile error: unwritten: x; throws uninit-read

function setX<I extends string>(place: Partial<Point, I>): asserts place is Partial<Point, I | "x"> {
  write(place, "x", 1);
}
const stated = uninit(Point);
setX(stated);
stated.read(); // compile error: unwritten: y; throws uninit-read
setY(stated).read(); // => { x: 1, y: 2 }

// A user's own generic type is compared by what its places claim.
interface Holder<I extends string | number> {
  place: Partial<Three, I>;
}
const holder: Holder<"0..2"> = { place: uninit(Three).fill(0, 2, () => 7) };
accept<Holder<0>>(holder).place.read(0); // => 7
accept<Holder<"0..2" | 2>>(holder).place.read(2); // compile error: is not assignable; throws uninit-read

// Generic in the whole place.
export function places<
  S extends Uninit<Line>,
  Half extends Partial<Point, "x">,
  Full extends Init<Point>,
  Either extends Init<Point> | Uninit<Point>,
>(line: S, half: Half, full: Full, either: Either) {
  either.write("x", 1).read(); // compile error: unwritten: y
  half.read("x");
  half.read(); // compile error: The 'this' context
  half.assign({ y: 1 }).read();
  half.at("x").read();
  half.at("y").read(); // compile error: The 'this' context
  full.take("x")[1].read("y");
  full.take("x")[1].read("x"); // compile error: The 'this' context
  full.drop().read(); // compile error: The 'this' context
  line.write("a.x", 1).write("a.y", 1).read("a");
  write(line, "a", origin);
  line.read("a");
  line.read("b"); // compile error: The 'this' context
  write(line, "b", origin);
  line.read("b");
  const joined = sometimes ? half.write("x", 1) : half.write("y", 1);
  joined.read("x");
  joined.read("y"); // compile error: The 'this' context
}

// A result that waits for a type parameter may turn out stronger than it looks, so nothing else stands in for it.
export function reassigned<S extends Uninit<Point>, More extends S, K extends "x" | "y", J extends "x" | "y">(
  some: S,
  more: More,
  k: K,
  j: J,
) {
  let byPlace = more.write("x", 1);
  byPlace = more.write("x", byPlace.read("x"));
  byPlace.read("x");
  byPlace = some.write("x", 1); // compile error: is not assignable
  let byKey = uninit(Point).write(j, 1);
  byKey.drop();
  byKey = uninit(Point).write(k, 1); // compile error: is not assignable
  byKey.drop();
  byKey = uninit(Point); // compile error: is not assignable
  let part = more.at("x");
  part.drop();
  part = some.at("x"); // compile error: is not assignable
  return [byPlace, byKey, part];
}

// The compiler stops following a constraint ten deep, and must not then take the proof for granted.
export const Dozen = array(u8, 12);
export function longChain<S extends Uninit<typeof Dozen>>(place: S) {
  const six = place.write(0, 1).write(1, 1).write(2, 1).write(3, 1).write(4, 1).write(5, 1);
  const eleven = six.write(6, 1).write(7, 1).write(8, 1).write(9, 1).write(10, 1);
  eleven.read(); // compile error: The 'this' context
  eleven.write(11, 1).read();
}

// Mapped types and intersections keep only what is sure.
const merged: Omit<Uninit<Point> | Init<Point>, "drop"> = uninit(Point);
merged.assumeInit(); // compile error: unwritten: x; throws uninit-read
merged.at("x").read(); // compile error: unwritten; throws uninit-read
merged.write("x", 1).read(); // compile error: unwritten: y; throws uninit-read
const common: Omit<Partial<Point, "x"> | Init<Point>, "drop"> = uninit(Point).write("x", 1);
common.read("x"); // => 1
common.read("y"); // compile error: unwritten: y; throws uninit-read
accept<Readonly<Init<Point>>>(init(Point, origin)).read(); // => { x: 0, y: 0 }
const both: Uninit<Point> & Partial<Point, "x"> = uninit(Point).write("x", 1);
both.read("x"); // => 1
both.read(); // compile error: unwritten: y; throws uninit-read

// An `Init` fits a user's interface for its methods.
accept<{ read(): unknown; bytes(): Uint8Array }>(init(Point, origin)).read(); // => { x: 0, y: 0 }
accept<{ read(path: "x"): number }>(init(Point, origin)).read("x"); // => 0

// No argument stands in for a proof.
uninit(Point).read<Uninit<Point>, Point, unknown[]>(); // compile error: Expected 3 arguments; throws uninit-read
export function spread<None extends []>(...none: None) {
  uninit(Point).read(...none); // compile error: is not assignable
}

// The `else` of a test on an `Init` can be reached.
const reused = init(Point, origin);
reused.drop();
if (!reused.isInit()) reused.write({ x: 1, y: 2 });
reused.read(); // => { x: 1, y: 2 }
