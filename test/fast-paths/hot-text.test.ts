// A routine stores ASCII by its character codes, and other text by its encoding.
import * as m from "maybe-uninit";
import { afterEach, expect, test, vi } from "vitest";
import { heat, outcome, placeOver, stateOf, takePath } from "../laws/observe.js";
import { countCompilations } from "../support/generated.js";

afterEach(() => {
  vi.unstubAllGlobals();
  takePath("generated");
});

const LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGH";

/** Of each length, longest first so that a leftover shows, with an odd character at either end or in the middle. */
const textsUpTo = (most) =>
  Array.from({ length: most + 1 }, (_, index) => LETTERS.slice(0, most - index)).flatMap((text) => [
    text,
    ...[..."\0\x7f\x80é€\ud800"].flatMap((odd) =>
      [0, text.length >> 1, text.length].map((at) => text.slice(0, at) + odd + text.slice(at)),
    ),
  ]);

test.each([1, 4, 7, 33])("a hot cstring(%i) stores and refuses what a cold one does", (size) => {
  const sources = countCompilations();
  for (const encoding of ["utf-8", "latin1", "utf-16"]) {
    const text = m.cstring(size, { encoding });
    const layout = m.struct({ before: m.u8, text, after: m.u8, optional: m.option(text) }, { packed: true });
    heat(layout);
    const observed = (fast) => {
      takePath(fast ? "generated" : "plain");
      const { place } = placeOver(layout, 0xaa);
      return textsUpTo(size + 1).map((text, index) => [
        outcome(() => void place.write({ before: 1, text, after: 2, optional: index % 2 ? text : null })),
        stateOf(place),
      ]);
    };
    expect(observed(true)).toEqual(observed(false));
  }
  expect(sources.length).toBeGreaterThan(0);
});
