// Writes tar archives in GNU's format, and reads those and POSIX ustar ones.
import {
  blob,
  convert,
  cstring,
  decode,
  enumOf,
  offsetOf,
  refine,
  reserved,
  sizeOf,
  struct,
  u8,
  uninit,
  type Value,
} from "maybe-uninit";

/** A number as `width - 1` octal digits and a NUL. Other writers pad with spaces. */
function octal(width: number) {
  const pattern = new RegExp(`^ *[0-7]{1,${width - 1}} *$`);
  const Digits = refine(cstring(width), (text) => pattern.test(text), `up to ${width - 1} octal digits`);
  return convert(Digits, {
    decode: (text) => parseInt(text, 8),
    encode: (value) => value.toString(8).padStart(width - 1, "0"),
  });
}

/** GNU tar cuts a long name at its 100th byte, even inside a character. That must not cost the whole header. */
const text = (size: number) => cstring(size, { lossy: true });
const code = (letter: string) => letter.charCodeAt(0);

const Name = text(100);
const Checksum = octal(8);
const Kind = enumOf(u8, { File: code("0"), Directory: code("5"), LongName: code("L") }, { open: true });

const Header = struct(
  {
    name: Name,
    mode: octal(8),
    user: octal(8),
    group: octal(8),
    size: octal(12),
    modified: convert(octal(12), {
      decode: (seconds) => new Date(seconds * 1000),
      encode: (date) => Math.floor(date.getTime() / 1000),
    }),
    checksum: Checksum,
    kind: Kind,
    linkName: Name,
    format: cstring(8),
    userName: text(32),
    groupName: text(32),
    device: reserved(blob(16)),
    directory: text(155),
    padding: reserved(blob(12)),
  },
  { size: 512 },
);

const BLOCK = sizeOf(Header);
const FORMATS = { gnu: "ustar  ", posix: "ustar" };

export interface Entry extends Pick<Value<typeof Header>, "name" | "kind" | "mode" | "modified"> {
  data: Uint8Array;
}

const wholeBlocks = (size: number) => Math.ceil(size / BLOCK) * BLOCK;

/** The sum of a header's bytes, with spaces in the place of the checksum itself. */
function checksumOf(block: Uint8Array): number {
  const start = offsetOf(Header, "checksum");
  const counted = Uint8Array.from(block).fill(code(" "), start, start + sizeOf(Checksum));
  return counted.reduce((sum, byte) => sum + byte, 0);
}

function blocksOf({ name, kind, mode, modified, data }: Entry): Uint8Array[] {
  // Leave out a field, and `bytes()` does not compile.
  const header = uninit(Header)
    .assign({ name, kind, mode, modified, size: data.length })
    .assign({ user: 0, group: 0, userName: "", groupName: "", linkName: "", directory: "" })
    .assign({ format: FORMATS.gnu, checksum: 0 });
  header.write("checksum", checksumOf(header.bytes()));
  return [header.bytes(), data, new Uint8Array(wholeBlocks(data.length) - data.length)];
}

/** A name that does not fit goes ahead as an entry of its own, and the header keeps the characters that do. */
function withLongName(entry: Entry): Entry[] {
  const { read } = new TextEncoder().encodeInto(entry.name, new Uint8Array(sizeOf(Name)));
  if (read === entry.name.length) return [entry];
  return [
    { ...entry, name: "././@LongLink", kind: "LongName", data: Buffer.from(`${entry.name}\0`) },
    { ...entry, name: entry.name.slice(0, read) },
  ];
}

export const writeTar = (entries: Entry[]) =>
  Buffer.concat([...entries.flatMap(withLongName).flatMap(blocksOf), new Uint8Array(2 * BLOCK)]);

/** An entry of a kind that is not listed, such as a link or a pax header, comes with its kind as a number. */
export function readTar(archive: Uint8Array): Entry[] {
  const entries: Entry[] = [];
  let longName: string | undefined;
  for (let at = 0; ;) {
    const block = decode(blob(BLOCK), archive, at);
    if (block.every((byte) => byte === 0)) return entries;
    const { name, kind, mode, modified, size, checksum, format, directory } = decode(Header, block);
    if (checksum !== checksumOf(block)) throw new Error(`the header at byte ${at} has a wrong checksum`);
    const data = decode(blob(size), archive, at + BLOCK);
    at += BLOCK + wholeBlocks(size);

    if (kind === "LongName") longName = decode(text(size), data);
    else {
      const ownName = format === FORMATS.posix && directory ? `${directory}/${name}` : name;
      entries.push({ name: longName ?? ownName, kind, mode, modified, data });
      longName = undefined;
    }
  }
}
