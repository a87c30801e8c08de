// The law that every fast path agrees with the plain one. It stands apart from the test runner, so
// that it can also be bundled with a faulty copy of the library.
import { lastFailure } from "../../src/fast-paths/compile.js";
import { takePath } from "./observe.js";
import { PROGRAMS } from "./programs.js";

/** The first step of a program that a user could tell from the same step on the plain path. */
export function disagreementIn(program: string) {
  const stepsOn = (path) => (takePath(path), PROGRAMS[program]());
  try {
    const plain = stepsOn("plain");
    for (const path of ["interpreted", "generated"]) {
      const fast = stepsOn(path);
      const step = plain.findIndex((seen, index) => `${seen}` !== `${fast[index]}`);
      if (step >= 0) return { path, step, fast: fast[step], plain: plain[step] };
    }
    // The plain path stands in for a routine that does not compile, and of course agrees with itself.
    return lastFailure && { lostRoutine: lastFailure };
  } finally {
    takePath("generated");
  }
}
