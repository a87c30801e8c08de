// A path to one bit-field needs the integer around it, and earns nothing.
import { expectTypeOf } from "expect-type";
import {
  array,
  bitfields,
  bool,
  type Init,
  maybeUninit,
  offsetOf,
  type Partial,
  ptrTo,
  struct,
  u8,
  u16,
  uninit,
  type Uninit,
  write,
  zeroed,
} from "maybe-uninit";

const Flags = bitfields(u8, { syn: bool, rest: 7 });
const Tcp = struct({ port: u16, flags: Flags });
type Tcp = typeof Tcp;
const KEY = Symbol();
const index: number = 1;

const begun = uninit(Tcp).write("flags", { syn: false, rest: 5 });
expectTypeOf(begun.write("flags.syn", true)).toEqualTypeOf<Partial<Tcp, "flags">>();
expectTypeOf(begun.read("flags.syn")).toEqualTypeOf<boolean>();
begun.read("flags"); // => { syn: true, rest: 5 }
begun.replace("flags.rest", 6); // => 5
begun.at("flags").write("syn", false).read("rest"); // => 6
begun.write("flags.syn", 1); // compile error: parameter of type 'boolean'; throws invalid-value
begun.read("flags.sin"); // compile error: "flags.syn"; throws out-of-bounds

uninit(Tcp).read("flags.syn"); // compile error: unwritten: flags; throws uninit-read
uninit(Tcp).write("flags.syn", true); // compile error: unwritten: flags; throws uninit-read
write(uninit(Tcp), "flags.syn", true); // compile error: unwritten: flags; throws uninit-read
uninit(Flags).write("syn", true); // compile error: unwritten: the whole value; throws uninit-read
uninit(struct({ later: maybeUninit(Flags) })).write("later.syn", true); // compile error: unwritten: later; throws uninit-read
zeroed(array(Flags, 2)).write(`${index}.rest`, 3).read("1.rest"); // => 3
uninit(array(Flags, 2)).write(0, { syn: true, rest: 0 }).write(`${index}.rest`, 3); // compile error: unwritten; throws uninit-read

// It has no bytes of its own.
begun.at("flags.syn"); // compile error: can only be read and written
begun.take("flags.syn"); // compile error: can only be read and written
begun.initWith("flags.syn", (slot) => slot.write(true)); // compile error: can only be read and written
begun.lend(KEY, "flags.syn"); // compile error: can only be read and written
offsetOf(Tcp, "flags.syn"); // compile error: can only be read and written
ptrTo(begun).field("flags.syn"); // compile error: can only be read and written

export function generic<K extends "syn", I extends string, Empty extends Uninit<Tcp>, Full extends Init<Tcp>>(
  key: K,
  some: Partial<Tcp, I>,
  empty: Empty,
  full: Full,
) {
  begun.write(`flags.${key}`, true);
  zeroed(Tcp).read(`flags.${key}`);
  full.write("flags.syn", true).read("flags.syn");
  uninit(Tcp).write(`flags.${key}`, true); // compile error: is not assignable
  some.write("flags.syn", true); // compile error: unwritten: flags
  empty.write("flags.syn", true); // compile error: is not assignable
  empty.read("flags.syn"); // compile error: The 'this' context
}
