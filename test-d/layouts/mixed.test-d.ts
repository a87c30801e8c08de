// A layout that is one of several earns no credit by its parts, whatever it is wrapped in.
import {
  aligned,
  array,
  bigEndian,
  convert,
  enumOf,
  flexible,
  maybeUninit,
  nonZero,
  option,
  struct,
  u8,
  uninit,
  union,
  unit,
  withLength,
  zeroed,
} from "maybe-uninit";

const first = Math.random() < 2;
const Point = struct({ x: u8, y: u8 });
const Either = first ? Point : struct({ x: u8 });

uninit(aligned(Either, 8)).write("x", 1).assumeInit(); // compile error: unwritten; throws uninit-read
uninit(bigEndian(Either)).write("x", 1).assumeInit(); // compile error: unwritten; throws uninit-read
uninit(aligned(aligned(Either, 2), 8))
  .write("x", 1)
  .assumeInit(); // compile error: unwritten; throws uninit-read
uninit(array(Either, 1)).write("0.x", 1).assumeInit(); // compile error: unwritten; throws uninit-read
uninit(maybeUninit(Either)).write("x", 1).read().read(); // compile error: unwritten; throws uninit-read
uninit(aligned(Either, 8)).write({ x: 1, y: 2 }).assumeInit(); // => { x: 1, y: 2 }

const Lengths = first ? array(u8, 2) : array(u8, 1);
uninit(aligned(Lengths, 8)).write(0, 1).assumeInit(); // compile error: unwritten; throws uninit-read
uninit(bigEndian(Lengths)).write(0, 1).assumeInit(); // compile error: unwritten; throws uninit-read

const Tails = first ? struct({ x: u8, tail: flexible(u8) }) : struct({ tail: flexible(u8) });
uninit(withLength(Tails, 1)).write("tail.0", 1).assumeInit(); // compile error: unwritten; throws uninit-read

const Later = first ? maybeUninit(u8) : unit;
uninit(struct({ a: aligned(Later, 8) }))
  .at("a")
  .read(); // compile error: unwritten; throws uninit-read
uninit(struct({ a: bigEndian(Later) }))
  .at("a")
  .read(); // compile error: unwritten; throws uninit-read
const Inners = first ? maybeUninit(u8) : maybeUninit(Point);
uninit(struct({ a: aligned(Inners, 8) }))
  .at("a")
  .read(); // compile error: unwritten; throws uninit-read

const Fields = first ? { a: u8 } : { a: u8, b: unit };
uninit(union(Fields)).read(); // compile error: unwritten; throws uninit-read
const Field = first ? u8 : unit;
uninit(union({ a: Field })).read(); // compile error: unwritten; throws uninit-read
uninit(convert(Field, { decode: () => 1, encode: () => 1 })).read(); // compile error: unwritten; throws uninit-read
zeroed(option(aligned(first ? enumOf(u8, { A: 254, B: 255, C: 250 }) : nonZero(u8), 2))).read(); // compile error: unwritten
