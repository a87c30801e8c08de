import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readElf } from "../../examples/elf.js";
import { run, scratchDirectory } from "./compilers.js";

const PROGRAM = `__thread int counter = 1; int zeroes[100];
  __attribute__((section(".a_section_with_a_rather_long_name"))) int named = 2;
  int next(void) { return counter++ + named; }`;

/** The types that the example names. readelf knows more, which the example gives as numbers. */
const NAMED = /^(NULL|LOAD|DYNAMIC|INTERP|NOTE|PHDR|TLS|PROGBITS|SYMTAB|STRTAB|RELA|NOBITS|REL|DYNSYM)$/;
const theirType = (name: string) => (NAMED.test(name) ? name : expect.any(Number));
const numbers = (...digits: string[]) => digits.map((text) => BigInt(`0x${text.replace("0x", "")}`));

function askReadelf(path: string) {
  const listing = run("readelf", ["--wide", "--segments", "--sections", path]);
  const segmentRows = listing.matchAll(/^ {2}(\S+) +((?:0x\w+ ){5})([R ][W ][E ]) (\w+)$/gm);
  const sectionRows = listing.matchAll(
    /^ {2}\[ *\d+\] (\S*) +(\S+) +(\w{8,16}) (\w+) (\w+) (\w+) [ A-Za-z]+? +(\d+) +(\d+) +(\d+)$/gm,
  );
  return {
    segments: Array.from(segmentRows, ([, type, extent, flags, alignment]) => {
      const [offset, address, physicalAddress, fileSize, memorySize, align] = numbers(
        ...extent.trim().split(" "),
        alignment,
      );
      const access = { read: flags.includes("R"), write: flags.includes("W"), execute: flags.includes("E") };
      return { type: theirType(type), offset, address, physicalAddress, fileSize, memorySize, access, align };
    }),
    sections: Array.from(sectionRows, ([, name, type, ...columns]) => {
      const [address, offset, size, entrySize] = numbers(...columns.slice(0, 4));
      const [link, info, align] = columns.slice(4);
      return {
        name,
        type: theirType(type),
        address,
        offset,
        size,
        entrySize,
        link: +link,
        info: +info,
        align: BigInt(align),
      };
    }),
  };
}

test.each([
  ["gcc", "-m64 -shared -nostdlib -fPIC"],
  ["gcc", "-m32 -shared -nostdlib -fPIC"],
  ["clang", "--target=aarch64_be-linux-gnu -c"],
  ["clang", "--target=powerpc-linux-gnu -c"],
])("the ELF example lists what readelf does for the output of %s %s", (compiler, flags) => {
  const path = join(scratchDirectory(), "output");
  run(compiler, [...flags.split(" "), "-x", "c", "-", "-o", path], PROGRAM);
  const ours = readElf(readFileSync(path));
  expect(ours).toMatchObject(askReadelf(path));
  expect(ours.sections.map(({ name }) => name)).toContain(".a_section_with_a_rather_long_name");
});

test("and for Node itself, which has segments of types that the example does not name", () => {
  const ours = readElf(readFileSync(process.execPath));
  expect(ours).toMatchObject(askReadelf(process.execPath));
  const GNU_STACK = 0x6474e551;
  expect(ours.segments.map(({ type }) => type)).toEqual(expect.arrayContaining(["LOAD", GNU_STACK]));
});
