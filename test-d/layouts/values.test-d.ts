// What each kind of slot reads as, and whether zero counts as written.
import { expectTypeOf } from "expect-type";
import {
  array,
  bigEndian,
  type BigEndian,
  bitfields,
  type Bitfields,
  blob,
  bool,
  convert,
  cstring,
  enumOf,
  f16,
  init,
  type Input,
  maybeUninit,
  nonZero,
  option,
  type Scalar,
  struct,
  u8,
  u16,
  u32,
  u64,
  uninit,
  unit,
  type Value,
  variants,
  zeroed,
} from "maybe-uninit";

const flag = Math.random() > 2;

const Time = convert(u32, { decode: (seconds) => new Date(seconds * 1000), encode: (date) => +date / 1000 });
expectTypeOf<Value<typeof Time>>().toEqualTypeOf<Date>();
zeroed(Time).read().getTime(); // => 0
zeroed(convert(nonZero(u8), { decode: String, encode: Number })).read(); // compile error: unwritten: the whole value; throws invalid-value
convert(u8, { decode: (n) => `${n}`, encode: (text) => text }); // compile error: 'string' is not assignable to type 'number'
const Pair = convert(struct({ a: u8, b: u8 }), { decode: ({ a, b }) => a + b, encode: (a) => ({ a, b: 0 }) });
uninit(Pair).write("a", 1); // compile error: this slot has no parts; throws out-of-bounds

zeroed(struct({ half: f16, bytes: blob(1), text: cstring(2, { encoding: "utf-16" }) })).read(); // => { half: 0, bytes: Uint8Array(1) [ 0 ], text: '' }
init(blob(2), [1, 2]); // compile error: Uint8Array; throws invalid-value

const Open = enumOf(u32, { Load: 1 }, { open: true });
expectTypeOf<Value<typeof Open>>().toEqualTypeOf<"Load" | number>();
expectTypeOf(init(enumOf(u64, { A: 1 }, { open: true }), 5n).read()).toEqualTypeOf<"A" | bigint>();
zeroed(Open).read(); // => 0
zeroed(option(Open)).read(); // => null
init(enumOf(u32, { Load: 1 }, { open: false }), 5); // compile error: "Load"; throws invalid-value
zeroed(enumOf(u8, { A: 1 }, { open: flag })).read(); // compile error: unwritten; throws invalid-value
zeroed(enumOf(u8, { A: 1 }, flag ? { open: true } : undefined)).read(); // compile error: unwritten; throws invalid-value
zeroed(enumOf(u8, { A: 1 }, flag ? { open: true } : {})).read(); // compile error: unwritten; throws invalid-value

const cases = { Some: nonZero(u8), None: unit };
zeroed(variants(u8, cases, { tags: { Some: 1, None: 0 } })).read(); // => { tag: 'None', value: undefined }
zeroed(variants(u8, cases, { tags: { Some: 0, None: 1 } })).read(); // compile error: unwritten; throws invalid-value
zeroed(variants(u8, { A: u8, B: u8 }, { tags: { A: 9, B: 5 } })).read(); // compile error: unwritten; throws invalid-value
zeroed(variants(u8, cases, flag ? { tags: { Some: 1, None: 0 } } : undefined)).read(); // compile error: unwritten; throws invalid-value
variants(u8, cases, { tags: { Some: 1 } }); // compile error: 'None' is missing; throws invalid-layout
export const zeroTagged = variants(u8, { A: u8 }, { tags: { A: 0 } });
const anyTag: number = 5;
export const sameTags: typeof zeroTagged = variants(u8, { A: u8 }, { tags: { A: anyTag } }); // compile error: is not assignable
export const sameOpenness: typeof Open = enumOf(u32, { Load: 1 }, { open: flag }); // compile error: is not assignable

const Flags = bitfields(u8, { syn: bool, rest: 7 }, { order: "msb" });
expectTypeOf<Value<typeof Flags>>().toEqualTypeOf<{ syn: boolean; rest: number }>();
export const spelled: Bitfields<Scalar<"u8">, "syn" | "rest", "syn"> = Flags;
export const numbers = <W extends Record<string, number>>(widths: W): Bitfields<Scalar<"u8">, keyof W & string> =>
  bitfields(u8, widths);

const Packet = bigEndian(struct({ port: u16, words: array(u32, 2), bytes: array(u8, 2), later: maybeUninit(u16) }));
const begun = uninit(Packet).write("port", 443).write("words.0", 1).write("bytes", [1, 2]);
begun.assumeInit(); // compile error: unwritten: words.1; throws uninit-read
const packet = begun.write("words.1", 2);
packet.read("words"); // => [ 1, 2 ]
packet.write("words", [1, 2, 3]); // compile error: expected 2 elements, found 3; throws invalid-value
packet.at("bytes").view().join(); // => '1,2'
packet.at("words").view(); // compile error: view() needs; throws invalid-layout
packet.at("later").read(); // compile error: unwritten; throws uninit-read
zeroed(bigEndian(struct({ a: u16, b: nonZero(u16) }))).read(); // compile error: unwritten: b; throws invalid-value
expectTypeOf([u16].map(bigEndian)).toEqualTypeOf<BigEndian<Scalar<"u16">>[]>();
export const swapped = <T extends Scalar<"u16" | "u32">>(int: T, value: Input<T>): Value<T> =>
  init(bigEndian(int), value).read();
