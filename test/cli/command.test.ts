import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.js";
import { hostTriple, isSameMachine } from "../../src/cli/c/target.js";
import { searchForClang } from "../../src/cli/clang/installed.js";
import { isUpToDate, replaceFile } from "../../src/cli/output-file.js";
import { commandLine } from "./command-line.js";
import { writeFiles } from "./files.js";

describe("arguments", () => {
  test("all that follows -- is clang's", () => {
    const args = "import a.h --only ^a b.h --only b$ --reserved pad --target wasm32 -o x.ts --check -- -I . --help";
    expect(parseArguments(args.split(" "))).toEqual({
      headers: ["a.h", "b.h"],
      withFolder: false,
      warnings: [],
      target: "wasm32",
      functions: false,
      notes: undefined,
      keepsComments: true,
      listsLeftOut: false,
      only: [/^a/, /b$/],
      reserved: [/pad/],
      output: "x.ts",
      check: true,
      clang: undefined,
      clangFlags: ["-I", ".", "--help"],
    });
  });

  test("a build's flags lose those that only choose the output", () => {
    const kept = "-DNDEBUG -I -g -O2 -std=c11 -fshort-enums -Xclang -P -Wp,-DX -fsanitize=address -gcc-toolchain";
    const dropped = "-g0 -ggdb1 -c -o a.o -MD -MF a.d -Wall -Wfatal-errors -fcolor-diagnostics -ffile-prefix-map=a=b";
    const { clangFlags } = parseArguments(`import a.h -- ${dropped} ${kept} ${dropped}`.split(" "));
    expect(clangFlags.join(" ")).toBe(kept);
  });

  test.each(["-- --target=wasm32-wasi", "-- -target wasm32-wasi", "--target wasm32-wasi -- --target=wasm32-wasi"])(
    "%s is the one target",
    (args) => {
      expect(parseArguments(`import a.h ${args}`.split(" "))).toMatchObject({ target: "wasm32-wasi", clangFlags: [] });
    },
  );

  test("triples name one machine whatever their vendor and version", () => {
    const pairs = [
      ["x86_64-linux-gnu", "x86_64-pc-linux-gnu"],
      ["aarch64-apple-darwin", "arm64-apple-macosx14.0.0"],
      ["x86_64-pc-windows-msvc", "x86_64-pc-windows-msvc19.33.0"],
      ["x86_64-linux-gnu", "x86_64-w64-windows-gnu"],
      ["x86_64-linux-gnu", "x86_64-unknown-linux-gnux32"],
      ["x86_64-linux-gnu", "i386-unknown-linux-gnu"],
    ];
    expect(pairs.map(([a, b]) => isSameMachine(a, b))).toEqual([true, true, true, false, false, false]);
  });

  test("the host's triple follows from Node's", () => {
    expect([
      hostTriple("x64", "linux"),
      hostTriple("arm", "linux"),
      hostTriple("arm64", "darwin"),
      hostTriple("ia32", "win32"),
    ]).toEqual(["x86_64-linux-gnu", "armv7-linux-gnueabihf", "aarch64-apple-darwin", "i686-pc-windows-msvc"]);
  });

  test("--help prints the usage", async () => {
    expect(await commandLine(["import", "--help"])).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^Usage: /),
      stderr: "",
    });
  });

  test.each([
    [[], "expected the command import, found none"],
    [["export", "a.h"], "found export"],
    [["import"], "at least one header"],
    [["import", "a.h", "-Iinclude"], "Flags for clang go after --"],
    [["import", "a.h", "--target"], "--target"],
    [["import", "a.h", "--target", "wasm32 wasi"], "--target takes a triple"],
    [["import", "a.h", "--reserved="], "--reserved is empty"],
    [["import", "a.h", "--only", "("], "--only: Invalid regular expression"],
    [["import", "a.h", "--target", "wasm32", "--", "--target=wasm64"], "the flags for clang name wasm64"],
    [["import", "a.h", "-o", "out/missing/"], "out/missing/ is that of a directory"],
    [["import", "a.h", "-o", "out/missing/."], "is that of a directory"],
    [["import", "a.h", "--notes", "a.json", "--notes", "b.json"], "--notes takes one file"],
    [["import", "a.h", "--notes", "a.json", "-o", "./a.json"], "would overwrite the notes"],
    [["import", "a.h", "--check"], "--check needs -o"],
    [["import", "a.h", "-o", "./a.h"], "would overwrite the header"],
  ])("%j is a mistake in usage", async (args, reason) => {
    const { code, stdout, stderr } = await commandLine(args);
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr.split("\n")[0]).toContain(reason);
  });
});

describe("finding clang", () => {
  test("a plain clang wins, and then the newest", () => {
    const directory = writeFiles({ "a/clang-9": "", "a/clang-format": "", "b/clang-14": "", "c/clang": "" });
    const search = (...folders: string[]) =>
      searchForClang(folders.map((name) => join(directory, name)).join(delimiter));
    expect(search("a", "b", "c")).toBe(join(directory, "c/clang"));
    expect(search("a", "absent", "b")).toBe(join(directory, "b/clang-14"));
    expect(search("absent")).toBeUndefined();
  });

  test("one that was asked for and cannot run is an error", async () => {
    const absent = join(writeFiles({}), "clang");
    const { code, stderr } = await commandLine(["import", "a.h", "--clang", absent]);
    expect(code).toBe(1);
    expect(stderr).toContain(`cannot run ${absent}`);
  });
});

describe("the output file", () => {
  test("is up to date whatever its line ends", () => {
    const directory = writeFiles({ "a.ts": "a\r\nb\r\n" });
    const verdicts = [
      ["a.ts", "a\nb\n"],
      ["a.ts", "a\n"],
      ["absent.ts", ""],
    ].map(([name, text]) => isUpToDate(join(directory, name), text));
    expect(verdicts).toEqual([true, false, false]);
  });

  test("is written through a link", ({ skip }) => {
    skip(process.platform === "win32", "a link needs a privilege there");
    const directory = writeFiles({ "real.ts": "old" });
    symlinkSync("real.ts", join(directory, "link.ts"));
    replaceFile(join(directory, "link.ts"), "new");
    expect(readFileSync(join(directory, "real.ts"), "utf8")).toBe("new");
    expect(lstatSync(join(directory, "link.ts")).isSymbolicLink()).toBe(true);
    expect(readdirSync(directory)).toEqual(["link.ts", "real.ts"]);
  });

  test("never replaces a directory", () => {
    const directory = writeFiles({ "out/kept": "" });
    expect(() => replaceFile(join(directory, "out"), "new")).toThrow(/EISDIR|EPERM/);
    expect(readdirSync(directory, { recursive: true })).toEqual(["out", join("out", "kept")]);
  });
});
