// Lists the segments and sections of an ELF file, of 32 or 64 bits and either byte order.
// It leaves out the extended numbering of files with 65,280 sections or more.
//
//   npx tsx examples/elf.ts /bin/sh
import { readFileSync } from "node:fs";
import {
  bigEndian,
  bitfields,
  blob,
  bool,
  convert,
  cstring,
  decode,
  enumOf,
  type Layout,
  refine,
  reserved,
  struct,
  u8,
  u16,
  u32,
  u64,
} from "maybe-uninit";

const Identity = struct(
  {
    magic: refine(cstring(4, { encoding: "latin1" }), (text) => text === "\x7fELF", "the signature of an ELF file"),
    width: enumOf(u8, { Elf32: 1, Elf64: 2 }),
    order: enumOf(u8, { Little: 1, Big: 2 }),
    version: u8,
    system: u8,
    systemVersion: u8,
    padding: reserved(blob(7)),
  },
  { size: 16 },
);

// Every system adds types of its own. Being open, these read one that is not listed as its number.
const SegmentType = enumOf(u32, { NULL: 0, LOAD: 1, DYNAMIC: 2, INTERP: 3, NOTE: 4, PHDR: 6, TLS: 7 }, { open: true });
const SectionType = enumOf(
  u32,
  { NULL: 0, PROGBITS: 1, SYMTAB: 2, STRTAB: 3, RELA: 4, DYNAMIC: 6, NOTE: 7, NOBITS: 8, REL: 9, DYNSYM: 11 },
  { open: true },
);
const Access = bitfields(u32, { execute: bool, write: bool, read: bool });

/** The records of a file whose addresses, offsets and sizes are each a `word`. */
function recordsOf<Word extends Layout<bigint>>(word: Word) {
  const Header = struct({
    identity: Identity,
    type: u16,
    machine: u16,
    version: u32,
    entry: word,
    segmentsAt: word,
    sectionsAt: word,
    flags: u32,
    headerSize: u16,
    segments: struct({ stride: u16, count: u16 }),
    sections: struct({ stride: u16, count: u16 }),
    namesIndex: u16,
  });
  const Section = struct({
    nameAt: u32,
    type: SectionType,
    flags: word,
    address: word,
    offset: word,
    size: word,
    link: u32,
    info: u32,
    align: word,
    entrySize: word,
  });
  const extent = { offset: word, address: word, physicalAddress: word, fileSize: word, memorySize: word };
  return { Header, Section, extent };
}

// As a bigint, so that both widths read as the same values.
const word32 = convert(u32, { decode: BigInt, encode: Number });
const [narrow, wide] = [recordsOf(word32), recordsOf(u64)];

const RECORDS = {
  Elf32: {
    ...narrow,
    Segment: struct({ type: SegmentType, ...narrow.extent, access: Access, align: word32 }, { size: 32 }),
  },
  Elf64: { ...wide, Segment: struct({ type: SegmentType, access: Access, ...wide.extent, align: u64 }, { size: 56 }) },
};

export function readElf(file: Uint8Array) {
  const { width, order } = decode(Identity, file);
  const { Header, Segment, Section } = RECORDS[width];

  const read = <T extends Layout>(layout: T, at: bigint) =>
    decode(order === "Big" ? bigEndian(layout) : layout, file, at);
  const readTable = <T extends Layout>(layout: T, at: bigint, { stride, count }: { stride: number; count: number }) =>
    Array.from({ length: count }, (_, index) => read(layout, at + BigInt(index * stride)));

  const header = read(Header, 0n);
  const segments = readTable(Segment, header.segmentsAt, header.segments);
  const sections = readTable(Section, header.sectionsAt, header.sections);

  // A name ends at its NUL, and at the latest where the table of names does. Index 0 says that there is no table.
  const names = header.namesIndex === 0 ? undefined : sections[header.namesIndex];
  const nameAt = (at: bigint) => (names ? read(cstring(names.size - at, { lossy: true }), names.offset + at) : "");

  return { segments, sections: sections.map((section) => ({ name: nameAt(BigInt(section.nameAt)), ...section })) };
}

if (process.argv[1] === import.meta.filename) {
  const { segments, sections } = readElf(readFileSync(process.argv[2] ?? process.execPath));
  console.table(segments, ["type", "offset", "address", "fileSize", "memorySize"]);
  console.table(sections, ["name", "type", "offset", "address", "size"]);
}
