import { expectTypeOf } from "expect-type";
import {
  aligned,
  array,
  type ArrayOf,
  bigEndian,
  bitfields,
  type Count,
  cstring,
  decode,
  flexible,
  init,
  type Init,
  type Layout,
  offsetOf,
  sizeOf,
  struct,
  type Struct,
  u8,
  u16,
  uninit,
  withLength,
  zeroed,
} from "maybe-uninit";

const List = struct({ kind: u8, count: u8, items: flexible(u16, "count") });
sizeOf(List); // => 2
offsetOf(List, "items"); // => 2
expectTypeOf(decode(List, Uint8Array.of(1, 0))).toEqualTypeOf<{ kind: number; count: number; items: number[] }>();

const Three = withLength(List, 3);
const begun = uninit(Three).write("kind", 1).write("count", 3).write("items.0", 1).write("items.2", 3);
begun.assumeInit(); // compile error: unwritten: items.1; throws uninit-read
begun.write("items.1", 2).assumeInit(); // => { kind: 1, count: 3, items: [ 1, 2, 3 ] }
begun.write("items.3", 4); // compile error: an index below 3; throws out-of-bounds
init(Three, { kind: 1, count: 3, items: [1, 2] }); // compile error: expected 3 elements, found 2; throws invalid-value

// Zero is not the count of three elements.
zeroed(Three).read(); // compile error: unwritten: count; throws uninit-read
zeroed(Three).write("count", 3).read(); // => { kind: 0, count: 3, items: [ 0, 0, 0 ] }
zeroed(withLength(struct({ kind: u8, items: flexible(u8) }), 1)).read(); // => { kind: 0, items: [ 0 ] }

const Nested = withLength(bigEndian(struct({ head: struct({ id: u8, n: u16 }), items: flexible(u8, "head.n") })), 1);
zeroed(Nested).read(); // compile error: unwritten: head.n; throws uninit-read
zeroed(Nested).write("head.n", 1).read(); // => { head: { id: 0, n: 1 }, items: [ 0 ] }

const InBits = withLength(struct({ flags: bitfields(u8, { n: 4 }), items: aligned(flexible(u8, "flags.n"), 4) }), 1);
zeroed(InBits).read(); // compile error: unwritten: flags; throws uninit-read

const path: string = "count";
zeroed(withLength(struct({ count: u8, items: flexible(u8, path) }), 1)).read(); // compile error: unwritten: count; throws uninit-read

// A length that is no literal is filled whole.
const dynamic = uninit(withLength(List, 2n)).write("kind", 1).write("count", 2);
dynamic.write("items.0", 1).write("items.1", 1).assumeInit(); // compile error: unwritten: items.2..length
dynamic.fill("items", (index) => index).assumeInit(); // => { kind: 1, count: 2, items: [ 0, 1 ] }
const mixed = uninit(array(u8, Math.random() > 2 ? 1 : 2n)).write(0, 1);
mixed.assumeInit(); // compile error: unwritten: 1..length; throws uninit-read

// As with arrays, a literal length passes for any length, and for no other.
const Some = withLength(List, [1, 2].length);
const two = init(withLength(List, 2), { kind: 1, count: 2, items: [7, 8] });
const total = (list: Init<typeof Some>) => list.read("items").reduce((sum, item) => sum + item);
const third = (list: Init<typeof Three>) => list.read("items.2");
total(two); // => 15
third(two); // compile error: is not assignable; throws out-of-bounds
third(init(Some, two.read())); // compile error: is not assignable; throws out-of-bounds
total(begun); // compile error: Partial<
total(uninit(withLength(List, 2)).assign({ kind: 1, count: 2 }).write("items.0", 1)); // compile error: Partial<; throws uninit-read

// It is the struct that a released program may have spelled out.
type Spelled = Struct<{ kind: typeof u8; count: Count<typeof u8>; items: ArrayOf<typeof u16, 2> }>;
const spelled: Init<Spelled> = two;
spelled satisfies typeof two;

export const blank = <T extends Layout>(layout: T) => uninit(withLength(layout, 2)).read(); // compile error: WithLength<T, 2>
export const cleared = <T extends typeof List>(layout: T) => zeroed(withLength(layout, 2)).read(); // compile error: WithLength<T, 2>
export const short = <N extends number>(length: N) =>
  uninit(withLength(List, length)).assign({ kind: 1, count: 1 }).read(); // compile error: WithLength<

export const listOf = <T extends Layout>(element: T) => withLength(struct({ items: flexible(element) }), 2);
init(listOf(u8), { items: [1, 2] }).read(); // => { items: [ 1, 2 ] }
export const emptied = <T extends Layout>(layout: T): Layout => withLength(layout, 0);
uninit(withLength(List as Layout, 0)).read(); // compile error: unwritten; throws uninit-read

withLength(struct({ a: u8 }), 1); // compile error: needs a struct that ends in flexible; throws invalid-layout
uninit(List); // compile error: no length yet; throws invalid-layout
uninit(cstring()); // compile error: no length yet; throws invalid-layout
