import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect as print } from "node:util";
import { aligned, array, arrayVec, f32, struct, u8, u16, unit } from "maybe-uninit";
import { afterAll, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { messagesOf, tracked } from "../support/resources.js";

const folder = mkdtempSync(join(tmpdir(), "array-vec-"));
const file = join(folder, "short.txt");
writeFileSync(file, "hello");
afterAll(() => rmSync(folder, { recursive: true }));

function vecOf(values, capacity, element = u8) {
  const vec = arrayVec(element, capacity);
  vec.extend(values);
  return vec;
}
const text = (vec) => Buffer.from(vec.bytes()).toString();

test("it behaves as a list", () => {
  const vec = vecOf([1, 2, 3], 5);
  vec.insert(0, 9);
  vec.insert(4, 8);
  expect([[...vec], vec.length, vec.capacity]).toEqual([[9, 1, 2, 3, 8], 5, 5]);
  expect([vec.remove(1), vec.pop(), vec.get(1), [...vec]]).toEqual([1, 8, 2, [9, 2, 3]]);
  vec.truncate(7);
  expect(vec.length).toBe(3);
  vec.clear();
  expect([vec.pop(), vec.length]).toEqual([undefined, 0]);
});

test("console.log draws the written prefix and the spare room", () => {
  expect(print(vecOf([255], 2))).toMatch(/^1 of 2 elements.*\n +0 +ff +0\n +1 +\?\? +1$/);
});

test("a refused change leaves it as it was", () => {
  const vec = vecOf([1, 2], 3);
  for (const use of [
    () => vec.get(2),
    () => vec.get(0.5),
    () => vec.remove(-1),
    () => vec.insert(3, 1),
    () => vec.truncate(-1),
    () => vec.setLength(4),
  ])
    expect(kindOf(use)).toBe("out-of-bounds");
  for (const use of [() => vec.insert(0, 300), () => vec.extend(5), () => vec.readFrom(null)])
    expect(kindOf(use)).toBe("invalid-value");
  expect([...vec]).toEqual([1, 2]);
});

test("elements may have no bytes, or a gap behind them", () => {
  expect([...vecOf([undefined, undefined], 2, unit)]).toHaveLength(2);
  const vec = vecOf([[1, 2, 3]], 2, aligned(array(f32, 3), 16));
  vec.insert(0, [4, 5, 6]);
  expect([...new Float32Array(vec.bytes().buffer)]).toEqual([4, 5, 6, 0, 1, 2, 3, 0]);
});

test("the length rises only over slots that were written", () => {
  const vec = vecOf([{ a: 1, b: 1 }], 4, struct({ a: u8, b: u16 }));
  vec.spare().write(0, { a: 2, b: 2 }).write("1.a", 3);
  expect(refusal(() => vec.setLength(3))).toMatchObject({ kind: "uninit-read", path: "2.b" });
  vec.setLength(2);
  expect(vec.pop()).toEqual({ a: 2, b: 2 });
  expect([kindOf(() => vec.setLength(2)), vec.length]).toEqual(["uninit-read", 1]);
});

test("only what an iterator really gives counts, whatever length it claims", () => {
  const claiming = (length, values) => ({ length, size: length, [Symbol.iterator]: () => values.values() });
  expect(vecOf(claiming(3, [1]), 3).length).toBe(1);
  const vec = arrayVec(u8, 2);
  expect([kindOf(() => vec.extend(claiming(2, [1, 2, 3]))), [...vec]]).toEqual(["out-of-bounds", [1, 2]]);
});

test("it drops its elements and its written spare room once, even if hooks throw", () => {
  const { Resource, dropped } = tracked(["c", "d"]);
  {
    using vec = vecOf("abcd", 6, Resource);
    expect([messagesOf(() => vec.truncate(2)), vec.length]).toEqual([["drop c", "drop d"], 2]);
    vec.spare().write(1, "spare");
  }
  expect(dropped).toEqual(["c", "d", "a", "b", "spare"]);
});

test("a file shorter than the buffer gives only its own bytes", async () => {
  const vec = vecOf(Buffer.from(">"), 64);
  const descriptor = openSync(file);
  expect([
    vec.readFrom((room) => readSync(descriptor, room)),
    vec.readFrom((room) => readSync(descriptor, room)),
  ]).toEqual([5, 0]);
  closeSync(descriptor);
  const handle = await open(file);
  expect(await vec.readFromAsync(async (room) => (await handle.read(room)).bytesRead)).toBe(5);
  await handle.close();
  expect([text(vec), kindOf(() => vec.get(11)), kindOf(() => vec.setLength(12))]).toEqual([
    ">hellohello",
    "out-of-bounds",
    "uninit-read",
  ]);
});

test("a reader sees no old data, and cannot reach the vector later", () => {
  const vec = vecOf(Buffer.from("secret"), 8);
  let kept;
  vec.truncate(1);
  vec.readFrom((room) => ((kept = room.fill(65)), 1));
  kept.fill(66);
  vec.readFrom((room) => (expect([...new Uint8Array(room.buffer)]).toEqual([0, 0, 0, 0, 0, 0]), 0));
  expect(Buffer.from(vec.bytes().buffer).toString()).toBe("sA\0\0\0\0\0\0");
});

test.each([-1, 0.5, 4, NaN, "1", undefined, Promise.resolve(1)])(
  "the count %o is refused with the length unchanged",
  async (count) => {
    const vec = vecOf([1], 4);
    expect(kindOf(() => vec.readFrom(() => count))).toBe("out-of-bounds");
    if (!(count instanceof Promise))
      await expect(vec.readFromAsync(async () => count)).rejects.toMatchObject({ kind: "out-of-bounds" });
    vec.push(2);
    expect([...vec]).toEqual([1, 2]);
  },
);

test("a change during a pending read is refused", async () => {
  const vec = vecOf([1], 4);
  let finish;
  const pending = vec.readFromAsync((room) => new Promise((resolve) => (finish = () => resolve(room.fill(7).length))));
  const changes = {
    push: [1],
    pop: [],
    insert: [0, 1],
    remove: [0],
    extend: [[]],
    truncate: [0],
    clear: [],
    drop: [],
    spare: [],
    setLength: [1],
    readFrom: [() => 0],
  };
  for (const [name, args] of Object.entries(changes))
    expect(
      kindOf(() => vec[name](...args)),
      name,
    ).toBe("overlap");
  await expect(vec.readFromAsync(() => 0)).rejects.toMatchObject({ kind: "overlap" });
  expect([...vec]).toEqual([1]);
  finish();
  expect([await pending, [...vec]]).toEqual([3, [1, 7, 7, 7]]);
});

test("only a vector of u8 can be read into", () =>
  expect(kindOf(() => arrayVec(u16, 1).readFrom(() => 0))).toBe("invalid-layout"));
