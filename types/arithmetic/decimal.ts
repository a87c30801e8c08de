// Arithmetic on decimal strings, digit by digit, so that 10⁹ costs little more than 10. Order is
// expressed as string patterns, which the compiler matches without instantiating anything.
import type { After, Without } from "./sets.js";

type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
type Up = { "0": "1"; "1": "2"; "2": "3"; "3": "4"; "4": "5"; "5": "6"; "6": "7"; "7": "8"; "8": "9"; "9": never };
type Down = { "0": never; "1": "0"; "2": "1"; "3": "2"; "4": "3"; "5": "4"; "6": "5"; "7": "6"; "8": "7"; "9": "8" };
type Lower = { [D in Digit]: D extends "0" ? never : Down[D] | Lower[Down[D]] };
type Higher = { [D in Digit]: Exclude<Digit, D | Lower[D]> };
type Zeros =
  "" | "0" | "00" | "000" | "0000" | "00000" | "000000" | "0000000" | "00000000" | "000000000" | "0000000000";

/** The largest number that this arithmetic handles; past any array that fits in memory. */
export type Largest = "9999999999";

/** `"199"` → `"200"`. */
export type Successor<N extends string> = N extends `${infer Tens}9`
  ? `${Tens extends "" ? "1" : Successor<Tens>}0`
  : N extends `${infer Tens}${Lower["9"]}`
    ? N extends `${Tens}${infer Last extends Digit}`
      ? `${Tens}${Up[Last]}`
      : never
    : never;

/** `"200"` → `"199"`; `"0"` → `never`. */
export type Predecessor<N extends string> = N extends "0" | "10"
  ? N extends "10"
    ? "9"
    : never
  : N extends `${infer Tens}0`
    ? `${Predecessor<Tens>}9`
    : N extends `${infer Tens}${Higher["0"]}`
      ? N extends `${Tens}${infer Last extends Digit}`
        ? `${Tens}${Down[Last]}`
        : never
      : never;

/** The count of digits, less one: `"250"` → `"2"`. `never` past ten digits or for anything but digits. */
type Width<N extends string, Count extends Digit = "0"> = N extends Digit
  ? Count
  : N extends `${Digit}${infer Rest}`
    ? Width<Rest, Up[Count]>
    : never;

/** A number behind its width, so that alphabetical order is numeric order: `"9"` → `"09"`; `"10"` → `"110"`. */
export type SortKey<N extends string> = N extends unknown ? `${Width<N>}${N}` : never;

/** Whether a string is an index as JavaScript spells one: no sign, no fraction, no leading zero. `"07"` → `false`. */
export type IsIndex<N extends string> = N extends `0${Digit}${string}`
  ? false
  : [Width<N>] extends [never]
    ? false
    : true;

/** Patterns for the sort keys below `Key`: `"02"` → `` `00${string}` | `01${string}` ``. */
export type Below<
  Key extends string,
  Prefix extends string = "",
> = Key extends `${infer First extends Digit}${infer Rest}`
  ? `${Prefix}${Lower[First]}${string}` | Below<Rest, `${Prefix}${First}`>
  : never;

/** Patterns for the sort keys from `Key` up: `"80"` → `` `8${string}` | `9${string}` ``. Trailing zeros give one wide pattern. */
export type AtLeast<Key extends string, Prefix extends string = ""> = Key extends Zeros
  ? `${Prefix}${string}`
  : Key extends `${infer First extends Digit}${infer Rest}`
    ? `${Prefix}${Higher[First]}${string}` | AtLeast<Rest, `${Prefix}${First}`>
    : never;

/**
 * Patterns for the sort keys from `Low` to below `High`: `"03"`, `"05"` → `` `03${string}` | `04${string}` ``.
 * Those of a part of that range are subtypes.
 */
export type Between<
  Low extends string,
  High extends string,
  Prefix extends string = "",
> = Low extends `${infer L extends Digit}${infer LowRest}`
  ? High extends `${infer H extends Digit}${infer HighRest}`
    ? L extends H
      ? Between<LowRest, HighRest, `${Prefix}${L}`>
      : | AtLeast<LowRest, `${Prefix}${L}`>
        | `${Prefix}${Higher[L] & Lower[H]}${string}`
        | Below<HighRest, `${Prefix}${H}`>
    : never
  : never;

/** `"9"`, `"10"` → `true`. */
export type IsLess<A extends string, B extends string> = SortKey<A> extends Below<SortKey<B>> ? true : false;

type LeastKey<Keys extends string, Found extends string = ""> = [Keys] extends [""]
  ? Found
  : [Keys] extends [`${infer Firsts extends Digit}${string}`]
    ? Without<Firsts, Higher[Firsts]> extends infer First extends string
      ? LeastKey<After<Keys, First>, `${Found}${First}`>
      : never
    : never;

/** The smallest of a union of numbers, found a digit at a time over the whole union: `"10" | "9"` → `"9"`. */
export type Least<Numbers extends string> = LeastKey<SortKey<Numbers>> extends `${Digit}${infer N}` ? N : never;
