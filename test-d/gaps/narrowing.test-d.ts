// TypeScript keeps a narrowed type when it does not see the variable get another place.
// These programs compile, as docs/guarantees.md says, and the run time must refuse them.
import { u8, uninit, write } from "maybe-uninit";

// Another function assigns to the variable.
let place = uninit(u8);
const reset = () => (place = uninit(u8));
place.write(1);
if (place.isInit()) {
  reset();
  place.read(); // throws uninit-read
}

// An array is reordered.
const pair = [uninit(u8), uninit(u8)];
write(pair[0], 1);
pair.reverse();
pair[0].read(); // throws uninit-read

// A property is assigned by a computed key.
const buffers = { front: uninit(u8), back: uninit(u8) };
write(buffers.front, 1);
for (const key of ["front", "back"] as const) buffers[key] = uninit(u8);
buffers.front.read(); // throws uninit-read
