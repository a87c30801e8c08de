import { array, type DidInit, type Initializer, maybeUninit, struct, tuple, u8, uninit } from "maybe-uninit";

const Pair = struct({ a: u8, b: u8 });
const Two = array(u8, 2);
const seven: Initializer<typeof u8> = (slot) => slot.write(7);

uninit(u8).initWith(seven).assumeInit(); // => 7
uninit(Pair).initWith("a", seven).assumeInit(); // compile error: unwritten: b; throws uninit-read
uninit(u8).initWith(() => {}); // compile error: is not assignable; throws foreign-proof
uninit(u8).initWith(() => ({ read: () => 7 })); // compile error: from type 'DidInit; throws foreign-proof
uninit(u8).initWith((slot) => ({ ...slot.write(1) })); // compile error: from type 'DidInit; throws foreign-proof
uninit(u8).initWith(async (slot) => slot.write(1)); // compile error: from type 'DidInit; throws foreign-proof

// The proof of another slot, from a nested call on the same layout.
uninit(u8).initWith((outer) => {
  uninit(u8).initWith(() => outer.write(1));
  return outer.write(1);
}); // compile error: is not assignable; throws foreign-proof
uninit(Pair).initWith("a", (outer) => {
  uninit(Pair).initWith("a", () => outer.write(1));
  return outer.write(1);
}); // compile error: is not assignable; throws foreign-proof
uninit(Pair).initWith((pair) =>
  pair.fields({
    a: (outer) => {
      uninit(Pair).initWith((inner) => inner.fields({ a: () => outer.write(1), b: seven }));
      return outer.write(1);
    },
    b: seven,
  }),
); // compile error: is not assignable; throws foreign-proof
uninit(Two).initWith((two) =>
  two.elements((outer) => {
    uninit(Two).initWith((inner) => inner.elements(() => outer.write(1)));
    return outer.write(1);
  }),
); // compile error: is not assignable; throws foreign-proof
uninit(u8)
  .initWith((outer) => outer.write(uninit(u8).initWith(seven).assumeInit()))
  .read(); // => 7

// A proof kept from an earlier call.
const KEY = Symbol();
const OTHER = Symbol();
const earlier = uninit(u8).lend(KEY);
const kept: DidInit<typeof KEY, typeof u8> = earlier.slot.write(1);
earlier.redeem(kept).read(); // => 1
uninit(u8).initWith(() => kept); // compile error: is not assignable; throws foreign-proof
uninit(u8).lend(OTHER).redeem(kept); // compile error: this loan's own slot; throws foreign-proof
// One key gives one type, so this is left to the run time.
uninit(u8).lend(KEY).redeem(kept); // throws foreign-proof
const anySymbol: symbol = KEY;
uninit(u8).lend(anySymbol); // compile error: must be a unique symbol

// One initializer for each field that needs a write.
uninit(Pair).initWith((slot) => slot.fields({ a: seven })); // compile error: unwritten: b; throws invalid-value
uninit(Pair).initWith((slot) => slot.fields({ a: seven, b: seven, c: seven })); // compile error: no such field: c; throws out-of-bounds
uninit(Two).initWith((slot) => slot.fields({})); // compile error: needs a struct; throws invalid-layout
uninit(Pair)
  .initWith((slot) => slot.fields({ a: seven, b: (b) => b.write(8) }))
  .read(); // => { a: 7, b: 8 }
uninit(tuple(u8, u8))
  .initWith((slot) => slot.fields([seven, seven]))
  .read(); // => [ 7, 7 ]
uninit(struct({ a: u8, b: maybeUninit(u8) }))
  .initWith((slot) => slot.fields({ a: seven }))
  .read("a"); // => 7
uninit(array(Pair, 1))
  .initWith((all) => all.elements((pair, index) => pair.fields({ a: seven, b: (b) => b.write(index) })))
  .read(); // => [ { a: 7, b: 0 } ]
