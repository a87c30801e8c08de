import {
  allocate,
  bool,
  boxed,
  init,
  outParam,
  ptrTo,
  struct,
  transmute,
  u8,
  u16,
  u32,
  u64,
  uninit,
  union,
} from "maybe-uninit";

const Pair = struct({ low: u16, high: u16 });
const Word = union({ byte: u8, word: u32, pair: Pair });

uninit(Word).assumeInit(); // compile error: unwritten: the whole value; throws uninit-read
uninit(Word).write("pair.low", 1).assumeInit(); // compile error: unwritten: pair.high
uninit(Word).write("byte", 1).read("word"); // compile error: a union has no active field; throws uninit-read
uninit(Word).write({ byte: 1, word: 1 }); // compile error: is not assignable; throws invalid-value
uninit(Word).write("pair.low", 1).write("pair.high", 1).assumeInit().unsafeRead("word"); // => 65537

transmute(uninit(Pair).write("low", 1), u32); // compile error: is not assignable to parameter; throws uninit-read
transmute(init(boxed<string>(), "a"), u64); // compile error: a boxed value has no bytes; throws invalid-layout
transmute(init(u8, 1), bool).read(); // => true

outParam(uninit(Pair), () => true).read(); // compile error: possibly 'undefined'
outParam(uninit(Pair), () => 0); // compile error: is not assignable to type 'boolean'; throws invalid-value
outParam(uninit(Pair), () => true)?.read(); // => { low: 0, high: 0 }

allocate(4, 4).uninit(Pair, 0).read(); // compile error: unwritten: low; throws uninit-read
ptrTo(uninit(Pair)).field("middle"); // compile error: "high"; throws out-of-bounds
ptrTo(init(u8, 1)).copyTo(ptrTo(uninit(u32)), 1); // compile error: is not assignable to parameter; throws invalid-layout
