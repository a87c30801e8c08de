import { expect } from "vitest";
import type { AbiName } from "../shapes.js";
import type { Verdict } from "./random-signatures-trial.js";

export const CASES = 500;

const NATIVELY = ["a struct of no bytes", "a struct that is aligned to more than 8"];
const BY_MEMBERS = [
  ...NATIVELY,
  "a small struct with an f16, a 128-bit integer or an aligned blob",
  "a small struct with an array of no elements, on which compilers disagree,",
];

/** All that a host may refuse. The manual lists the same. */
const REFUSED = {
  wasm32: ["a struct of no bytes", "a struct of one f16, 128-bit integer or aligned blob"],
  x86_64: [
    ...BY_MEMBERS,
    "a small packed struct with a misaligned field",
    "a float beside a reserved field, which C may have as a member or as a gap,",
  ],
  aarch64: [
    ...BY_MEMBERS,
    "floats beside a reserved field",
    "on 64-bit ARM, koffi gives a callback only what fits in 8 registers for integers and pointers, and 8 for floats",
  ],
  win64: NATIVELY,
  i686: ["a struct of no bytes", "on ia32, a struct"],
};

/** Nothing is wrong, and few are refused, each for a known reason. */
export function expectAgreement({ right, wrong, refused }: Verdict, abi: AbiName) {
  expect(wrong.join("\n\n")).toBe("");
  expect(REFUSED[abi]).toEqual(expect.arrayContaining([...new Set(refused)]));
  expect(right + refused.length).toBe(CASES);
  expect(refused.length).toBeLessThan(CASES / 4);
}
