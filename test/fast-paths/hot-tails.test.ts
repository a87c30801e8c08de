// A tail's count is held to its length by the routines too.
import * as m from "maybe-uninit";
import { afterEach, expect, test, vi } from "vitest";
import { heat, outcome, takePath } from "../laws/observe.js";
import { countCompilations } from "../support/generated.js";
import { kindOf } from "../support/refusal.js";

afterEach(() => {
  vi.unstubAllGlobals();
  takePath("generated");
});

const doubled = m.convert(m.u8, { decode: (stored) => stored / 2, encode: (count) => count * 2 });
const COUNTS = [
  ["a byte", m.u8, "head", (count) => count],
  ["a big-endian bigint", m.bigEndian(m.u64), "head", BigInt],
  ["a bit-field", m.bitfields(m.u8, { kind: 4, count: 4 }), "head.count", (count) => ({ kind: 9, count })],
  ["a conversion", doubled, "head", (count) => count],
];

test.each(COUNTS)(
  "with %s as its count, a hot packet is read, decoded and refused as a cold one is",
  (name, ...rest) => {
    const [head, path, headOf] = rest;
    const Packet = m.struct({ head, [name]: m.flexible(m.u8, path) });
    const Sized = m.withLength(Packet, 2);
    const value = { head: headOf(2), [name]: [5, 6] };
    const wrong = m.init(m.struct({ head, items: m.array(m.u8, 2) }), { head: headOf(1), items: [5, 6] }).bytes();
    const observed = (fast) => {
      takePath(fast ? "generated" : "plain");
      const bytes = m.init(Sized, value).bytes();
      expect([m.decode(Packet, bytes), m.decode(Sized, bytes.slice().buffer)]).toEqual([value, value]);
      const refusals = [
        () => m.init(Sized, { ...value, head: headOf(1) }),
        () => m.init(Sized, value).write("head", headOf(3)),
        () => m.decode(Sized, wrong),
        () => m.memoryOver(wrong).unsafeLoad(Sized),
      ];
      for (const refusal of refusals) expect(kindOf(refusal)).toBe("invalid-value");
      return refusals.map(outcome);
    };
    heat(Sized);
    const sources = countCompilations();
    expect(observed(true)).toEqual(observed(false));
    expect(sources.some((source) => source.includes(`${JSON.stringify(name)}: [`))).toBe(true);
  },
);
