import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { NOTE_NAMES } from "../../src/cli/notes/note.js";
import { parseNotes } from "../../src/cli/notes/read.js";

const CLEAN = `{
  "größe.data": { "count": "length", "room": true },
  "read.1": { "count": 2 },
  "read": { "ok": ">=0" }
}
`;

const notesIn = (file: string | Buffer) =>
  parseNotes(Buffer.from(file), "notes.json").map(({ key, note }) => [key, note]);
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["clean", CLEAN],
  ["with a byte-order mark", `\ufeff${CLEAN}`],
  ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["with CR and a line comment", `// notes\n${CLEAN}`.replaceAll("\n", "\r")],
  ["in UTF-16", utf16(`\ufeff${CLEAN}`)],
  ["in UTF-16 without a mark", utf16(CLEAN)],
  ["in big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
  ["in big-endian UTF-16 without a mark", utf16(CLEAN).swap16()],
  ["with comments", CLEAN.replace("{\n", "{ // why\n /* and how */")],
  ["with Latin-1 in a comment", Buffer.concat([Buffer.from("// caf\xe9\n", "latin1"), Buffer.from(CLEAN)])],
  ["with trailing commas", CLEAN.replaceAll(" }", ", }").replace("\n}", ",\n}")],
  ["with a schema", CLEAN.replace("{", '{ "$schema": "notes.schema.json",')],
])("a file that is %s", (_, file) => {
  expect(notesIn(file)).toEqual([
    ["größe.data", { count: "length", room: true }],
    ["read.1", { count: "2" }],
    ["read", { ok: { operator: ">=", value: 0n } }],
  ]);
});

test.each([
  [CLEAN.replace('"read":', '"read.1":'), 'notes.json:4: "read.1" is given twice, first on line 3'],
  [CLEAN.replace('"room"', '"count"'), 'notes.json:2: "größe.data": "count" is given twice'],
  [Buffer.from(CLEAN, "latin1"), /^notes.json:2: .* is not in UTF-8/],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), "notes.json is in UTF-32"],
  [utf16(CLEAN).subarray(0, -1), "ends in half a character"],
  [CLEAN.replace("2 },", "2 }"), "notes.json:4: expected a comma"],
  [
    CLEAN.replace('"read"', "“read”"),
    "notes.json:4: expected JSON, whose text is in plain double quotes, found “read”",
  ],
  [CLEAN.replace('  "read"', '\u00a0"read"'), /^notes.json:4: .*found \\u\{a0\}/],
  [CLEAN.replace("\n}", ""), "expected }, found the end of the file"],
  ["", "notes.json:1: expected a value"],
])("a broken file is refused with its cause: %#", (file, message) => expect(() => notesIn(file)).toThrow(message));

describe("the schema", () => {
  const schema = JSON.parse(readFileSync(new URL("../../notes.schema.json", import.meta.url), "utf8"));
  // These two tell an editor that the file may have comments.
  const isValid = new Ajv({ keywords: ["allowComments", "allowTrailingCommas"] }).compile(schema);

  test("has the notes that the command has", () => {
    expect(Object.keys(schema.additionalProperties.properties).sort()).toEqual([...NOTE_NAMES].sort());
  });

  test("accepts just the values that the command does", () => {
    const values = [
      true,
      false,
      null,
      0,
      2,
      -1,
      1.5,
      "",
      "n",
      "-1",
      "0",
      "32",
      ">=0",
      " != -1 ",
      "=>0",
      "true",
      [],
      {},
    ];
    const files = [
      ...[...NOTE_NAMES, "Count"].flatMap((name) => values.map((value) => ({ key: { [name]: value } }))),
      ...values.flatMap((value) => [value, { key: value }]),
    ];
    function isRead(file: unknown) {
      try {
        return !!notesIn(JSON.stringify(file));
      } catch (error) {
        expect(error.message).toMatch(/^notes.json:1: .*(expected an object|is no note|takes)/);
        return false;
      }
    }
    expect(files.filter(isRead)).toEqual(files.filter((file) => isValid(file)));
    expect(files.filter(isRead).length).toBeGreaterThan(20);
  });
});
