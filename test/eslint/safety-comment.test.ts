import { testRule } from "./harness.js";

testRule("safety-comment", {
  "each unsafe call": `
    point().unsafeAssumeInit(); // lint: missing
    point().unsafeRead("x"); // lint: missing
    allocate(1, 1).unsafeLoad(u8); // lint: missing
    ptrTo(point()).unsafeLoad(); // lint: missing
    arena().ptr(u8, 16)?.unsafeLoad(2); // lint: missing`,
  "a comment that gives no reason": `
    // This is fine.
    point().unsafeRead(); // lint: missing
    // SAFETY:
    point().unsafeRead(); // lint: missing`,
  "a comment on something else": `
    // SAFETY: point() writes both fields.
    point().unsafeRead();
    point().unsafeRead(); // lint: missing
    point().unsafeRead(); // SAFETY: as above.
    point().unsafeRead(); // lint: missing
    // SAFETY: too far away.
    function read() {
      return point().unsafeRead(); // lint: missing
    }`,
  "a comment above the statement": `
    // SAFETY: point() writes both fields,
    // and nothing drops them.
    export const value = [point().unsafeRead()];
    /**
     * SAFETY:
     * as above.
     */
    const read = () => point().unsafeRead();`,
  "a comment within the statement": `
    console.log(
      // SAFETY: point() writes both fields.
      point().unsafeRead(),
      point()
        // SAFETY: as above.
        .unsafeRead(),
    );`,
  "safe calls, and unrelated unsafe ones": `
    point().read();
    ({ unsafeRead() {} }).unsafeRead();`,
});
