// Windows on x86-64, under Wine.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { run } from "../oracle/compilers.js";
import { testPlatform } from "./every-platform.js";
import { windows } from "./machines.js";
import { projectWith } from "./project.js";

const project = projectWith("random", "suite", "windows-errors");

testPlatform(windows, project);

test("kernel32, imported from windows.h, takes and gives UTF-16 text", () => {
  const notes = {
    "GetEnvironmentVariableW.lpBuffer": { count: "nSize" },
    "FindFirstFileW.lpFindFileData": { out: true },
    "EnumSystemLocalesEx.lpLocaleEnumProcEx.0": { const: true },
  };
  writeFileSync(join(project, "notes.json"), JSON.stringify(notes));
  const names =
    "lstrlenW|[GS]etEnvironmentVariableW|CreateDirectoryW|FindFirstFileW|FindClose|EnumSystemLocalesEx|GetLastError|ERROR_ALREADY_EXISTS";
  run(join(project, "node_modules/.bin/maybe-uninit"), [
    ...["import", "windows.h", "--target", "x86_64-w64-mingw32", "--functions", "--only", `^(${names})$`],
    ...["--notes", join(project, "notes.json"), "-o", join(project, "windows.ts")],
  ]);
  buildSync({ entryPoints: [join(project, "windows.ts")], outdir: project });
  cpSync(join(import.meta.dirname, "programs/kernel32.js"), join(project, "kernel32.js"));
  expect(JSON.parse(windows.node(project, ["kernel32.js"]))).toEqual({
    units: 8,
    variable: "größe 🦀",
    tooSmall: "out-of-bounds",
    created: [1, 0],
    alreadyExists: true,
    found: "größe",
    hasEnglish: true,
  });
});

test("the C library and its errno are where the manual says", () => {
  expect(JSON.parse(windows.node(project, ["windows-errors.js"]))).toEqual({
    inProcess: "invalid-layout",
    result: -1,
    ofKoffi: 0,
    ofLibrary: 2,
  });
});
