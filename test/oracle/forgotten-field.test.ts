import { expect, test } from "vitest";
import { runExample } from "../support/examples.js";

test("verify catches the field that real C code forgets, and passes the code that does not", () => {
  const reading = JSON.stringify({ channel: 3, volts: 1.5, errors: 0 });
  expect(runExample("forgotten-field").trim().split("\n")).toEqual([
    `careless: ${reading}`,
    expect.stringMatching(/^careless, verified: uninit-read at errors \(bytes 16\.\.20\)/),
    `careful, verified: ${reading}`,
  ]);
});
