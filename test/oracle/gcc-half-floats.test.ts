import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { array, decode, f16, init } from "maybe-uninit";
import { expect, test } from "vitest";
import { seeded } from "../support/random.js";
import { run, scratchDirectory, SEED } from "./compilers.js";

/** The bytes of each number in `input` after C has converted it from one type to the other. */
function askGcc(from: string, to: string, input: ArrayBufferView): ArrayBuffer {
  const program = `#include <stdio.h>
    int main(void) {
      ${from} given;
      while (fread(&given, sizeof given, 1, stdin)) fwrite(&(${to}){ given }, sizeof(${to}), 1, stdout);
    }`;
  const binary = join(scratchDirectory(), "convert");
  run("gcc", ["-x", "c", "-", "-o", binary], program);
  return Uint8Array.from(execFileSync(binary, { input, maxBuffer: 2 ** 24 })).buffer;
}

const PATTERNS = Uint16Array.from({ length: 2 ** 16 }, (_, bits) => bits);
const INFINITY_BITS = 0x7c00;

/** A number with the doubles just below and above it, which a detour through `float` would round wrongly. */
function withNeighbours(value: number): number[] {
  const [bits] = new BigUint64Array(Float64Array.of(value).buffer);
  return [...new Float64Array(BigUint64Array.of(bits - 1n, bits, bits + 1n).buffer)];
}

/** The first few inputs for which the two sides differ, telling 0 from -0. */
const disagreements = (inputs: ArrayLike<number>, ours: ArrayLike<number>, theirs: ArrayLike<number>) =>
  Array.from(inputs, (input, index) => ({ input, ours: ours[index], theirs: theirs[index] }))
    .filter((found) => found.theirs === undefined || !Object.is(found.ours, found.theirs))
    .slice(0, 5);

test("all 65,536 patterns read as gcc's _Float16 does, alone and in an array", () => {
  const theirs = new Float64Array(askGcc("_Float16", "double", PATTERNS));
  const alone = Array.from(PATTERNS, (bits) => decode(f16, PATTERNS, 2 * bits));
  expect(disagreements(PATTERNS, alone, theirs)).toEqual([]);
  expect(disagreements(PATTERNS, decode(array(f16, PATTERNS.length), PATTERNS), theirs)).toEqual([]);
});

test("every half float, every tie between two, and numbers beside those round as in gcc", () => {
  const halves = [...new Float64Array(askGcc("_Float16", "double", PATTERNS.subarray(0, INFINITY_BITS)))];
  // The last tie lies between the largest half float and the 65,536 that would follow it.
  const ties = halves.map((half, index) => (half + (halves[index + 1] ?? 2 ** 16)) / 2);
  const random = seeded(SEED);
  const others = random.list(10_000, 10_000, () => random.below(2 ** 30) * 2 ** random.between(-60, -10));
  const extremes = [Number.MIN_VALUE, Number.MAX_VALUE, Infinity];
  const sizes = [...halves, ...ties.flatMap(withNeighbours), ...others, ...extremes];
  const inputs = Float64Array.from([...sizes, ...sizes.map((size) => -size), NaN]);

  const theirs = new Uint16Array(askGcc("double", "_Float16", inputs));
  const bitsOf = (bytes: Uint8Array) => new Uint16Array(bytes.slice().buffer);
  const place = init(f16, 0);
  const alone = Array.from(inputs, (input) => bitsOf(place.write(input).bytes())[0]);
  expect(disagreements(inputs, alone, theirs)).toEqual([]);
  expect(disagreements(inputs, bitsOf(init(array(f16, inputs.length), inputs).bytes()), theirs)).toEqual([]);
});
