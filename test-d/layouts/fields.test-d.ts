// Which fields a struct's type has: reserved ones, interfaces, optional ones and type parameters.
import { expectTypeOf } from "expect-type";
import {
  array,
  cstring,
  init,
  type Input,
  type Layout,
  maybeUninit,
  nonZero,
  option,
  type Option,
  type Pointer,
  reserved,
  type Scalar,
  sizeOf,
  struct,
  type Struct,
  u8,
  u16,
  u32,
  uninit,
  union,
  type Value,
  variants,
  wasm32,
  zeroed,
} from "maybe-uninit";

const Gapped = struct({ a: u8, gap: reserved(array(u8, 3)), b: u8 });
expectTypeOf<Value<typeof Gapped>>().toEqualTypeOf<{ a: number; b: number }>();
expectTypeOf<Input<typeof Gapped>>().toEqualTypeOf<{ readonly a: number; readonly b: number }>();
export const spelled: Struct<{ a: Scalar<"u8">; b: Scalar<"u8"> }> = Gapped;
uninit(Gapped).write("a", 1).write("b", 2).assumeInit(); // => { a: 1, b: 2 }
uninit(Gapped).write("a", 1).assumeInit(); // compile error: unwritten: b; throws uninit-read
uninit(Gapped).write("gap", [0, 0, 0]); // compile error: "a" | "b"; throws out-of-bounds
zeroed(struct({ a: u8, gap: reserved(nonZero(u8)) })).read(); // => { a: 0 }

const flag = Math.random() > 2;
const Either = struct({ a: u8, gap: flag ? reserved(u8) : u8 });
uninit(Either).write("a", 1).assumeInit(); // compile error: no length yet; throws uninit-read

// A field that is a type parameter hides none of the others.
export function tagged<T extends Layout>(layout: T, value: Input<T>): Value<T> {
  init(struct({ tag: u8, gap: reserved(u16), value: layout }), { tag: 1, value });
  return init(struct({ tag: u8, value: layout }), { tag: 1, value }).read().value;
}
tagged(u32, 7); // => 7
export const same = <F extends Record<string, Layout>>(fields: F): Struct<F> => struct(fields);
const padded = <F extends Record<string, Layout>>(fields: F) => struct({ ...fields, gap: reserved(u8) });
init(padded({ a: u8 }), { a: 1 }).read(); // => { a: 1 }
export const withX = <F extends { x: Layout }>(fields: F & Record<string, Layout>) => [struct(fields), union(fields)];

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the name is its purpose
interface Link extends Struct<{ value: Scalar<"u8">; next: Option<Pointer<Link>> }> {}
const Link: Link = struct({ value: u8, next: option(wasm32.pointer((): Link => Link)) });
uninit(Link).write("value", 1).assumeInit(); // compile error: unwritten: next; throws uninit-read

interface PointFields {
  x: Scalar<"u8">;
  y: Scalar<"u8">;
}
const fields: PointFields = { x: u8, y: u8 };
const Point: Struct<PointFields> = struct(fields);
uninit(Point).write("x", 1).write("y", 2).assumeInit(); // => { x: 1, y: 2 }
uninit(Point).write("x", 1).assumeInit(); // compile error: unwritten: y; throws uninit-read
uninit(union(fields)).write("x", 1).read().unsafeRead("y"); // => 1
init(variants(u8, fields), { tag: "y", value: 3 }).read(); // => { tag: 'y', value: 3 }

const Traced = struct({ x: u8, ...(flag ? {} : { n: u32 }) });
expectTypeOf<Value<typeof Traced>>().toEqualTypeOf<{ x: number; n?: number | undefined }>();
uninit(Traced).write("x", 1).write("n", 2).assumeInit(); // => { x: 1, n: 2 }
uninit(Traced).write("x", 1).assumeInit(); // compile error: unwritten: n; throws uninit-read
init(struct({ x: u8, ...(flag ? { n: u32 } : {}) }), { x: 1, ...(flag ? { n: 2 } : {}) }).read(); // => { x: 1 }
uninit(struct(flag ? { x: u8 } : { x: u8, y: u8 }))
  .write("x", 1)
  .assumeInit(); // compile error: unwritten; throws uninit-read
const Loose = union({ x: u8, ...(flag ? { later: maybeUninit(u8) } : {}) });
uninit(Loose).read(); // compile error: unwritten; throws uninit-read
uninit(Loose).write("x", 1).read().unsafeRead("x"); // => 1
init(variants(u8, { A: u8, ...(flag ? { B: u16 } : {}) }), { tag: "A", value: 1 }).read(); // => { tag: 'A', value: 1 }

type GappedType = typeof Gapped;
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the name is its purpose
interface Header extends GappedType {}
const Header: Header = Gapped;
uninit(Header).write("a", 1).write("b", 2).assumeInit(); // => { a: 1, b: 2 }

struct({ x: 5 }); // compile error: a layout: wrap fields; throws invalid-layout
struct({ x: u8 }, { pack: 1 }); // compile error: 'pack' does not exist; throws invalid-layout
union({ x: u8 }, { pack: 1 }); // compile error: 'pack' does not exist; throws invalid-layout
cstring(4, { encoding: "ascii" }); // compile error: is not assignable; throws invalid-layout

// `map` passes an index and the list as well.
[2, 4].map(cstring).map((text) => init(text, "ab").read().length); // => [ 2, 2 ]
[u8, u16].map(option).map((layout) => init(layout, 3).read()?.toFixed()); // => [ '3', '3' ]
[{ a: u8 }, { a: u8 }].map(union).map((layout) => init(layout, { a: 1 }).unsafeRead("a").toFixed()); // => [ '1', '1' ]
[u8, u16].map(nonZero).map(sizeOf); // => [ 1, 2 ]
