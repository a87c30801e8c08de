// Nothing here is called, so that the programs need no library.
import { expectTypeOf } from "expect-type";
import {
  arena,
  array,
  cstring,
  enumOf,
  f32,
  i32,
  init,
  maybeUninit,
  option,
  ptrTo,
  refine,
  struct,
  u8,
  u32,
  u64,
  uninit,
  union,
  unit,
  variants,
  x86_64,
} from "maybe-uninit";
import type { HandleValue, Layout, Ptr, Scalar } from "maybe-uninit";
import { type Bound, type Func, func, inOut, type Library, type Out, out, type Ref, ref } from "maybe-uninit/ffi";

const { pointer, handle, voidPointer } = x86_64;
const P = struct({ x: u8, y: u8 }, { name: "point" });
const Size = struct({ x: u8, y: u8 }, { name: "size" });
const Db = handle("sqlite3");
const Statement = handle("sqlite3_stmt");
const Compare = func([ref(i32), ref(i32)], i32);

const functions = {
  byValue: func([P], P),
  byRef: func([ref(P)], unit),
  byPointer: func([pointer(P)], option(pointer(P))),
  byVoid: func([voidPointer()], unit),
  room: func([pointer(maybeUninit(P)), voidPointer({ room: true })], unit),
  numbers: func([pointer(f32, { count: "1" }), u64, ref(u8, { nullable: true })], u64),
  open: func([ref(cstring()), out(Db)], i32),
  prepare: func([Db, out(Statement), out(P)], i32, { ok: (code) => code === 0 }),
  grow: func([inOut(u64)], unit),
  message: func([Db], ref(cstring(), { nullable: true })),
  sort: func([Compare], unit),
  each: func([func([ref(P, { count: "1" }), u32, pointer(P)], pointer(P))], unit),
  digit: func([refine(u64, (n) => n < 10n, "a digit"), union({ a: u8, b: f32 })], unit),
};
type C = Bound<typeof functions>;

export function places(c: C) {
  const heap = arena();
  const half = heap.uninit(P).write("x", 1);
  const whole = half.write("y", 2);
  c.byValue(half); // compile error: unwritten: y
  c.byRef(half); // compile error: unwritten: y
  c.byPointer(half); // compile error: unwritten: y
  c.byVoid(half); // compile error: unwritten: y
  c.byRef(heap.uninit(array(P, 2)).write(0, { x: 1, y: 2 })); // compile error: unwritten: 1
  c.room(half, half);
  c.byValue(whole);
  c.byRef(whole);
  c.byPointer(whole);
  c.byVoid(whole);
  c.byRef(ptrTo(whole));
  c.byRef([{ x: 1, y: 2 }]);
  c.byRef({ x: 1 }); // compile error: { x: number; }
  c.byRef(null); // compile error: nullable: true
  c.byRef(init(Size, { x: 1, y: 2 })); // compile error: the layout that this parameter declares
  c.byPointer({ x: 1, y: 2 }); // compile error: heap.init(layout, value)
  c.digit(1, init(union({ a: u8, b: f32 }), { a: 1 }));
}

/** More places than a function has type parameters for. */
export function many(library: Library) {
  const In = ref(P);
  const { f } = library.bind({ f: func([In, In, In, In, In, In, In], unit) });
  const half = uninit(P).write("x", 1);
  const whole = half.write("y", 2);
  f(whole, whole, whole, whole, whole, whole, ptrTo(whole));
  f(whole, whole, whole, whole, whole, half, whole); // compile error: unwritten: y
  f(whole, whole, whole, whole, whole, whole, half); // compile error: Partial<
  return f;
}

export function arrays(c: C) {
  c.numbers(new Float32Array(2), 2, new Uint8Array(1));
  c.numbers(new Float32Array(2), 2n, null);
  c.numbers(new Float64Array(2), 2, [1]); // compile error: Float64Array
  c.byVoid(new DataView(new ArrayBuffer(1)));
  c.open(new Uint8Array(1));
  c.open(["a"]); // compile error: is not assignable
}

export function literals(library: Library) {
  const Rgb = array(u8, 3);
  const c = library.bind({
    paint: func([ref(Rgb)], unit),
    style: func([struct({ color: Rgb, mode: enumOf(u8, { Fill: 0, Line: 1 }) })], unit),
  });
  c.paint([1, 2, 3]);
  c.paint([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  c.paint([1, 2]); // compile error: expected 3 elements, found 2
  c.paint([
    [1, 2, 3],
    [4, 5],
  ]); // compile error: expected 3 elements, found 2
  c.style({ color: [1, 2, 3], mode: "Fill" });
  c.style({ color: [1], mode: "Fill" }); // compile error: expected 3 elements, found 1
  c.style({ color: [1, 2, 3], mode: "Dots" }); // compile error: "Dots"
}

export function none(library: Library) {
  expectTypeOf(library.bind({ f: func([], i32) }).f).toEqualTypeOf<() => number>();
}

export function results(c: C) {
  expectTypeOf(c.byValue).returns.toEqualTypeOf<{ x: number; y: number }>();
  expectTypeOf(c.byPointer).returns.toEqualTypeOf<Ptr<typeof P> | null>();
  expectTypeOf(c.byRef).returns.toBeVoid();
  expectTypeOf(c.grow(1)).toEqualTypeOf<[bigint]>();
  expectTypeOf(c.open("")).toEqualTypeOf<[number, HandleValue<"sqlite3", bigint>]>();

  const [, db] = c.open(":memory:");
  expectTypeOf(c.message(db)).toEqualTypeOf<string | null>();
  const [, statement, point] = c.prepare(db);
  void point.x; // compile error: possibly 'undefined'
  if (statement === undefined) return;
  void point.x;
  c.message(statement); // compile error: HandleValue<"sqlite3_stmt"
}

export function callbacks(c: C, library: Library<bigint>) {
  c.sort((a, b) => {
    expectTypeOf([a, b]).toEqualTypeOf<number[]>();
    return a - b;
  });
  c.sort(() => "less"); // compile error: string
  const lasting = library.callback(Compare, (a, b) => a - b);
  expectTypeOf(lasting.address).toEqualTypeOf<bigint>();
  c.sort(lasting);
  c.sort(null);
  c.sort(library.callback(func([], i32), () => 0)); // compile error: Callback<Func<[]
  c.each((points, _count, first) => {
    expectTypeOf(points).toEqualTypeOf<{ x: number; y: number }[]>();
    return first;
  });
  c.each(() => uninit(P)); // compile error: Uninit<
}

// A wider signature would take what C must not get.
export const narrow: Func<[Ref<typeof P>], Scalar<"unit">> = functions.byRef;
export const wide: Func<[Ref<Layout>], Scalar<"unit">> = functions.byRef; // compile error: is not assignable
export const unchecked: Func<[Out<Scalar<"u8">>], Scalar<"i32">> = func([out(u8)], i32, { ok: () => true }); // compile error: is not assignable
export const labelled: Func<[value: Out<Scalar<"u8">>], Scalar<"i32">, true> = func([out(u8)], i32, {
  ok: (code) => code > 0,
});

const Slice = struct({ data: voidPointer({ count: "size" }), size: u64 });
const Entry = struct({ name: pointer(cstring()), at: pointer(P), weights: option(pointer(f32)), ids: array(u64, 2) });
export const withFields = {
  put: func([ref(Slice), Slice, inOut(Slice)], unit),
  add: func([ref(Entry)], unit),
  run: func([ref(pointer(cstring())), pointer(cstring())], unit),
  pick: func([ref(union({ n: u64, text: pointer(cstring()) })), ref(variants(u8, { Text: pointer(cstring()) }))], unit),
  make: func([func([], Slice)], unit),
  parse: func([out(ref(cstring())), out(ref(P, { count: "2", nullable: true })), out(u32)], unit),
  read: func([func([out(u8, { count: "1" }), u32], unit)], unit),
};

export function fields(c: Bound<typeof withFields>) {
  const heap = arena();
  const [bytes, at] = [new Uint8Array(2), heap.init(P, { x: 1, y: 2 })];
  const slice = { data: bytes, size: bytes.length };
  c.put(slice, { data: new DataView(bytes.buffer), size: 2n }, slice);
  c.put([slice, slice], slice, slice);
  c.put({ data: heap.uninit(P), size: 2 }, slice, slice); // compile error: unwritten: x
  c.put({ data: "text", size: 2 }, slice, slice); // compile error: heap.string(text)
  c.put({ data: bytes }, slice, slice); // compile error: size
  c.add({ name: "a", at, weights: new Float32Array(1), ids: [1, 2n] });
  c.add({ name: "a", at: heap.uninit(P), weights: null, ids: [1, 2] }); // compile error: unwritten: x
  c.add({ name: "a", at, weights: new Float64Array(1), ids: [1, 2] }); // compile error: Float64Array
  c.add({ name: "a", at, weights: null, ids: [1] }); // compile error: expected 2 elements, found 1
  c.run(["a", "b"], bytes);
  c.run(["a"], "b"); // compile error: heap.string(text)
  c.pick({ n: 1 }, { tag: "Text", value: "a" });
  c.pick({ text: "a" }, { tag: "Text", value: bytes });
  c.pick({ text: "a", n: 1 }, { tag: "Text", value: "a" }); // compile error: not assignable
  c.make(() => ({ data: at, size: 2n }));
  c.make(() => ({ data: bytes, size: 2n })); // compile error: Uint8Array
  heap.init(Slice, { data: bytes, size: 2n }); // compile error: a place in the arena
  expectTypeOf(c.parse()).toEqualTypeOf<[string, { x: number; y: number }[] | null, number]>();
  c.read((buffer, size) => void buffer.fill(0, size, () => 1));
  c.read((buffer) => void buffer.read()); // compile error: unwritten
}
