// A law that passes shows little unless it can fail. So each shortcut is given a fault in turn, in a copy of the library.
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Edit, editedCopies } from "../support/edited-copies.js";
import { hasLibc } from "./calls.js";

const RECORDS = "padded records";

// prettier-ignore
const FAULTS: [shortcut: string, program: string, ...Edit][] = [
  ["the write routine", RECORDS, "fast-paths/routine-builder", "? [`bytes.fill(0, at, at + ${size});`] : zeros", "? [] : []"],
  ["narrow numbers joined into words", RECORDS, "fast-paths/routine-builder", "256 ** width - 1", "-1"],
  ["the read routine", RECORDS, "fast-paths/routines", "if (!(${isWritten(builder, steps)})) break attempt;", ""],
  ["the check routine", RECORDS, "fast-paths/routines", "adopt === undefined &&", "false &&"],
  ["the check routine, as it adopts", RECORDS, "fast-paths/routines", 'adopt === "kept"', "false"],
  ["the fill loop", RECORDS, "fast-paths/loops", "store.pending === undefined ||", ""],
  ["the read loop", RECORDS, "fast-paths/loops", "subject[index] =", "subject[index - 1] ="],
  ["the update loop", RECORDS, "fast-paths/store-elements", "isWritten ? loop : undefined", "loop"],
  ["typed arrays in loops", RECORDS, "fast-paths/loops", " + ${offset / width}", ""],
  ["the getter", RECORDS, "fast-paths/by-path", "(bits, at, ${mask})", "(bits, at, 0)"],
  ["the setter", RECORDS, "fast-paths/by-path", "(bits, at, mask, mask)", "(bits, at, mask, 0)"],
  ["remembered paths", RECORDS, "fast-paths/by-path", "paths.set(path, end)", "paths.set(path, { ...end, offset: 0 })"],
  ["an index as a path", RECORDS, "codec/paths", "path < length", "path <= length"],
  ["bit-fields without a BigInt", "signed bit-fields", "layouts/bitfields", "${shift})`, width, signed)", "${shift})`, width, false)"],
  ["few values by comparisons", RECORDS, "codec/scalar", "`${result} !== undefined`", '"true"'],
  ["the reused draft", RECORDS, "fast-paths/reused-draft", "store.bits, store.base + offset, size)", "store.bits, store.base + offset, 1)"],
  ["a struct's own write of numbers", RECORDS, "layouts/struct", "|| key !== member.key", ""],
  ["adopting by a mask", RECORDS, "fast-paths/adopt", "!codec.alwaysValid ||", "!codec.uniform ||"],
  ["the scratch store", RECORDS, "fast-paths/read-copy", "let index = 0", "let index = 1"],
  ["decoding without a view", "packets", "memory/borrowed", "source[0] !== undefined", "true"],
  ["resetting by a mask", RECORDS, "raw/memory", "lowMask(size), 0)", "1, 0)"],
  ["an array's state at once", RECORDS, "fast-paths/read-elements", "bitsRepeat(store.bits, start, stride, stop)", "true"],
  ["setting repeated state by words", RECORDS, "memory/bit-patterns", "/ 32 + words)", "/ 32 + words - 1)"],
  ["testing repeated state by words", RECORDS, "memory/bit-patterns", "word < last", "false"],
  ["a typed array without a draft", "long typed arrays", "layouts/array", " || !isListOf(length, value)) return false", ") return false"],
  ["the last long run", "long typed arrays", "memory/long-runs", "run?.clearings === clearings", "run"],
  ["short copies by a loop", RECORDS, "memory/store", "done += 4", "done += 8"],
  ["slabs", RECORDS, "memory/store", "slabUsed += (size + 7) & ~7", "slabUsed += size >> 1"],
  ["writing ASCII", "texts", "codec/text", "< 0x7f;", "<= 0x7f;"],
  ["ASCII by words", "texts", "codec/text", "word << 8", "word << 7"],
  ["an offset that plainly fits", RECORDS, "raw/memory", "isAlignedOffset(at, align) &&", ""],
  ["reading ASCII", "texts", "codec/text", "! > 0x7f", "! > 0xff"],
  ["writing long text by the host", "texts", "codec/text", " || hasLoneSurrogate(text)", ""],
  ["long text by the host", "texts", "codec/text", "ignoreBOM: true", "ignoreBOM: false"],
  ["layouts kept by length", "packets", "codec/by-length", "[length] ??=", "[length >> 1] ??="],
  ["any routine, so that it does not compile", RECORDS, "fast-paths/routines", "const value = ${steps.result};", "const value = ;"],
  ["long text without a draft", "texts", "layouts/cstring", "encoded.length > size", "encoded.length > size + 1"],
  ["remembered padding", "calls", "codec/padding", "at < runs[run + 1]!", "at < runs[run + 1]! - 1"],
  ["a place that is copied with no staging", "calls", "exchange/temporary", "if (fault) throw surface(fault, path, -offset);", ""],
  ["a count that is read with no bigint", "calls", "arena/hand-over", "holder + offset, codec.size);", "holder + offset, 4);"],
  ["a small number for 64 bits", "calls", "exchange/as-argument", "${value} >>> 0 === ${value}", "(${value} | 0) === ${value}"],
  ["a call's text in one pass", "calls", "exchange/temporary", "bytes[start + text.length] = 0;", ""],
  ["a hot call, which gives the outputs of a failure", "calls", "ffi/plan", "${onlyIf ? `v${onlyIf} ?", "${false ? `v${onlyIf} ?"],
  ["a hot call, which gives no outputs", "calls", "ffi/plan", "`v${onlyIf} ? ${call}", "`false ? ${call}"],
  ["a hot call, which has one value more", "calls", "ffi/plan", "(${operands.map(valueAt).join()})", "(${operands.map(valueAt).join()}${operands.length ? ', undefined' : ''})"],
  ["a hot call, which loses a count", "calls", "ffi/plan", "operands.map(valueAt)", "operands.map((slot, at) => valueAt(run.length === 3 && at === 1 && operands[0] ? undefined : slot))"],
];

// prettier-ignore
if (hasLibc) FAULTS.push(
  ["the scratch block, which ignores alignment", "native calls", "exchange/scratch", "(this.#used + align - 1) & -align", "this.#used"],
  ["the scratch block, where an inner call frees all", "native calls", "exchange/scratch", "this.#used = temporary.at;", "this.#used = 0;"],
  ["the scratch block, which takes nothing back", "native calls", "exchange/scratch", "this.#used = temporary.at;", "void 0;"],
  ["views that are kept by page", "native calls", "exchange/paged-backend", "skipped, skipped + length", "0, length"],
);

let copies: Awaited<ReturnType<typeof editedCopies>>;

beforeAll(async () => {
  // The faults were chosen for the cases of one seed.
  copies = await editedCopies("test/laws/agreement.ts", { define: { "process.env.LAWS_SEED": "1" } });
});

afterAll(() => copies.dispose());

const lawWith = async (...edits: Edit[]) => (await copies.load(edits)).disagreementIn;

test("a copy without a fault agrees", async () => {
  const disagreementIn = await lawWith();
  for (const program of new Set(FAULTS.map(([, program]) => program))) expect(disagreementIn(program)).toBeUndefined();
});

test.each(FAULTS)("a fault in %s is caught", async (_, program, ...edit) => {
  const disagreementIn = await lawWith(edit);
  expect(disagreementIn(program)).toBeDefined();
});
