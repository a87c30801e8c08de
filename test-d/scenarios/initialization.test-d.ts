// Mistakes that people made with uninitialized memory, each beside the right program.
import {
  array,
  arrayAssumeInit,
  boxed,
  enumOf,
  maybeUninit,
  never,
  nonZero,
  option,
  struct,
  tuple,
  u8,
  u32,
  uninit,
  union,
  unit,
  wasm32,
  zeroed,
} from "maybe-uninit";

// Every bit pattern is a u8, but "unwritten" is not a bit pattern.
uninit(u8).assumeInit(); // compile error: unwritten: the whole value; throws uninit-read
uninit(u8).write(0).assumeInit(); // => 0

// One list left out of many.
const list = (): number[] => [];
const distinct = (lists: number[][]) => new Set(lists).size;
const Fifty = array(boxed<number[]>(), 50);
const Thousand = array(boxed<number[]>(), 1000);
uninit(Fifty).fill(0, 49, list).assumeInit(); // compile error: unwritten: 49..50; throws uninit-read
uninit(Thousand).fill(500, 1000, list).fill(0, 499, list).assumeInit(); // compile error: unwritten: 499..500; throws uninit-read
distinct(uninit(Fifty).fill(list).assumeInit()); // => 50
distinct(uninit(Thousand).fill(list).assumeInit()); // => 1000

// Zero is not a value of every type.
const Mode = enumOf(u8, { Read: 1, Write: 2 });
const Handle = struct({ flags: u32, id: nonZero(u32) });
zeroed(nonZero(u32)).assumeInit(); // compile error: unwritten: the whole value; throws invalid-value
zeroed(wasm32.nonNull).assumeInit(); // compile error: unwritten: the whole value; throws invalid-value
zeroed(Mode).assumeInit(); // compile error: unwritten: the whole value; throws invalid-value
zeroed(struct({ handle: Handle })).assumeInit(); // compile error: unwritten: handle.id; throws invalid-value
zeroed(struct({ handle: Handle }))
  .write("handle.id", 7)
  .assumeInit(); // => { handle: { flags: 0, id: 7 } }
zeroed(enumOf(u8, { Closed: 0, Open: 1 })).assumeInit(); // => 'Closed'
zeroed(option(nonZero(u32))).assumeInit(); // => null

// An empty type has no value to assume.
uninit(never).assumeInit(); // compile error: unwritten: the whole value; throws invalid-value
zeroed(struct({ a: u8, b: never })).assumeInit(); // compile error: unwritten: b; throws invalid-value
uninit(tuple(u8, never)).write(0, 1).assumeInit(); // compile error: unwritten: 1; throws invalid-value
zeroed(array(never, 1)).assumeInit(); // compile error: unwritten: 0..1; throws invalid-value
uninit(array(never, 0)).assumeInit(); // => []

// A list's sentinel has links, but no key and no value.
const text = boxed<string>();
const Node = struct({ key: text, value: text, prev: u32, next: u32 });
const MaybeNode = struct({ key: maybeUninit(text), value: maybeUninit(text), prev: u32, next: u32 });
const OptionNode = struct({ key: option(text), value: option(text), prev: u32, next: u32 });
uninit(Node).write("prev", 0).write("next", 1).assumeInit(); // compile error: unwritten: key; throws uninit-read
uninit(MaybeNode).write("prev", 0).write("next", 1).assumeInit().key.isInit(); // => false
zeroed(OptionNode).write("next", 1).assumeInit(); // => { key: null, value: null, prev: 0, next: 1 }

// Some layouts need no write at all.
uninit(array(maybeUninit(u32), 3))
  .assumeInit()
  .map((slot) => slot.isInit()); // => [ false, false, false ]
uninit(struct({ slot: union({ none: unit, some: u32 }) })).isInit(); // => true
uninit(struct({ slot: union({ none: unit, some: u32 }) })).assumeInit();
uninit(struct({ slot: union({ byte: u8, some: u32 }) })).assumeInit(); // compile error: unwritten: slot; throws uninit-read

// An uninitialized array, and an array of uninitialized slots, are the same bytes.
const whole = uninit(array(u8, 3));
arrayAssumeInit(whole.transpose()); // compile error: is not assignable to parameter; throws uninit-read
arrayAssumeInit(whole.transpose().map((slot, index) => slot.write(index + 1))); // => [ 1, 2, 3 ]
whole.unsafeAssumeInit(); // => [ 1, 2, 3 ]
