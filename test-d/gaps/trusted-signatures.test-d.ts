// TypeScript does not check the body of a predicate or an overload against what it promises.
// These programs compile, as docs/guarantees.md says, and the run time must refuse them.
import { type Init, u8, uninit, type Uninit } from "maybe-uninit";

const looksDone = (place: Uninit<typeof u8>): place is Init<typeof u8> => place !== undefined;
const place = uninit(u8);
if (looksDone(place)) {
  place.read(); // throws uninit-read
}

function finish(place: Uninit<typeof u8>): Init<typeof u8>;
function finish(place: Uninit<typeof u8>) {
  return place;
}
finish(uninit(u8)).read(); // throws uninit-read
