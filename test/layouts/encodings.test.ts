import fc from "fast-check";
import * as m from "maybe-uninit";
import { afterEach, expect, test, vi } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { fromHex, hexOf } from "./hex.js";

afterEach(() => vi.unstubAllGlobals());

test.each([
  ["utf-16", 6, "41 00 00 01 3d d8 00 de 00 00 00 00", "AĀ😀", 2],
  ["latin1", 6, "63 61 66 e9 00 00", "café", 1],
  ["latin1", 2, "80 9f", "\x80\x9f", 1],
  ["utf-32", 2, "00 f6 01 00 00 00 00 00", "😀", 4],
  ["utf-8", 4, "f0 9f 98 80", "😀", 1],
] as const)("%s in %i units: %s", (encoding, length, bytes, text, align) => {
  const Text = m.cstring(length, { encoding });
  expect([m.decode(Text, fromHex(bytes)), hexOf(m.init(Text, text)), m.alignOf(Text)]).toEqual([text, bytes, align]);
});

test("big-endian text reverses each unit", () => {
  const Text = m.bigEndian(m.cstring(3, { encoding: "utf-16" }));
  expect(hexOf(m.init(Text, "😀"))).toBe("d8 3d de 00 00 00");
  expect(m.decode(Text, fromHex("0041 0100 0000"))).toBe("AĀ");
});

test.each([
  ["utf-8", "61 e6 97 00", "a\ufffd"],
  ["utf-16", "3d d8 41 00", "\ufffdA"],
  ["utf-16", "41 00 3d d8", "A\ufffd"],
  ["utf-32", "00 d8 00 00", "\ufffd"],
  ["utf-32", "00 00 11 00", "\ufffd"],
] as const)("%s: %s is invalid, unless lossy", (encoding, bytes, text) => {
  const length = 4 / m.alignOf(m.cstring(1, { encoding }));
  expect(kindOf(() => m.fromBytes(m.cstring(length, { encoding }), fromHex(bytes)))).toBe("invalid-value");
  expect(m.fromBytes(m.cstring(length, { encoding, lossy: true }), fromHex(bytes)).read()).toBe(text);
});

test("a name that was cut inside a character leaves the other fields readable", () => {
  const header = Buffer.concat([Buffer.from("語".repeat(34)).subarray(0, 100), Buffer.from("0000644\0")]);
  const Header = m.struct({ name: m.cstring(100, { lossy: true }), mode: m.cstring(8) });
  expect(m.decode(Header, header)).toEqual({ name: `${"語".repeat(33)}\ufffd`, mode: "0000644" });
});

test.each([
  ["latin1", "Ā", /outside Latin-1/],
  ["utf-16", "a😀", /at most 2 units of UTF-16, not 3/],
  ["utf-16", "\ud83d", /lone surrogate/],
  ["utf-32", "\0", /no NUL/],
] as const)("%s refuses %j, lossy or not", (encoding, text, message) => {
  const place = m.init(m.cstring(2, { encoding, lossy: true }), "ok");
  expect(refusal(() => place.write(text)).message).toMatch(message);
  expect(place.read()).toBe("ok");
});

test("long text is held to the same rules, in shared memory too", () => {
  const text = `\ufeff${"é".repeat(100)}`;
  const bytes = new Uint8Array(new SharedArrayBuffer(300));
  expect(m.memoryOver(bytes).uninit(m.cstring(300)).write(text).read()).toBe(text);
  bytes[202] = 0;
  expect(kindOf(() => m.decode(m.cstring(300), bytes))).toBe("invalid-value");
  expect(m.decode(m.cstring(300, { lossy: true }), bytes)).toBe(`${text.slice(0, -1)}\ufffd`);
});

test("half of a written NUL ends no wide text", () => {
  const memory = m.memoryOver(new Uint8Array(4));
  const text = memory.ptr(m.cstring(2, { encoding: "utf-16" }));
  memory.ptr(m.u8).write(0);
  expect(kindOf(() => text.read())).toBe("uninit-read");
  memory.ptr(m.u8, 1).write(0);
  expect(text.read()).toBe("");
});

test("UTF-8 reads as TextDecoder does, whatever the bytes", () => {
  const edges = [1, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const reference = new TextDecoder("utf-8", { ignoreBOM: true });
  const property = fc.property(fc.array(fc.constantFrom(...edges), { minLength: 1 }), (list) => {
    const bytes = Uint8Array.from(list);
    expect(m.decode(m.cstring(list.length, { lossy: true }), bytes)).toBe(reference.decode(bytes));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([
  ["utf-8", "utf8"],
  ["utf-16", "utf16le"],
] as const)("%s writes as Buffer does, across every plane", (encoding, name) => {
  let text = "";
  for (let code = 1; code <= 0x10ffff; code += code < 0x900 ? 1 : 61)
    if (code < 0xd800 || code > 0xdfff) text += String.fromCodePoint(code);
  const bytes = Buffer.from(text, name);
  const place = m.init(m.cstring(name === "utf8" ? bytes.length : text.length, { encoding }), text);
  expect([bytes.equals(place.bytes()), place.read() === text]).toEqual([true, true]);
});

test("text needs no TextEncoder and no TextDecoder", () => {
  vi.stubGlobal("TextEncoder", undefined).stubGlobal("TextDecoder", undefined);
  for (const text of ["größe", "größe😀".repeat(2000)]) expect(m.init(m.cstring(30_000), text).read()).toBe(text);
});

test.each([m.cstring(), m.cstring({ encoding: "utf-16" })])("text with no length is no place and no part", (Text) => {
  for (const use of [m.uninit, m.sizeOf, m.option, (text) => m.struct({ text }), (text) => m.array(text, 1)])
    expect(refusal(() => use(Text as never)).message).toMatch(/^invalid-layout.*only behind a pointer/);
});
