// TypeScript's unsound rules of assignability.
// These programs compile, as docs/guarantees.md says, and the run time must refuse them.
import { array, arrayAssumeInit, init, type Init, struct, u8, uninit, type Uninit } from "maybe-uninit";

const Point = struct({ x: u8, y: u8 });
const full = init(Point, { x: 1, y: 2 });

// An array passes for an array of a wider type.
const done: Init<typeof Point>[] = [];
const some: Uninit<typeof Point>[] = done;
some.push(uninit(Point));
done[0].read(); // throws uninit-read

// A method passes for one whose parameter has a wider type.
const reader: { use(place: Uninit<typeof Point>): unknown } = { use: (place: Init<typeof Point>) => place.read() };
reader.use(uninit(Point)); // throws uninit-read

// A type of your own for a place's methods leaves out what they ask of `this`.
const duck: { read(path: "x"): number } = uninit(Point);
duck.read("x"); // throws uninit-read

// `Object.assign` and a generic spread get the types of both their arguments.
Object.assign(uninit(Point), full).read(); // throws uninit-read
const merge = <A, B>(a: A, b: B) => ({ ...a, ...b });
arrayAssumeInit([merge({ place: full }, { place: uninit(Point) }).place]); // throws uninit-read

// Any number passes for an enum, and an enum of one member looks like a literal.
enum Size {
  One = 1,
}
const bytes = (size: Size) => uninit(array(u8, size)).write(0, 1);
bytes([1, 2].length).read(); // throws uninit-read

// The remedies that the manual gives.
const listed: readonly Uninit<typeof Point>[] = done;
listed.push(uninit(Point)); // compile error: 'push' does not exist

type User = { use: (place: Uninit<typeof Point>) => unknown };
export const user: User = { use: (place: Init<typeof Point>) => place.read() }; // compile error: not assignable

const anyBytes = (size: number) => uninit(array(u8, size)).write(0, 1);
anyBytes(2).read(); // compile error: unwritten
