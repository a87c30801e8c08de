// Helpers that are generic in a key or a layout, and paths that are not what they seem.
import {
  aligned,
  arena,
  array,
  type ArrayOf,
  boxed,
  fill,
  init,
  type Init,
  type Initializer,
  type Layout,
  type MaybeUninit,
  maybeUninit,
  nonZero,
  type Partial,
  type Scalar,
  struct,
  type Struct,
  tuple,
  u8,
  u16,
  uninit,
  type Uninit,
  union,
  type Value,
  wasm32,
  write,
  zeroed,
} from "maybe-uninit";

const Point = struct({ x: u8, y: u8 });
const Mixed = struct({ n: u8, name: boxed<string>(), later: maybeUninit(Point), either: union({ a: u8, b: u16 }) });
const Three = array(u8, 3);
type Point = typeof Point;
type Mixed = typeof Mixed;
const origin = { x: 0, y: 0 };
const sometimes: boolean = JSON.parse("false");
const accept = <Wanted>(place: Wanted) => place;

export const get = <K extends keyof Value<Mixed>>(place: Init<Mixed>, key: K): Value<Mixed>[K] => place.read(key);
export const set = <K extends keyof Value<Mixed>>(place: Init<Mixed>, key: K, value: Value<Mixed>[K]): Init<Mixed> =>
  place.write(key, value);
const mixed = init(Mixed, { n: 1, name: "a", later: origin, either: { a: 1 } });
get(set(mixed, "n", 2), "n").toFixed(); // => '2'

export function keys<
  Any extends string,
  Hidden extends "later.x" | "n",
  Overlaid extends "either.a",
  K extends "x" | "y",
>(any: Any, hidden: Hidden, overlaid: Overlaid, key: K) {
  mixed.read(any); // compile error: The 'this' context
  mixed.read(hidden); // compile error: The 'this' context
  mixed.at(hidden).read(); // compile error: The 'this' context
  mixed.at(overlaid); // compile error: The 'this' context
  const full = init(Point, origin);
  full.read(any);
  full.write(any, 1 as never);
  full.write(key, 1).read();
  full.take(key)[1].read("x"); // compile error: unwritten: x
  uninit(Point).write("x", 1).write(key, 1).read("x");
  let part = full.at(key);
  part.read();
  part = uninit(Point).at(key); // compile error: is not assignable
  return part;
}

export function indices<I extends number>(index: I) {
  zeroed(Three).at(index).read();
  uninit(Three).write(0, 1).read(index); // compile error: The 'this' context
  uninit(Three)
    .fill(0, index, () => 1)
    .read(0); // compile error: The 'this' context
  zeroed(Three).take(index)[1].read(0); // compile error: unwritten: 0
}

export function anyLayout<T extends Layout, I extends string>(
  full: Init<T>,
  empty: Uninit<T>,
  some: Partial<T, I>,
  two: Partial<T, "x" | "y">,
  all: Partial<T, string>,
  path: string,
) {
  // `T` may hold a `maybeUninit`.
  full.read(path); // compile error: The 'this' context
  full.read("a.x"); // compile error: The 'this' context
  some.read(); // compile error: The 'this' context
  all.read();
  accept<Partial<T, "x">>(two);
  accept<Partial<T, "x" | "z">>(two); // compile error: is not assignable
  accept<Partial<T, "x">>(empty); // compile error: is not assignable
  accept<Partial<T, I>>(full);
  accept<Init<T>>(some); // compile error: is not assignable
}

export function boundedLayout<Bytes extends ArrayOf<Scalar<"u8">, number>, P extends Point>(
  bytes: Init<Bytes>,
  half: Partial<P, "x">,
) {
  bytes.read(0);
  bytes.view();
  half.read("x");
  half.read("y"); // compile error: The 'this' context
}

type Tagged<T extends Layout> = Struct<{ value: T; tag: Scalar<"u8"> }>;

export function genericField<T extends Layout, I extends string>(
  layout: T,
  value: Value<T>,
  begun: Partial<Tagged<T>, I | "tag">,
  pair: Partial<ArrayOf<T, 2>, 0 | 1>,
) {
  const Tagged = struct({ value: layout, tag: u8 });
  begun.read("tag");
  begun.read("value"); // compile error: unwritten: value
  begun.write("value", value).read();
  accept<Partial<Tagged<T>, "tag">>(begun);
  accept<Partial<Tagged<T>, "value">>(begun); // compile error: is not assignable
  accept<Init<ArrayOf<T, 2>>>(pair);
  uninit(Tagged).assign({ value, tag: 1 }).read();
  uninit(Tagged).assign({ tag: 1 }).read(); // compile error: unwritten: value
  init(Tagged, { value, tag: 1 }).take("tag")[1].read("value");
  zeroed(Tagged).write("value", value).read();
  zeroed(Tagged).read(); // compile error: The 'this' context
  const nested = uninit(struct({ inner: Tagged }));
  write(nested, "inner.value", value);
  nested.read("inner.value");
  nested.read(); // compile error: unwritten: inner.tag
  write(nested, "inner.tag", 1);
  nested.read();
}
const zeroTagged = <T extends Layout>(layout: T) => zeroed(struct({ value: layout, tag: u8 }));
zeroTagged(u8).read(); // => { value: 0, tag: 0 }
zeroTagged(nonZero(u8)).read(); // compile error: unwritten: value; throws invalid-value

export function genericLength<N extends number>(length: N, begun: Partial<ArrayOf<Scalar<"u8">, N>, 0>) {
  begun.read(0);
  begun.read(); // compile error: The 'this' context
  accept<Init<ArrayOf<Scalar<"u8">, N>>>(begun); // compile error: is not assignable
  zeroed(array(nonZero(u8), length)).read(); // compile error: The 'this' context
  const place = uninit(array(u8, length));
  fill(place, () => 1);
  place.read();
}

export function genericFields<Sure extends { x: number }, Unsure extends { x?: number }>(sure: Sure, unsure: Unsure) {
  uninit(Point).assign(sure).read("x");
  uninit(Point).assign(sure).read(); // compile error: The 'this' context
  uninit(Point).assign(unsure).read("x"); // compile error: The 'this' context
}

// A union of layouts inside a wrapper.
uninit(aligned(sometimes ? struct({ x: u8 }) : Point, 8))
  .write("x", 1)
  .assumeInit(); // compile error: unwritten; throws uninit-read

// An index signature matches a dotted path, which is no field.
const byName: Record<string, MaybeUninit<Point>> = { a: maybeUninit(Point) };
uninit(struct(byName)).read("a").isInit(); // => false
uninit(struct(byName)).read("a.x"); // compile error: unwritten: a.x; throws uninit-read

// A path through a field named "" looks like a range.
const Odd = tuple(struct({ "": Three }), u8);
uninit(Odd).write("0..2", 1).assumeInit(); // compile error: unwritten; throws uninit-read
uninit(struct({ odd: Odd }))
  .write("odd.0..2", 1)
  .at("odd")
  .assumeInit(); // compile error: unwritten; throws uninit-read

// A number in a template may be two segments.
const fraction: number = 0.1;
const whole: number = 0;
uninit(array(maybeUninit(Three), 2)).read(`${fraction}`); // compile error: may hold a dot; throws uninit-read
uninit(tuple(maybeUninit(Three))).read(`${fraction}`); // compile error: may hold a dot; throws uninit-read
uninit(array(array(maybeUninit(u8), 2), 2)).at(`${fraction}`); // compile error: may hold a dot
uninit(array(maybeUninit(Three), 2))
  .read(whole)
  .isInit(); // => false
zeroed(array(array(struct({ n: u8, later: maybeUninit(u8) }), 2), 2)).read(`${whole}.${whole}.n`); // => 0

// An initializer that may be absent.
const seven: Initializer<typeof u8> = (slot) => slot.write(7);
const optional: { x: typeof seven; y?: typeof seven } = { x: seven };
uninit(Point).initWith((slot) => slot.fields({ x: seven, y: sometimes ? seven : undefined })); // compile error: unwritten: y; throws invalid-value
uninit(Point).initWith((slot) => slot.fields(optional)); // compile error: unwritten: y; throws invalid-value
uninit(tuple(u8, u8)).initWith((slot) => slot.fields([seven].slice())); // compile error: unwritten: 1; throws invalid-value

// The value of a pointer is a proof, so it has to suit every field that the key may name.
const heap = arena();
const links = heap.uninit(struct({ input: wasm32.pointer(Point), output: wasm32.pointer(maybeUninit(Point)) }));
links.write(sometimes ? "input" : "output", heap.init(Point, origin));
links.write(sometimes ? "input" : "output", heap.uninit(Point)); // compile error: is not assignable

// The hand-over keeps its proof as a callback.
accept<(place: Init<Point>) => number>(heap.address.bind(heap));
accept<(place: Uninit<Point>) => number>(heap.address.bind(heap)); // compile error: is not assignable

// To generic code, `at` gives an `Uninit<T>`, which for a `maybeUninit` is really the place inside it.
const first = <T extends Layout>(layout: T): Uninit<T> => uninit(array(layout, 1)).at(0);
first(u8).write(1).read(); // => 1
first(maybeUninit(Point)).read(); // compile error: unwritten; throws uninit-read
first(maybeUninit(Point)).write("x", 1).read(); // compile error: unwritten; throws uninit-read

// A field whose traits cancel out hides none of the others.
export function besideMaybe<T extends Point>(layout: T) {
  uninit(struct({ later: maybeUninit(layout), n: u8 })).read(); // compile error: The 'this' context
  uninit(struct({ later: maybeUninit(layout), n: u8 }))
    .write("n", 1)
    .read();
  zeroed(tuple(maybeUninit(layout), nonZero(u8))).read(); // compile error: The 'this' context
}
