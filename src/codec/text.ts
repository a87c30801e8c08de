// Between strings and code units. TextEncoder and TextDecoder are only shortcuts: some hosts
// lack them, and none knows true Latin-1 or UTF-32.

/** Stands for units that spell no character. */
const MALFORMED = -1;
const REPLACEMENT = 0xfffd;
/** Few enough to pass as arguments. */
const CHUNK = 4096;

type Emit = (value: number) => void;
type UnitAt = (index: number) => number;

export interface Encoding {
  readonly label: string;
  readonly unitSize: 1 | 2 | 4;
  /** The largest code point that it holds. */
  readonly max: number;
  /** Emits the units of one code point. */
  readonly split: (code: number, emit: Emit) => void;
  /** Emits the code points of `count` units. */
  readonly join: (unitAt: UnitAt, count: number, emit: Emit) => void;
}

export const isUnicodeScalar = (code: number): boolean => code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);

function splitUtf8(code: number, emit: Emit): void {
  if (code < 0x80) return emit(code);
  const following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  emit(((0xff80 >> following) & 0xff) | (code >> (6 * following)));
  for (let shift = 6 * (following - 1); shift >= 0; shift -= 6) emit(0x80 | ((code >> shift) & 0x3f));
}

/** A bad sequence ends at the first byte that cannot continue it, as Unicode advises. */
function joinUtf8(unitAt: UnitAt, count: number, emit: Emit): void {
  for (let index = 0; index < count;) {
    const lead = unitAt(index++);
    if (lead < 0xc2 || lead > 0xf4) {
      emit(lead < 0x80 ? lead : MALFORMED);
      continue;
    }
    let missing = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    let code = lead & (0x3f >> missing);
    // These bounds on the second byte rule out overlong forms, surrogates and codes past 0x10FFFF.
    let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    for (; missing > 0 && index < count; missing--, index++, low = 0x80, high = 0xbf) {
      const byte = unitAt(index);
      if (byte < low || byte > high) break;
      code = (code << 6) | (byte & 0x3f);
    }
    emit(missing ? MALFORMED : code);
  }
}

function splitUtf16(code: number, emit: Emit): void {
  if (code < 0x10000) return emit(code);
  emit(0xd800 | ((code - 0x10000) >> 10));
  emit(0xdc00 | (code & 0x3ff));
}

function joinUtf16(unitAt: UnitAt, count: number, emit: Emit): void {
  for (let index = 0; index < count;) {
    const unit = unitAt(index++);
    const paired = (unit & 0xfc00) === 0xd800 && index < count && (unitAt(index) & 0xfc00) === 0xdc00;
    if (paired) emit(0x10000 + ((unit & 0x3ff) << 10) + (unitAt(index++) & 0x3ff));
    else emit(isUnicodeScalar(unit) ? unit : MALFORMED);
  }
}

const splitWhole = (code: number, emit: Emit): void => emit(code);

function joinWhole(unitAt: UnitAt, count: number, emit: Emit): void {
  for (let index = 0; index < count; index++) {
    const unit = unitAt(index);
    emit(isUnicodeScalar(unit) ? unit : MALFORMED);
  }
}

export const ENCODINGS: Readonly<Record<string, Encoding>> = {
  "utf-8": { label: "UTF-8", unitSize: 1, max: 0x10ffff, split: splitUtf8, join: joinUtf8 },
  latin1: { label: "Latin-1", unitSize: 1, max: 0xff, split: splitWhole, join: joinWhole },
  "utf-16": { label: "UTF-16", unitSize: 2, max: 0x10ffff, split: splitUtf16, join: joinUtf16 },
  "utf-32": { label: "UTF-32", unitSize: 4, max: 0x10ffff, split: splitWhole, join: joinWhole },
};

/**
 * Stores the units of a text and counts them. Gives `undefined` at a NUL, which would end the text
 * early, and at a lone surrogate or another character that the encoding lacks.
 */
export function encodeText(
  { max, split }: Encoding,
  text: string,
  store: (unit: number, index: number) => void,
): number | undefined {
  let count = 0;
  const emit = (unit: number): void => store(unit, count++);
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index)!;
    if (code === 0 || code > max || !isUnicodeScalar(code)) return undefined;
    if (code > 0xffff) index++;
    split(code, emit);
  }
  return count;
}

export function isWellFormed({ join }: Encoding, unitAt: UnitAt, count: number): boolean {
  let wellFormed = true;
  join(unitAt, count, (code) => (wellFormed &&= code !== MALFORMED));
  return wellFormed;
}

/** Malformed units read as U+FFFD if `lossy`, and otherwise make the result `undefined`. */
export function decodeText({ join }: Encoding, unitAt: UnitAt, count: number, lossy: boolean): string | undefined {
  let text = "";
  let codes: number[] = [];
  let wellFormed = true;
  join(unitAt, count, (code) => {
    wellFormed &&= code !== MALFORMED;
    if (codes.push(code === MALFORMED ? REPLACEMENT : code) < CHUNK) return;
    text += String.fromCodePoint(...codes);
    codes = [];
  });
  return wellFormed || lossy ? text + String.fromCodePoint(...codes) : undefined;
}

/** From 1 to 0x7F, in one comparison. */
const isAsciiCode = (code: number): boolean => (code - 1) >>> 0 < 0x7f;

/** Whether a text is all ASCII and has no NUL, so that its characters are its bytes in any one-byte encoding. */
export function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (!isAsciiCode(text.charCodeAt(index))) return false;
  return true;
}

/** Up to four characters from `start` as a little-endian word, or -1 if one of them fails `isAscii`. */
export function asciiWord(text: string, start: number): number {
  let word = 0;
  for (let index = Math.min(start + 4, text.length) - 1; index >= start; index--) {
    const code = text.charCodeAt(index);
    if (!isAsciiCode(code)) return -1;
    word = (word << 8) | code;
  }
  return word;
}

export function putAscii(text: string, view: DataView, at: number): void {
  for (let index = 0; index < text.length; index++) view.setUint8(at + index, text.charCodeAt(index));
}

/** As `isAscii` and `putAscii` in one pass, for bytes that may be left half-written. */
export function copyAscii(text: string, bytes: Uint8Array, at: number): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (!isAsciiCode(code)) return false;
    bytes[at + index] = code;
  }
  return true;
}

/** The text in `length` bytes, up to a NUL, if it is short and all ASCII. */
export function asciiAt(bytes: Uint8Array, at: number, length: number): string | undefined {
  let count = 0;
  for (; count < length && bytes[at + count] !== 0; count++)
    if (bytes[at + count]! > 0x7f || count === CHUNK) return undefined;
  const codes = new Array<number>(count);
  for (let index = 0; index < count; index++) codes[index] = bytes[at + index]!;
  return String.fromCharCode(...codes);
}

// ES2022's declarations lack it.
declare const TextDecoder:
  | (new (label: string, options: { fatal: boolean; ignoreBOM: boolean }) => { decode(bytes: Uint8Array): string })
  | undefined;

/** UTF-8 as the host decodes it, which is many times quicker for long text. `undefined` if it cannot. */
export function decodeByHost(bytes: Uint8Array): string | undefined {
  if (typeof TextDecoder === "undefined") return undefined;
  try {
    // A copy, since browsers refuse to decode shared memory.
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes.slice());
  } catch {
    return undefined;
  }
}

interface Encoder {
  encode(text: string): Uint8Array;
  encodeInto(text: string, bytes: Uint8Array): { written: number };
}

declare const TextEncoder: (new () => Encoder) | undefined;

/** No UTF-16 unit takes more bytes than this in UTF-8, nor more units in any other encoding. */
export const MAX_UNITS_PER_UNIT = 3;
const REUSED_BYTES = 65_536;

let host: { readonly encoder: Encoder; readonly bytes: Uint8Array } | undefined;

const hasLoneSurrogate = (text: string & { isWellFormed?(): boolean }): boolean =>
  text.isWellFormed ? !text.isWellFormed() : /\p{Cs}/u.test(text);

/** The reverse, in bytes that last until the next use. It leaves a NUL or a lone surrogate for `encodeText` to refuse. */
export function encodeByHost(text: string): Uint8Array | undefined {
  if (typeof TextEncoder === "undefined" || text.includes("\0") || hasLoneSurrogate(text)) return undefined;
  const { encoder, bytes } = (host ??= { encoder: new TextEncoder(), bytes: new Uint8Array(REUSED_BYTES) });
  return text.length * MAX_UNITS_PER_UNIT > REUSED_BYTES
    ? encoder.encode(text)
    : bytes.subarray(0, encoder.encodeInto(text, bytes).written);
}
