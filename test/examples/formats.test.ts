// The oracles compare the ELF and tar examples with readelf and GNU tar. These tests need only Node.
import { describe, expect, test } from "vitest";
import { readElf } from "../../examples/elf.js";
import { attributes, materialBytes, vertexBytes } from "../../examples/std140.js";
import { type Entry, readTar, writeTar } from "../../examples/tar.js";
import { buildPacket, parsePacket } from "../../examples/tcp-ip.js";
import { kindOf, refusal } from "../support/refusal.js";

const hex = (text: string) => Buffer.from(text.replace(/\s/g, ""), "hex");

describe("ELF", () => {
  /** A file with one segment of an unlisted type, and the sections "", ".größe" and ".names". */
  function elfFile(bits: 32 | 64, order: "LE" | "BE") {
    const ints =
      (size: number) =>
      (...values: number[]) =>
        values.map((value) => {
          const bytes = hex(value.toString(16).padStart(2 * size, "0"));
          return order === "LE" ? bytes.reverse() : bytes;
        });
    const [halves, words, addresses] = [ints(2), ints(4), ints(bits / 8)];
    const [headerSize, segmentSize, sectionSize] = bits === 32 ? [52, 32, 40] : [64, 56, 64];
    const names = Buffer.from("\0.größe\0.names\0");
    const sectionsAt = headerSize + segmentSize + names.length;
    const extent = addresses(0x10, 0x20, 0x30, 0x40, 0x50);
    const section = (name: number, type: number, offset: number, size: number) => [
      ...words(name, type),
      ...addresses(0, 0, offset, size),
      ...words(0, 0),
      ...addresses(1, 0),
    ];
    return Buffer.concat([
      hex(`7f454c46 0${bits / 32} 0${order === "LE" ? 1 : 2} 01 00 00 ffffffffffffff`),
      ...halves(2, 0),
      ...words(1),
      ...addresses(0, headerSize, sectionsAt),
      ...words(0),
      ...halves(headerSize, segmentSize, 1, sectionSize, 3, 2),
      ...words(0x6474e553),
      ...(bits === 32 ? [...extent, ...words(5)] : [...words(5), ...extent]),
      ...addresses(8),
      names,
      ...section(0, 0, 0, 0),
      ...section(1, 8, 0x60, 0x70),
      ...section(10, 3, headerSize + segmentSize, names.length),
    ]);
  }

  test.each([
    [32, "LE"],
    [32, "BE"],
    [64, "LE"],
    [64, "BE"],
  ] as const)("of %i bits, %s, is listed from a misaligned table", (bits, order) => {
    const { segments, sections } = readElf(elfFile(bits, order));
    expect(segments).toEqual([
      {
        type: 0x6474e553,
        access: { read: true, write: false, execute: true },
        offset: 0x10n,
        address: 0x20n,
        physicalAddress: 0x30n,
        fileSize: 0x40n,
        memorySize: 0x50n,
        align: 8n,
      },
    ]);
    expect(sections).toMatchObject([
      { name: "", type: "NULL" },
      { name: ".größe", type: "NOBITS", offset: 0x60n, size: 0x70n },
      { name: ".names", type: "STRTAB", size: 17n },
    ]);
  });

  test("that is cut anywhere, or is none, is refused", () => {
    const file = elfFile(64, "LE");
    for (let length = 0; length < file.length; length++)
      expect(kindOf(() => readElf(file.subarray(0, length)))).toBe("out-of-bounds");
    expect(refusal(() => readElf(Buffer.from("#!/bin/sh\necho hello\n")))).toMatchObject({
      kind: "invalid-value",
      path: "magic",
    });
  });
});

describe("tar", () => {
  const modified = new Date("2001-09-09T01:46:40Z");
  const file = (name: string, size = 3): Entry => ({
    name,
    kind: "File",
    mode: 0o644,
    modified,
    data: new Uint8Array(size).fill(7),
  });

  test("a header has the bytes that the format gives it", () => {
    const header = Buffer.alloc(512);
    for (const [at, text] of Object.entries({
      0: "é.txt",
      100: "0000644",
      108: "0000000",
      116: "0000000",
      124: "00000000003",
      136: "07346545000",
      148: "        0",
      257: "ustar  ",
    }))
      header.write(text, +at);
    const sum = header.reduce((total, byte) => total + byte, 0);
    header.write(`${sum.toString(8).padStart(7, "0")}\0`, 148);
    expect(writeTar([file("é.txt")])).toEqual(Buffer.concat([header, hex("070707")], 4 * 512));
  });

  test("names of any length and data of any size come back", () => {
    const names = ["a".repeat(100), "a".repeat(101), "議事録".repeat(60), `${"a".repeat(98)}🦀`, "short"];
    const entries = names.map((name, index) => file(name, [0, 1, 511, 512, 513][index]));
    expect(readTar(writeTar(entries))).toEqual(entries);
  });

  test("a name that is cut inside a character does not cost the other fields", () => {
    const archive = writeTar([file(`${"a".repeat(98)}é`)]);
    // Two bytes change places, which keeps the checksum: the name now ends in the first half of "é".
    archive.subarray(98, 100).reverse();
    expect(readTar(archive)).toEqual([file(`${"a".repeat(98)}\ufffd\ufffd`)]);
  });

  test("a damaged or short archive, and a number that does not fit, are refused", () => {
    const archive = writeTar([file("a", 600)]);
    const changed = (at: number, text: string) => Buffer.from(archive).fill(text, at, at + 1);
    expect(() => readTar(changed(0, "b"))).toThrow("the header at byte 0 has a wrong checksum");
    expect(refusal(() => readTar(changed(124, "9")))).toMatchObject({ kind: "invalid-value", path: "size" });
    expect(kindOf(() => readTar(archive.subarray(0, 1000)))).toBe("out-of-bounds");
    for (const mode of [-1, 0.5, 8 ** 7])
      expect(refusal(() => writeTar([{ ...file("a"), mode }]))).toMatchObject({ kind: "invalid-value", path: "mode" });
  });
});

describe("IPv4 and TCP", () => {
  const WITH_OPTIONS = hex(`46b90039 1c464000 40069bbe c0000201 c63364c8 94040000
    c00001bb fedcba98 00000001 7018faf0 dd0a0000 020405b4 01030307 68656c6c6f`);
  const BARE_SYN = hex(`45b90028 1c464000 400630d4 c0000201 c63364c8
    c00001bb fedcba98 00000001 5002faf0 4cc20000`);

  test("a packet with options in both headers is taken apart", () => {
    const { ip, tcp, payload } = parsePacket(Buffer.concat([WITH_OPTIONS, hex("ffff")]));
    expect(ip).toMatchObject({
      service: { class: 46, congestion: 1 },
      id: 0x1c46,
      fragment: { forbidden: true, more: false, offset: 0 },
      timeToLive: 64,
      source: "192.0.2.1",
      destination: "198.51.100.200",
      options: [Uint8Array.of(0x94, 4, 0, 0)],
    });
    expect(tcp).toMatchObject({ sourcePort: 49152, destinationPort: 443, sequence: 0xfedcba98, window: 64240 });
    expect(Object.keys(tcp.flags).filter((name) => tcp.flags[name])).toEqual(["ack", "psh"]);
    expect(Buffer.concat(tcp.options)).toEqual(hex("020405b4 01030307"));
    expect(Buffer.from(payload).toString()).toBe("hello");
  });

  test("it is rebuilt to the byte, and a changed one gets its own lengths and checksums", () => {
    const { ip, tcp, payload } = parsePacket(WITH_OPTIONS);
    expect(buildPacket({ ip, tcp, payload })).toEqual(WITH_OPTIONS);
    const flags = { ...tcp.flags, ack: false, psh: false, syn: true };
    expect(buildPacket({ ip: { ...ip, options: [] }, tcp: { ...tcp, flags, options: [] }, payload: hex("") })).toEqual(
      BARE_SYN,
    );
  });

  test("a short packet, another version and impossible header lengths are refused", () => {
    for (let length = 0; length < WITH_OPTIONS.length; length++)
      expect(kindOf(() => parsePacket(WITH_OPTIONS.subarray(0, length)))).toBe("out-of-bounds");
    const withByte = (at: number, byte: number) => () => parsePacket(Buffer.from(BARE_SYN).fill(byte, at, at + 1));
    expect(refusal(withByte(0, 0x65))).toMatchObject({ kind: "invalid-value", path: "optionWords" });
    expect(refusal(withByte(0, 0x44))).toMatchObject({ kind: "invalid-value", path: "optionWords" });
    expect(refusal(withByte(0, 0x4f))).toMatchObject({ kind: "out-of-bounds", path: "options" });
    expect(refusal(withByte(32, 0xf0))).toMatchObject({ kind: "out-of-bounds", path: "options.0" });
    expect(withByte(32, 0x40)).toThrow("expected a TCP header of at least 5 words, found 4");
    expect(withByte(9, 17)).toThrow("expected a whole TCP segment");
  });
});

describe("std140", () => {
  test("each column of the mat3 and each element of the array starts a row of 16 bytes", () => {
    const bytes = materialBytes(Float32Array.of(11, 12, 13, 21, 22, 23, 31, 32, 33));
    const [TRUE] = new Float32Array(Uint32Array.of(1).buffer);
    const rows = [
      [0.5, 0, 0, 0],
      [11, 12, 13, 0],
      [21, 22, 23, 0],
      [31, 32, 33, 0],
      [1, 0.75, 0.25, TRUE],
      [2, 0, 0, 0],
      [3, 0, 0, 0],
      [4, 5, 0, 0],
    ];
    expect([...new Float32Array(bytes.slice().buffer)]).toEqual(rows.flat());
    expect(refusal(() => materialBytes(new Float32Array(8)))).toMatchObject({
      kind: "invalid-value",
      path: "normalMatrix.2",
    });
  });

  test("vertices are half floats, where the attributes say", () => {
    const bytes = vertexBytes([
      { position: [1.5, -2, 65504], uv: [0, 1] },
      { position: Float32Array.of(0.1, 0.5, -0), uv: [1 / 3, 0.25] },
    ]);
    expect(Buffer.from(bytes)).toEqual(hex("003e 00c0 ff7b 0000 0000 003c   662e 0038 0080 0000 5535 0034"));
    expect(attributes).toEqual([
      { name: "position", components: 3, stride: 12, offset: 0 },
      { name: "uv", components: 2, stride: 12, offset: 8 },
    ]);
  });
});
