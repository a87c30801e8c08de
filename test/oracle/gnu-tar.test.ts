import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cstring, decode } from "maybe-uninit";
import { expect, test } from "vitest";
import { type Entry, readTar, writeTar } from "../../examples/tar.js";
import { kindOf } from "../support/refusal.js";
import { run, scratchDirectory, tryRun } from "./compilers.js";

const file = (name: string, size: number, mode = 0o644): Entry => ({
  name,
  kind: "File",
  mode,
  modified: new Date((1_000_000_000 + size) * 1000),
  data: Uint8Array.from({ length: size }, (_, index) => index % 251),
});

/** Each character has three bytes, so the 100th byte is the first of one. */
const CUT = file(`${"議事録".repeat(15)}.txt`, 700, 0o600);
const FITS = [file("größe.txt", 0), file("a".repeat(100), 512, 0o755)];
const NESTED = file(`${"é".repeat(60)}/${"ü".repeat(45)}`, 513);

function archiveByGnuTar(format: string, entries: Entry[]): Buffer {
  const directory = scratchDirectory();
  for (const { name, data, mode, modified } of entries) {
    const path = join(directory, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, data);
    chmodSync(path, mode);
    utimesSync(path, modified, modified);
  }
  const archive = join(directory, "archive.tar");
  run("tar", [`--format=${format}`, "-cf", archive, "-C", directory, ...entries.map(({ name }) => name)]);
  return readFileSync(archive);
}

test("GNU tar extracts what the example writes, without a warning", () => {
  const entries = [CUT, ...FITS, NESTED];
  const [archive, directory] = [join(scratchDirectory(), "archive.tar"), scratchDirectory()];
  writeFileSync(archive, writeTar(entries));
  expect(tryRun("tar", ["-xpf", archive, "--no-same-owner", "-C", directory])).toMatchObject({ status: 0, stderr: "" });

  expect(readdirSync(directory)).toHaveLength(entries.length);
  for (const entry of entries) {
    const path = join(directory, entry.name);
    const { mode, mtime } = statSync(path);
    expect({ ...entry, mode: mode & 0o777, modified: mtime, data: Uint8Array.from(readFileSync(path)) }).toEqual(entry);
  }
});

test("the example reads GNU tar's long names, though it cuts one inside a character", () => {
  const entries = [CUT, ...FITS, NESTED];
  const archive = archiveByGnuTar("gnu", entries);
  expect(readTar(archive)).toEqual(entries);

  // The long name takes two blocks. Without them, only the cut one is left.
  const rest = archive.subarray(2 * 512);
  expect(kindOf(() => decode(cstring(100), rest))).toBe("invalid-value");
  expect(readTar(rest)[0]).toEqual({ ...CUT, name: `${CUT.name.slice(0, 33)}\ufffd` });
});

test("the example reads a POSIX archive, which splits a long name at a slash", () => {
  const entries = [...FITS, NESTED];
  expect(readTar(archiveByGnuTar("ustar", entries))).toEqual(entries);
});
