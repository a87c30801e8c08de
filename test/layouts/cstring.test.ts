import { array, cstring, fromBytes, init, inspect, memoryOver, struct, u8, uninit, zeroed } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

test("a short string is filled with NULs, over a longer one too", () => {
  const bytes = new Uint8Array(10).fill(0xee);
  memoryOver(bytes).uninit(cstring(10)).write("0123456789").write("abc");
  expect([...bytes]).toEqual([97, 98, 99, 0, 0, 0, 0, 0, 0, 0]);
});

test("a full field has no NUL, and its read stops at the field's end", () => {
  const Two = struct({ name: cstring(3), rest: cstring(3) });
  expect(fromBytes(Two, Buffer.from("abcde\0")).read()).toEqual({ name: "abc", rest: "de" });
});

test("what follows the NUL is not text", () => {
  expect(fromBytes(cstring(4), Uint8Array.of(97, 0, 0xff, 0xff)).read()).toBe("a");
});

test("an old NUL in an unwritten byte ends no string", () => {
  const memory = memoryOver(new Uint8Array(4));
  memory.ptr(u8).write(97);
  expect(refusal(() => memory.ptr(cstring(4)).read())).toMatchObject({ kind: "uninit-read", range: [1, 4] });
  memory.ptr(u8, 1).write(0);
  expect(memory.ptr(cstring(4)).read()).toBe("a");
});

test.each(["", "🦀", "€a", "\ufeffa", "\ufffd"])("%j comes back as it went in, in shared memory too", (text) => {
  expect(memoryOver(new SharedArrayBuffer(4)).uninit(cstring(4)).write(text).read()).toBe(text);
});

test.each([["abcde"], ["€€"], ["a\0b"], ["\ud800"], [7], [null], [["a"]]])(
  "%j is refused, and changes nothing",
  (value) => {
    const place = init(cstring(4), "old");
    expect(kindOf(() => place.write(value as never))).toBe("invalid-value");
    expect(place.read()).toBe("old");
  },
);

test("bytes that are not UTF-8 are invalid, as is a character cut off by the field's end", () => {
  const memory = memoryOver(Buffer.from("a€"));
  memory.unsafeLoad(array(u8, 4));
  expect(refusal(() => memory.ptr(cstring(3)).read()).message).toMatch(/^invalid-value.*UTF-8/);
  const place = uninit(cstring(1)).write("a");
  place.bytes()[0] = 0xff;
  expect(inspect(place)).toMatchObject([{ value: 0xff, invalid: true }]);
});

test("zero is the empty string, and unwritten is not", () => {
  expect(zeroed(cstring(4)).read()).toBe("");
  expect(kindOf(() => uninit(cstring(4)).unsafeRead())).toBe("uninit-read");
});

test.each([0, -1, 1.5, "4"])("%o is no size", (size) => {
  expect(kindOf(() => cstring(size as never))).toBe("invalid-layout");
});
