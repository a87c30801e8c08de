// The examples that bind real libraries from their own headers, each against an outside tool.
import { execFile, execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { createGunzip, gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { writeFiles } from "../cli/files.js";
import { ROOT } from "../support/examples.js";
import { run, tryRun } from "./compilers.js";
import { checked, errorsInProject, projectWith, withTsx } from "./import.js";
import { DIRECT, serve } from "./local-server.js";

const example = (path: string) => join(ROOT, "examples", path);

test("tsc passes the examples' modules when it does check them", async () => {
  const paths = readdirSync(example(""), { recursive: true, encoding: "utf8" }).filter((path) =>
    path.endsWith(".generated.ts"),
  );
  const modules = paths.map((path) => [path, checked(readFileSync(example(path), "utf8"))]);
  expect(paths.length).toBeGreaterThan(4);
  expect(await errorsInProject(projectWith(Object.fromEntries(modules)))).toEqual([]);
});

test("the examples have no cast, no unsafe name and no clean-up by hand", () => {
  for (const name of ["zlib", "sqlite", "libgit2", "lmdb", "libyaml", "libsodium", "libcurl"]) {
    const program = readFileSync(example(`${name}/main.ts`), "utf8").replace(/^(import | *\/[/*]).*/gm, "");
    expect(program, name).not.toMatch(
      / as |\bany\b|unsafe|finally|\.(cast|drop)\(|(End|_free|_close|_delete|_cleanup)\w*\(/,
    );
  }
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

  /** The most memory that the example used, in MB. */
  async function peakFor(megabytes: number): Promise<number> {
    const report = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
    const child = spawn(process.execPath, ["--import", report, ...withTsx(example("zlib/main.ts"))]);
    const chunks = Array(megabytes * 10).fill(Buffer.concat([noise.subarray(0, 10_000), Buffer.alloc(90_000)]));
    let size = 0;
    const [peak] = await Promise.all([
      text(child.stderr),
      pipeline(Readable.from(chunks), child.stdin),
      pipeline(child.stdout, createGunzip(), async (unpacked) => {
        for await (const chunk of unpacked) size += chunk.length;
      }),
    ]);
    expect(size).toBe(megabytes * 1e6);
    return Number(peak) / 1000;
  }

  test("for 300 MB, in the memory that 30 MB take", async () => {
    expect(await peakFor(300)).toBeLessThan((await peakFor(30)) + 60);
  });

  test.each([
    ["without the option `deep`", "{ deep: true }", "{}"],
    ["after another library has loaded zlib", "const library", 'koffi.load("libgit2.so.1.5"); const library'],
  ])("but not %s, as the manual warns", (_, right, wrong) => {
    const read = (name: string) => readFileSync(example(`zlib/${name}`), "utf8");
    const cwd = projectWith({
      "main.ts": read("main.ts").replace(right, wrong),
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
    const sql = statements.join(";").replace("twice(", "2 * (").replace("?", "'Jupiter'").replace("?", "50");
    const rows = run("sqlite3", [":memory:", sql]);
    const { stderr } = tryRun("sqlite3", [/report\("(\/[^"]+)/.exec(program)[1], "select 1"]);
    return `${rows}Error: ${stderr.split(": ").at(-1)}`;
  }

  test.each([[[]], [["--wasm"]]])("with the arguments %j", (flags) => {
    const output = run(process.execPath, [...withTsx(example("sqlite/main.ts")), ...flags]);
    expect(output).toBe(shellOutput());
    expect(output.split("\n")).toHaveLength(4);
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

describe("the LMDB example", () => {
  const store = (...args: string[]) => tryRun(process.execPath, [...withTsx(example("lmdb/main.ts")), ...args]);

  function dumpOf(file: string): string {
    const rows = run("mdb_dump", ["-n", file]).match(/(?<=^ )[\da-f]*$/gm);
    return rows.map((hex, index) => `${Buffer.from(hex, "hex")}${index % 2 ? "\n" : "="}`).join("");
  }

  test("lists what mdb_dump does, and a failed run stores nothing", () => {
    const [file, long] = [join(writeFiles({}), "moons.mdb"), "x".repeat(20_000)];
    store(file, "Titan=Saturn", "Io=Mars");
    const { stdout } = store(file, "Io=Jupiter", "Métis=a=b", "empty=", `long=${long}`);
    expect(stdout).toBe(`Io=Jupiter\nMétis=a=b\nTitan=Saturn\nempty=\nlong=${long}\n`);
    expect(dumpOf(file)).toBe(stdout);

    expect(store(file, "Phobos=Mars", "=no key").stderr).toMatch(/CallError: .*mdb_put.*MDB_BAD_VALSIZE/);
    expect(dumpOf(file)).toBe(stdout);
  });
});

test("PyYAML, which is written in Python, reads what the libyaml example writes", () => {
  const moons = Array.from({ length: 2000 }, (_, id) => ({ id, name: `Métis ${id}` }));
  const value = { moons, odd: ["1", "true", "", "a\0b\n🌙", null, false, -1.5, [], {}] };
  const written = run(process.execPath, withTsx(example("libyaml/main.ts")), JSON.stringify(value));
  expect(written).toMatch(/^"moons":\n- "id": 0\n/);
  const toJson = "import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin), sys.stdout)";
  expect(JSON.parse(run("/usr/bin/python3", ["-c", toJson], written))).toEqual(value);
});

describe("the libsodium example", () => {
  const [salt, password] = ["sixteen bytes ok", "größe 🌙"];

  test("gives the hash that the argon2 command does, while a timer ticks", () => {
    const [hash, , ticks] = run(process.execPath, [...withTsx(example("libsodium/main.ts")), salt], password).split(
      " ",
    );
    expect(`${hash}\n`).toBe(run("argon2", [salt, "-id", "-t", "3", "-m", "16", "-r"], password));
    // A call that stopped JavaScript would allow none.
    expect(Number(ticks)).toBeGreaterThan(0);
  });

  test("refuses a salt that is too short", () => {
    const { stderr } = tryRun(process.execPath, [...withTsx(example("libsodium/main.ts")), "short"], password);
    expect(stderr).toMatch(/MemoryError.*crypto_pwhash\.4/);
  });
});

describe("the libcurl example", () => {
  const fetched = (url: string) =>
    promisify(execFile)(process.execPath, [...withTsx(example("libcurl/main.ts")), url], {
      encoding: "buffer",
      env: DIRECT,
    });

  test("writes the bytes that a server sends, in many parts", async () => {
    const body = createHash("shake256", { outputLength: 500_000 }).update("seed").digest();
    const { stdout } = await fetched(await serve((_, response) => response.end(body)));
    expect(stdout.equals(body)).toBe(true);
  });

  test("throws libcurl's message if the server hangs up", async () => {
    const url = await serve(({ socket }) => socket.end());
    await expect(fetched(url)).rejects.toThrow(/CallError: .*curl_easy_perform.*Server returned nothing/);
  });
});
