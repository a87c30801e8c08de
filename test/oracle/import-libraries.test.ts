// The examples that bind zlib, SQLite and libgit2 from their own headers, each against an outside tool.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { writeFiles } from "../cli/files.js";
import { ROOT } from "../support/examples.js";
import { run, tryRun } from "./compilers.js";
import { checked, errorsInProject, projectWith, withTsx } from "./import.js";

const example = (path: string) => join(ROOT, "examples", path);

test("tsc passes the examples' modules when it does check them", async () => {
  const paths = readdirSync(example(""), { recursive: true, encoding: "utf8" }).filter((path) =>
    path.endsWith(".generated.ts"),
  );
  const modules = paths.map((path) => [path, checked(readFileSync(example(path), "utf8"))]);
  expect(paths.length).toBeGreaterThan(4);
  expect(await errorsInProject(projectWith(Object.fromEntries(modules)))).toEqual([]);
});

describe("node:zlib reads what the zlib example writes", () => {
  const noise = createHash("shake256", { outputLength: 300_000 }).update("seed").digest();

  test.each([
    ["nothing", Buffer.alloc(0), 20],
    ["text and noise that fill the output many times", Buffer.concat([Buffer.alloc(900_000, "moon "), noise]), 310_000],
  ])("for %s", (_, input, limit) => {
    const packed = execFileSync(process.execPath, withTsx(example("zlib/main.ts")), { input });
    expect(gunzipSync(packed).equals(input)).toBe(true);
    expect(packed.length).toBeLessThanOrEqual(limit);
  });

  test("but not without the option `deep`, as the manual warns", () => {
    const read = (name: string) => readFileSync(example(`zlib/${name}`), "utf8");
    const cwd = projectWith({
      "main.ts": read("main.ts").replace("{ deep: true }", "{}"),
      "zlib.generated.ts": read("zlib.generated.ts"),
    });
    const { stdout, stderr } = spawnSync(process.execPath, withTsx("main.ts"), { cwd, input: noise });
    expect(`${stderr}`).not.toContain("Error");
    expect(() => gunzipSync(stdout)).toThrow();
  });
});

describe("the SQLite example prints what the sqlite3 shell does", () => {
  const program = readFileSync(example("sqlite/main.ts"), "utf8");

  function shellOutput(): string {
    const statements = Array.from(program.matchAll(/["`]((?:create|select) [^"`]+)/g), ([, sql]) => sql);
    const rows = run("sqlite3", [":memory:", statements.join(";").replace("?", "'Jupiter'").replace("?", "50")]);
    const { stderr } = tryRun("sqlite3", [/open\("(\/[^"]+)/.exec(program)[1], "select 1"]);
    return `${rows}Error: ${stderr.split(": ").at(-1)}`;
  }

  test.each(["native", "wasm"])("with the set-up %s", async (setUp) => {
    const names = readdirSync(example("sqlite")).filter((name) => name.startsWith(setUp));
    const project = projectWith({
      ...Object.fromEntries(names.map((name) => [name, readFileSync(example(`sqlite/${name}`), "utf8")])),
      "main.ts": program.replace('from "./native.js"', `from "./${setUp}.js"`),
    });
    expect(await errorsInProject(project)).toEqual([]);
    const output = run(process.execPath, withTsx(join(project, "main.ts")));
    expect(output).toBe(shellOutput());
    expect(output.split("\n")).toHaveLength(6);
  });
});

describe("the libgit2 example", () => {
  const statusOf = (folder: string) => tryRun(process.execPath, [...withTsx(example("libgit2/main.ts")), folder]);

  test("prints what git status does", () => {
    const folder = writeFiles({ kept: "1", changed: "2", staged: "3", both: "4", removed: "5", ".gitignore": "*.o" });
    const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgSign=false", "core.quotePath=false"];
    const git = (...args: string[]) => run("git", ["-C", folder, ...settings.flatMap((each) => ["-c", each]), ...args]);
    git("init");
    git("add", ".");
    git("commit", "-m", "Start");
    writeFiles({ staged: "33", both: "44", added: "6" }, folder);
    git("add", ".");
    writeFiles({ changed: "22", both: "444", größe: "7", "new/file": "8", "ignored.o": "9" }, folder);
    rmSync(join(folder, "removed"));

    const sorted = (text: string) => text.trimEnd().split("\n").sort();
    const expected = sorted(git("status", "--porcelain"));
    expect(expected).toHaveLength(7);
    expect(sorted(statusOf(folder).stdout)).toEqual(expected);
  });

  test("gives libgit2's message for a folder that is no repository", () => {
    expect(statusOf(writeFiles({}))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("could not find repository"),
    });
  });
});
