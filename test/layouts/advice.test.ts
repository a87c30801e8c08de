import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { refusal } from "../support/refusal.js";

const Flags = m.struct({ flags: m.bitfields(m.u8, { syn: m.bool }) });

test.each([
  [() => m.variants(m.u8, { A: m.u8, B: m.u8 }, { tags: { A: 1 } }), "at B: expected a tag for every case"],
  [() => m.offsetOf(m.struct({ gap: m.reserved(m.u8) }), "gap"), "that field is reserved"],
  [() => m.offsetOf(m.struct({ items: m.flexible(m.u8) }), "items.0"), "with withLength"],
  [() => m.uninit(Flags).write("flags.syn", true), "write them all once first"],
])("%s says what to do", (mistake, advice) => expect(refusal(mistake).message).toContain(advice));
