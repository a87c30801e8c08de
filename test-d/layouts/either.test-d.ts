// A layout that is chosen at run time earns credit where each choice has the same paths.
import { array, bigEndian, maybeUninit, struct, tuple, u8, u16, uninit } from "maybe-uninit";

const big: boolean = JSON.parse("true");
const Point = struct({ x: u8, y: u8 });
const Header = struct({ kind: u16, sizes: array(u16, 2) });
const begun = uninit(big ? bigEndian(Header) : Header)
  .write("kind", 1)
  .write("sizes.0", 2);
begun.bytes(); // compile error: unwritten: sizes.1..2; throws uninit-read
begun.write("sizes.1", 3).bytes(); // => Uint8Array(6) [ 0, 1, 0, 2, 0, 3 ]

uninit(big ? struct({ a: Point }) : struct({ a: struct({ x: u8 }) }))
  .write("a.x", 1)
  .read(); // compile error: unwritten: a; throws uninit-read
uninit(big ? struct({ a: maybeUninit(Point) }) : struct({ a: Point })).read("a.x"); // compile error: unwritten: a.x; throws uninit-read
uninit(big ? tuple(u8, u8) : array(u8, 1))
  .write(0, 1)
  .read(); // compile error: unwritten; throws uninit-read
