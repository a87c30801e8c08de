// `assign` writes the properties that an object has, and the compiler counts those that its type lists.
// These programs compile, as docs/guarantees.md says, and the run time must refuse them.
import { struct, u8, uninit, type Value } from "maybe-uninit";

const Point = struct({ x: u8, y: u8 });

// A record of any names passes for a record of certain names.
const parsed: Record<string, number> = { x: 1 };
const named: Record<"x" | "y", number> = parsed;
uninit(Point).assign(named).read(); // throws uninit-read

// A spread leaves out the getters of a class.
class Diagonal {
  x = 1;
  get y() {
    return this.x;
  }
}
const point: Value<typeof Point> = new Diagonal();
const copy = { ...point };
uninit(Point).assign(copy).read(); // throws uninit-read
