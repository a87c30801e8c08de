// The packed command, with each of its two compilers. This installs @yowasp/clang, about 100 MB, in a scratch project.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { writeFiles } from "../cli/files.js";
import { install, pack, shell } from "../package/tarball.js";
import { ROOT } from "../support/examples.js";
import { AWKWARD_PROTOTYPES, EDGES } from "./import.js";

const folder = mkdtempSync(join(tmpdir(), "maybe-uninit-import-"));
const project = join(folder, "project");
afterAll(() => rmSync(folder, { recursive: true, force: true }));

beforeAll(() => {
  const { devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  install(project, pack(join(folder, "packed")), "@yowasp/clang@22.0.0-git20542-10", `koffi@${devDependencies.koffi}`);
  writeFiles(
    {
      "a folder/api/größe.h": Buffer.from(
        '\xef\xbb\xbf/* caf\xe9 */\r\n#include "../part.h"\r\n#define NAME <chosen.h>\r\n#include NAME\r\nstruct s { part a; chosen b; forced c; };\r\n',
        "latin1",
      ),
      "a folder/api/part.h": "#error this is not the part that was meant",
      "it's a> b:1/names.h": `struct s { int a; }; ${AWKWARD_PROTOTYPES}`,
      "a folder/all.h": '#include "all/first.h"',
      "a folder/all/first.h": "struct first { int a; };",
      "a folder/part.h": "typedef short part;",
      "include/chosen.h": "typedef long chosen;",
      "forced.h": "typedef float forced;",
      "a folder/beside.h": '#include "all/first.h"\nstruct s { int a; };',
      "attributes.h": `[[nodiscard]] int first(int);
        [[deprecated("old")]] [[nodiscard]] extern int second(int a [[maybe_unused]]);
        [[maybe_unused]] extern int variable;
        struct s { struct [[gnu::packed]] inner { char a; int b; }; int c; };`,
      "broken.h": "struct s { shrot a; };",
    },
    project,
  );
  symlinkSync(join(project, "a folder/api"), join(project, "link"));
});

/** With no PATH, the command finds no installed clang. */
function command(compiler: "installed" | "wasm", ...args: string[]) {
  const env = compiler === "installed" ? process.env : {};
  const bin = join(project, "node_modules/.bin/maybe-uninit");
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, "import", ...args], {
    cwd: project,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return { status, stdout, stderr };
}

test.each(
  [
    ["linux/videodev2.h"],
    ["vulkan/vulkan_core.h"],
    ["a folder/api/größe.h", "--", "-Iinclude", "-include", "forced.h"],
    [EDGES, "--target", "wasm32", "--", "-ffreestanding"],
    ["sqlite3.h", "--functions", "--list-left-out"],
    ["a folder/all.h"],
    ["a folder/beside.h"],
    ["a folder/beside.h", "--with-folder"],
    ["all.h", "--", "-Ilink/.."],
    ["link/../all.h"],
    ["attributes.h", "--functions", "--list-left-out", "--", "-std=c2x"],
    ["it's a> b:1/names.h", "--functions", "--list-left-out"],
    // Each compiler has its own version of this header.
    ["wasi/api.h", "--no-comments", "--target", "wasm32-wasi", "--only", "^__wasi_(filestat|iovec|subscription)_t$"],
    [
      "windows.h",
      "--target",
      "x86_64-w64-mingw32",
      "--only",
      "^(DCB|userSTGMEDIUM)$",
      "--",
      "-idirafter",
      "/usr/share/mingw-w64/include",
    ],
  ].map((args) => [args]),
)("both compilers write the same module for %j", (args) => {
  const installed = command("installed", ...args);
  expect(installed).toMatchObject({ status: 0, stdout: expect.stringContaining("extends NamedStruct<") });
  expect(command("wasm", ...args)).toEqual(installed);
});

describe("the clang in WebAssembly", () => {
  test("names a broken header by its real path", () => {
    expect(command("wasm", "broken.h")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`\n${project}/broken.h:1:12: error`),
    });
  });

  test("says how to give it the headers of a system that it does not know", () => {
    const forWindows = ["windows.h", "--target", "x86_64-w64-mingw32"];
    expect(command("wasm", ...forWindows)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("-- -idirafter <directory>"),
    });
    expect(command("wasm", "absent.h").stderr).not.toContain("-idirafter");
  });

  test("can be picked though another is installed, and reports a bad flag", () => {
    const { status, stderr } = command("installed", "elf.h", "--clang", "@yowasp/clang", "--", "-v", "-fnonsense");
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^(?=.*YoWASP)(?=.*-fnonsense)/s) });
  });
});

test.each([
  ["stat", "main.ts"],
  ["zlib", "main.ts"],
  ["sqlite", "main.ts"],
  ["libgit2", "main.ts"],
  ["lmdb", "main.ts"],
  ["libyaml", "main.ts"],
  ["libsodium", "main.ts"],
  ["libcurl", "main.ts"],
])("the command in the example %s/%s writes the module beside it", (name, file) => {
  const example = join(project, "node_modules/maybe-uninit/examples", name);
  const comment = /^\/\/ {3}npx maybe-uninit (.*\\\n)*.*/m.exec(readFileSync(join(example, file), "utf8"))[0];
  const line = comment
    .replace(/^\/\//gm, "")
    .replace("npx maybe-uninit", `"${project}/node_modules/.bin/maybe-uninit"`);
  expect(shell(`${line} --check && echo current`, example)).toBe("current\n");
});

test("an installed example calls libc", () => {
  cpSync(join(project, "node_modules/maybe-uninit/examples/stat"), join(project, "stat"), { recursive: true });
  writeFiles({ "package.json": '{ "type": "module" }' }, project);
  const { size, mtimeNs } = statSync(join(project, "broken.h"), { bigint: true });
  expect(shell(`"${ROOT}node_modules/.bin/tsx" stat/main.ts broken.h include absent`, project).split("\n")).toEqual([
    `broken.h: a file of ${size} bytes, modified at ${mtimeNs / 10n ** 9n} s`,
    expect.stringMatching(/^include: a directory/),
    "absent: failed with errno 2",
    "",
  ]);
});
