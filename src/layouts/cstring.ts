import type { Layout } from "../../types/layouts/layout.js";
import type { CString, TextOptions, UnsizedCString } from "../../types/layouts/text.js";
import { layoutOptions, lengthFrom, switchOption } from "../codec/arguments.js";
import { keptByLength } from "../codec/by-length.js";
import type { Code, FastPart } from "../codec/code.js";
import type { Codec, TextRules } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { codecOf, toLayout } from "../codec/layout-value.js";
import { invalidLayout, invalidSlot, invalidValue, requireWritten } from "../codec/refusals.js";
import {
  asciiAt,
  asciiWord,
  decodeByHost,
  decodeText,
  encodeByHost,
  encodeText,
  type Encoding,
  ENCODINGS,
  isAscii,
  isWellFormed,
  putAscii,
} from "../codec/text.js";
import { Fault } from "../memory/fault.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import type { Store } from "../memory/store.js";
import { u8, u16, u32 } from "./numbers.js";

/** The longest string that V8 makes. */
export const MAX_UNITS = 2 ** 29 - 24;
/** From this many bytes on, the host's own routines repay their cost to call. */
const LONG_TEXT = 64;
/** The same for encoding. */
export const LONGER_TEXT = 256;
/** A routine has a statement for each word of a text, up to this many. */
const MAX_WORDS = 8;

interface TextFormat {
  readonly encoding: Encoding;
  readonly lossy: boolean;
  /** The integer that holds one code unit, which decides the byte order. */
  readonly unit: Codec;
}

function formatFrom(options: unknown): TextFormat {
  const { encoding: name = "utf-8", lossy } = layoutOptions(options, ["encoding", "lossy"]);
  if (typeof name !== "string" || !Object.hasOwn(ENCODINGS, name))
    throw invalidLayout(`one of ${Object.keys(ENCODINGS).join(", ")}`, name, "encoding");
  const encoding = ENCODINGS[name]!;
  return { encoding, lossy: switchOption(lossy, "lossy"), unit: codecOf({ 1: u8, 2: u16, 4: u32 }[encoding.unitSize]) };
}

function nameOf({ encoding, unit }: TextFormat, length?: number): string {
  const name = `cstring(${[length, encoding !== ENCODINGS["utf-8"] && encoding.label].filter(Boolean).join(", ")})`;
  return unit.bigEndian ? `bigEndian(${name})` : name;
}

/** The rules for the options that `cstring` takes. */
export const textRulesFor = (options: unknown): TextRules => rulesOf(formatFrom(options));

function notStorable({ label, max }: Encoding, value: unknown, offset: number, size: number): Fault {
  const lacking = max > 0xffff ? "lone surrogate" : `character outside ${label}`;
  return invalidValue(`a string with no NUL and no ${lacking}`, value, offset, size);
}

const encodedIfLong = ({ encoding }: TextFormat, text: string): Uint8Array | undefined =>
  takingShortcuts && text.length >= LONGER_TEXT && encoding === ENCODINGS["utf-8"] ? encodeByHost(text) : undefined;

function copyLong(format: TextFormat, store: Store, offset: number, size: number, text: string): boolean {
  const encoded = encodedIfLong(format, text);
  if (!encoded || encoded.length > size) return false;
  const at = store.base + offset;
  store.provenance?.forget(offset, offset + size);
  store.bytes.set(encoded, at);
  store.bytes.fill(0, at + encoded.length, at + size);
  store.mark(offset, offset + size);
  return true;
}

function putText(format: TextFormat, text: string, view: DataView, at: number, room: number): number | undefined {
  const { encoding, unit } = format;
  const encoded = encodedIfLong(format, text);
  if (encoded) {
    if (encoded.length <= room) bytesAt(view, at, encoded.length).set(encoded);
    return encoded.length;
  }
  if (takingShortcuts && encoding.unitSize === 1 && isAscii(text)) {
    if (text.length <= room) putAscii(text, view, at);
    return text.length;
  }
  const { set } = unit.scalar!;
  return encodeText(encoding, text, (code, index) => {
    if (index < room) set(view, at + index * encoding.unitSize, code as never, true);
  });
}

const unitReader =
  ({ unit }: TextFormat, view: DataView, at: number) =>
  (index: number): number =>
    unit.scalar!.get(view, at + index * unit.size, true) as number;

const bytesAt = (view: DataView, at: number, length: number): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset + at, length);

/** How many of `length` units come before the first NUL. */
function countUnits(format: TextFormat, view: DataView, at: number, length: number): number {
  if (format.unit.size === 1 && length >= LONG_TEXT && takingShortcuts) {
    const nul = bytesAt(view, at, length).indexOf(0);
    return nul < 0 ? length : nul;
  }
  const unitAt = unitReader(format, view, at);
  let count = 0;
  while (count < length && unitAt(count) !== 0) count++;
  return count;
}

/** The text in `length` units that are all written, unless it is malformed. */
const textAt = (format: TextFormat, view: DataView, at: number, length: number): string | undefined =>
  decodeUnits(format, view, at, countUnits(format, view, at, length));

function decodeUnits(format: TextFormat, view: DataView, at: number, count: number): string | undefined {
  const { encoding, lossy } = format;
  const byHost = takingShortcuts && count >= LONG_TEXT && encoding === ENCODINGS["utf-8"];
  return (
    (byHost ? decodeByHost(bytesAt(view, at, count)) : undefined) ??
    decodeText(encoding, unitReader(format, view, at), count, lossy)
  );
}

/**
 * Stores short ASCII a word at a time, or else zeros, and names the result that says which. Fetching a
 * character is what costs, and this fetches each once.
 */
function writeWords(code: Code, value: string, offset: number, count: number): string {
  const short = code.now(`${value}.length <= ${4 * count}`);
  const words = Array.from({ length: count }, (_, index) =>
    code.now(`${short} && ${value}.length > ${4 * index} ? ${code.constant(asciiWord)}(${value}, ${4 * index}) : 0`),
  );
  const done = code.now(`${short} && (${[0, ...words].join(" | ")}) >= 0`);
  words.forEach((word, index) => code.store("Int32", offset + 4 * index, `${done} ? ${word} : 0`, true));
  return done;
}

function fastPart(format: TextFormat, length: number): FastPart {
  const { unitSize } = format.encoding;
  return {
    write(code, value, offset) {
      code.require(`typeof ${value} === "string" && ${value}.length <= ${2 * length}`);
      code.cover(offset, length * unitSize);
      const done = unitSize === 1 && writeWords(code, value, offset, Math.min(length >> 2, MAX_WORDS));
      const put = `${code.constant(putText)}(${code.constant(format)}, ${value}`;
      code.when(`!${done}`, () => {
        // With no room, that only counts.
        code.require(`${put}, undefined, 0, 0) <= ${length}`);
        code.later(`${put}, view, at + ${offset}, ${length})`);
      });
    },
    read(code, offset) {
      const ascii = unitSize === 1 ? `${code.constant(asciiAt)}(bytes, at + ${offset}, ${length}) ?? ` : "";
      const text = code.now(
        `${ascii}${code.constant(textAt)}(${code.constant(format)}, view, at + ${offset}, ${length})`,
      );
      code.require(`${text} !== undefined`);
      code.cover(offset, length * unitSize);
      return text;
    },
  };
}

function rulesOf(format: TextFormat): TextRules {
  return {
    format: nameOf(format),
    unitSize: format.encoding.unitSize,
    sized: keptByLength((length) => sizedCodec(format, length)),
    put: (text, view, at, room) => putText(format, text, view, at, room),
    get: (view, at, count) => decodeUnits(format, view, at, count),
    copyLong: (store, offset, size, text) => copyLong(format, store, offset, size, text),
  };
}

function sizedCodec(format: TextFormat, length: number): Codec {
  const { encoding, lossy, unit } = format;
  const { label, unitSize } = encoding;
  const text = rulesOf(format);
  const size = length * unitSize;
  const name = nameOf(format, length);
  return defineCodec({
    kind: "text",
    name,
    meaning: () => [["", name]],
    size,
    align: unitSize,
    heapWords: 3 + Math.floor(size / 8),
    fast: fastPart(format, length),
    text,
    remake: (change) => sizedCodec({ ...format, unit: change(unit) }, length),
    encode({ store }, offset, value) {
      const { view, bytes } = store;
      const at = store.base + offset;
      const count = typeof value === "string" ? text.put(value, view, at, length) : undefined;
      if (count === undefined) throw notStorable(encoding, value, offset, size);
      if (count > length) {
        const wanted = `at most ${length} ${unitSize > 1 ? "units" : "bytes"} of ${label}, not ${count}`;
        throw invalidValue(wanted, value, offset, size);
      }
      bytes.fill(0, at + count * unitSize, at + size);
      store.mark(offset, offset + size);
    },
    decode(store, offset, { builds }) {
      const { view } = store;
      const at = store.base + offset;
      const end = offset + size;
      // As in C, the units after the NUL are not read, so they need not be written.
      const written = Math.floor((store.find(offset, end, false) - offset) / unitSize);
      const count = countUnits(format, view, at, written);
      if (count === written) requireWritten(store, offset, end, name);
      if (!builds && (lossy || isWellFormed(encoding, unitReader(format, view, at), count))) return undefined;
      if (count > MAX_UNITS) throw new Fault("limit", "too much text for one string; read it as bytes", offset, end);
      const value = textAt(format, view, at, count);
      if (value !== undefined) return value;
      const detail = `expected ${label} text, found other bytes; pass { lossy: true } or another encoding, or use blob`;
      throw invalidSlot(detail, offset, size);
    },
  });
}

function unsizedCodec(format: TextFormat): Codec {
  return defineCodec({
    ...sizedCodec(format, 0),
    name: nameOf(format),
    remake: (change) => unsizedCodec({ ...format, unit: change(format.unit) }),
    restriction: {
      advice: "cstring() has no length, and stands only behind a pointer; give it one, as in cstring(16)",
    },
  });
}

/**
 * Text of any length that ends at a NUL, as behind C's `char *`. Use it as the target of a pointer or of a `ref`.
 *
 * @throws A `MemoryError`: `invalid-layout` for an unknown option or encoding.
 * @example
 * using heap = arena();
 * heap.init(wasm32.pointer(cstring()), heap.string("Ada")).read().unsafeLoad().read(); // => 'Ada'
 */
export function cstring(options?: TextOptions): UnsizedCString;
/**
 * C's `char[length]` as text, or an array of wider code units. The length counts code units of the encoding.
 *
 * @throws A `MemoryError`: `invalid-layout` for a length below 1, or an unknown option or encoding.
 * @example
 * sizeOf(cstring(4, { encoding: "utf-16" })); // => 8
 */
export function cstring(length: number | bigint, options: TextOptions | undefined): CString;
// Last, since it is the one that `sizes.map(cstring)` goes by.
/**
 * C's `char[length]` as UTF-8 text. A write fills the rest with NULs. A read ends at the first NUL, or at the field's
 * end.
 *
 * @throws A `MemoryError`: `invalid-layout` for a length below 1.
 * @example
 * init(cstring(4), "hi").bytes(); // => Uint8Array(4) [ 104, 105, 0, 0 ]
 */
export function cstring(length: number | bigint): CString;
export function cstring(first?: unknown, options?: unknown): Layout {
  if (options === undefined && (first === undefined || (typeof first === "object" && first)))
    return toLayout(unsizedCodec(formatFrom(first)));
  const length = lengthFrom(first);
  if (length === 0) throw invalidLayout("a size of at least 1", length);
  return toLayout(sizedCodec(formatFrom(options), length));
}
