// Calls whose layout, state or signature the compiler does not know exactly. Nothing here is called.
import { expectTypeOf } from "expect-type";
import {
  aligned,
  array,
  bigEndian,
  convert,
  i32,
  init,
  maybeUninit,
  option,
  struct,
  u8,
  u16,
  u64,
  uninit,
  unit,
  x86_64,
} from "maybe-uninit";
import type { Init, Input, Layout, MaybeUninit, OutPointer, Partial, Scalar, Uninit, Value } from "maybe-uninit";
import { func, inOut, out, ref } from "maybe-uninit/ffi";
import type { Bound, BoundFunction, Func, FuncOptions, Library, Out, Ref, Signature } from "maybe-uninit/ffi";

const { pointer, voidPointer } = x86_64;
const P = struct({ x: u8, y: u8 });
type P = typeof P;
const half = uninit(P).write("x", 1);
const whole = half.write("y", 2);

const around = <T extends Layout>(library: Library, layout: T) =>
  library.bind({
    byRef: func([ref(layout)], unit),
    byValue: func([layout], layout),
    byPointer: func([pointer(layout), out(layout)], i32, { ok: (code) => code === 0 }),
    byVoid: func([voidPointer()], unit),
    change: func([inOut(layout)], unit),
    room: func([pointer(maybeUninit(layout))], unit),
    visit: func([func([ref(layout), layout], layout)], unit),
  });

export function genericLayout<T extends Layout>(
  library: Library,
  layout: T,
  written: Init<T>,
  unwritten: Uninit<T>,
  value: Value<T>,
  input: Input<T>,
) {
  const c = around(library, layout);
  c.byRef(value);
  c.byRef(input);
  c.byRef([input, value]);
  c.byRef(written);
  c.byRef(unwritten); // compile error: unwritten: the whole value
  c.byRef([unwritten]); // compile error: a Value<T> or an Init<T>
  c.byValue(input);
  c.byValue(written);
  c.byValue(unwritten); // compile error: unwritten: the whole value
  c.byPointer(unwritten); // compile error: unwritten: the whole value
  c.byVoid(written);
  c.byVoid(unwritten); // compile error: unwritten: the whole value
  c.change(unwritten); // compile error: a value and not a place
  c.room(unwritten);
  c.visit((first) => first);
  c.visit((_, second) => second);
  c.visit(() => unwritten); // compile error: Uninit<T>

  c.byRef([c.byValue(value), c.change(value)[0]]);
  const [, filled] = c.byPointer(written);
  void filled.valueOf; // compile error: filled
  c.byRef(filled); // compile error: a Value<T> or an Init<T>
  if (filled !== undefined) c.byRef(filled);
}

export function genericPart<T extends Layout>(library: Library, layout: T, value: Value<T>) {
  const Pair = struct({ n: u8, value: layout });
  const c = around(library, Pair);
  const begun = uninit(Pair).write("n", 1);
  c.byRef(begun); // compile error: unwritten: value
  c.byValue(begun); // compile error: unwritten: value
  c.byRef(begun.write("value", value));
  c.byValue({ n: 1, value });
}

export function genericInside<T extends Layout>(library: Library, layout: T, value: Value<T>) {
  around(library, array(layout, 2)).byRef([value, value]);
  around(library, option(layout)).byRef(value);
  around(library, option(layout)).byRef(init(option(layout), null));
  around(library, option(layout)).byRef(uninit(option(layout))); // compile error: unwritten
  around(library, aligned(layout, 8)).byValue(value);
  around(library, aligned(layout, 8)).byValue(uninit(aligned(layout, 8))); // compile error: unwritten
  around(library, bigEndian(layout)).byRef(value);
  around(library, bigEndian(layout)).byRef(uninit(bigEndian(layout))); // compile error: unwritten
  around(library, maybeUninit(layout)).byRef(uninit(layout));
}

export function boundedLayout<T extends Scalar<"u8" | "u16">>(library: Library, layout: T) {
  around(library, layout).byRef(1);
  around(library, layout).byValue(1);
}

export function genericState<S extends Partial<P, "x">, Full extends Init<P>, I extends string>(
  library: Library,
  some: S,
  full: Full,
  more: Partial<P, I | "x">,
) {
  const c = around(library, P);
  c.byRef(some); // compile error: unwritten: y
  c.byPointer(more); // compile error: unwritten: y
  c.byVoid(some); // compile error: unwritten: y
  c.byRef(more.write("y", 1));
  c.byValue(full);
  c.byPointer(full);
  around(library, u8).byRef(some.at("x"));
  around(library, u8).byPointer(some.at("x"));
  around(library, u8).byRef(some.at("y")); // compile error: unwritten
  c.byRef(some.write("x", 2)); // compile error: unwritten
}

export function unions(library: Library, flag: boolean, either: Init<P> | Partial<P, "x">) {
  around(library, P).byRef(either); // compile error: unwritten: y
  around(library, P).byRef(flag ? whole : half); // compile error: unwritten: y
  around(library, P).byRef(flag ? whole : { x: 1, y: 2 });
  around(library, flag ? u8 : u16).byRef(1);

  const maybeRoom = around(library, flag ? P : maybeUninit(P));
  maybeRoom.byRef({ x: 1, y: 2 });
  maybeRoom.byRef(half); // compile error: is not assignable
  maybeRoom.byRef([half]); // compile error: is not assignable
  maybeRoom.byRef(uninit(maybeUninit(P))); // compile error: is not assignable
  maybeRoom.byValue(half); // compile error: is not assignable
  maybeRoom.byValue(uninit(maybeUninit(P))); // compile error: is not assignable
  maybeRoom.change(half); // compile error: is not assignable

  const Room = pointer(maybeUninit(P));
  const c = library.bind({
    parameter: func([flag ? ref(P) : Room], unit),
    signature: flag ? func([Room, ref(P)], u8) : func([Room, Room], u64),
    callback: func([flag ? func([u8], u8) : func([u64], u8)], unit),
    output: func([flag ? out(u8) : i32], unit),
  });
  c.parameter(whole);
  c.parameter(half); // compile error: unwritten: y
  expectTypeOf<ReturnType<typeof c.signature>>().toEqualTypeOf<number | bigint>();
  c.signature(half, half); // compile error: is not assignable
  c.callback((n: number | bigint) => Number(n));
  c.callback((n: number) => n); // compile error: is not assignable
  c.output(1); // compile error: never
  library.callback(flag ? func([u8], u8) : func([u64], u8), (n: number) => n); // compile error: is not assignable
}

export function widened(library: Library, layout: Layout, signature: Signature) {
  const c = around(library, layout);
  c.byRef({ x: 1, y: 2 });
  c.byRef(whole);
  c.byValue(whole);
  c.byRef(half); // compile error: unwritten: y
  c.byValue(half); // compile error: unwritten: y
  c.byRef([half]); // compile error: is not assignable
  expectTypeOf(c.byValue(1)).toBeUnknown();

  const list = [i32, i32];
  const others = library.bind({ signature, sum: func(list, i32), unsure: func([out(u8)], layout) });
  others.signature(half); // compile error: never
  void (others.signature satisfies (place: Uninit<P>) => unknown); // compile error: does not satisfy
  others.sum(1, 2);
  others.unsure()[1]?.toFixed();
  others.unsure()[1].toFixed(); // compile error: possibly 'undefined'
}

export function looseValues(library: Library) {
  const Any = convert(u8, { decode: (n): object => ({ n }), encode: () => 1 });
  around(library, Any).byRef({ n: 1 });
  around(library, Any).byRef(init(Any, {}));
  around(library, Any).byRef(uninit(Any)); // compile error: unwritten: the whole value
  around(library, pointer(P)).change(whole);
  around(library, pointer(P)).change(half); // compile error: unwritten: y
}

type Reads = Func<[Ref<P>], Scalar<"unit">>;
type Fills = Func<[OutPointer<P>], Scalar<"unit">>;
export const narrowed = (c: Bound<{ f: Reads | Fills }>): Bound<{ f: Fills }> => c; // compile error: is not assignable
export const guessed = (c: Bound<{ f: Signature }>): Bound<{ f: Fills }> => c; // compile error: is not assignable
export const swapped = (c: Bound<{ f: Reads }>): Bound<{ f: Fills }> => c; // compile error: is not assignable
export const fewer = (c: Bound<{ f: Reads; g: Fills }>): Bound<{ f: Reads }> => c;

export function stated(library: Library) {
  const c = around(library, P);
  c.byRef<Init<P>, never>(whole);
  c.byRef<Init<P>, never>(half); // compile error: is not assignable
  c.byRef<never, never>(half); // compile error: is not assignable
  c.byRef<unknown, never>(half); // compile error: is not assignable
  around<P | MaybeUninit<P>>(library, P).byRef(half); // compile error: is not assignable

  func<[Out<P>], Scalar<"i32">, "ok">([out(P)], i32, { ok: () => true });
  const unsaid = func<[Out<P>], Scalar<"i32">>([out(P)], i32, { ok: () => true });
  void library.bind({ unsaid }).unsaid()[1].x; // compile error: possibly 'undefined'
  func<[Out<P>], Scalar<"i32">, "symbol">([out(P)], i32, { ok: () => true }); // compile error: undefined
  ref<P, true, "1">(P, { nullable: true, count: "1" });
  ref<P, true>(P); // compile error: Expected 2 arguments
  ref<P, false, "1">(P, {}); // compile error: is not assignable
  ref<P, false>(P, { nullable: true }); // compile error: is not assignable
}

export function options<O extends FuncOptions<number>>(library: Library, loose: FuncOptions<number>, generic: O) {
  const c = library.bind({ loose: func([out(P)], i32, loose), generic: func([out(P)], i32, generic) });
  void c.loose()[1].x; // compile error: possibly 'undefined'
  void c.generic()[1].x; // compile error: possibly 'undefined'
  void library.bind({ named: func([out(P)], i32, { symbol: "f" }) }).named()[1].x;
  void library.bind({ empty: func([out(P)], i32, {}) }).empty()[1].x;
  void c.loose()[1]?.x;
  void c.generic()[1]?.x;
}

/** A bound function is generic, and must not lose its parameter's type where it is passed on. */
export function passedOn(library: Library) {
  const c = around(library, P);
  const takesWritten: (place: Init<P>) => void = c.byRef;
  const takesAny: (place: Uninit<P>) => void = c.byRef; // compile error: is not assignable
  const overloaded: { (place: Uninit<P>): void; (value: Value<P>): void } = c.byRef; // compile error: is not assignable
  const asRoom: typeof c.room = c.byRef; // compile error: is not assignable
  const wider: BoundFunction<Func<[Ref<Layout>], Scalar<"unit">>> = c.byRef; // compile error: is not assignable
  const same: BoundFunction<Func<[Ref<P>], Scalar<"unit">>> = c.byRef;
  const byHand: typeof c.byRef = () => {};
  const wrapper = (...args: Parameters<typeof c.byRef>) => c.byRef(...args);
  wrapper(whole);
  wrapper(half); // compile error: Partial<
  [whole, init(P, { x: 0, y: 0 })].forEach(c.byRef);
  [half].forEach(c.byRef); // compile error: is not assignable
  c.byRef.call(null, whole);
  c.byRef.call(null, half); // compile error: Partial<
  void [takesWritten, takesAny, overloaded, asRoom, wider, same, byHand];
}

// A declaration file can name these.
export const exported = (library: Library) => ({ ...around(library, P) });
export const exportedGeneric = <T extends Layout>(library: Library, layout: T) => around(library, layout).byRef;
