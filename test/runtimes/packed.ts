// The packed package, installed outside this checkout, on each run time that it claims.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { pack } from "../package/tarball.js";
import { ROOT } from "../support/examples.js";

const here = (path: string) => join(ROOT, "test/runtimes", path);
const project = mkdtempSync(join(tmpdir(), "maybe-uninit-runtimes-"));
afterAll(() => rmSync(project, { recursive: true, force: true }));

const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
const run = ([command, ...args]: string[], cwd = project) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();

// Each Node is conda-forge's build. It has no 20.0, so 20.1 is the oldest that runs here.
const RUNTIMES = {
  "node 20.1.": [here("node_modules/.node-20/bin/node")],
  "node 22.": [here("node_modules/.node-22/bin/node")],
  "node 24.": [here("node_modules/.node-24/bin/node")],
  "node 26.": [here("node_modules/.node-26/bin/node")],
  bun: [here("node_modules/.bin/bun"), "--no-install"],
  deno: [here("node_modules/.bin/deno"), "run", "--allow-read", "--allow-ffi"],
};

beforeAll(() => {
  cpSync(here("programs"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  run(["npm", "install", "--offline", "--no-audit", "--no-fund", pack(join(project, "packed"))]);
  for (const folder of ["koffi", "@koromix"])
    cpSync(join(ROOT, "node_modules", folder), join(project, "node_modules", folder), { recursive: true });
});

test.each(Object.entries(RUNTIMES))("it runs on %s", (name, command) => {
  const { host, ...results } = JSON.parse(run([...command, "smoke.js"]));
  expect(host.slice(0, name.length)).toBe(name);
  expect(results).toEqual({
    written: { x: 1.5, name: "größe" },
    unwritten: "uninit-read",
    decoded: 0x01020304,
    filled: { x: 4999 },
    oneCopy: true,
    pointed: "größe",
    dangling: "use-after-free",
    blocksLeft: 0,
  });
});

test.each(Object.entries(RUNTIMES))("typed calls work on %s", (name, command) => {
  const permissions = name === "deno" ? ["--allow-env", "--allow-sys"] : [];
  expect(JSON.parse(run([...command, ...permissions, "calls.js"]))).toEqual({
    text: "No such file or directory",
    output: [0.75, 6],
    byValue: { quot: 3, rem: 1 },
    sorted: [1, 2, 3],
    thrown: "from the callback",
    place: [7, 7],
    foreign: "No such file or directory",
    errno: 2,
    wasm: 42,
    oneCopy: true,
  });
});

test.each(Object.entries(RUNTIMES))("callbacks nest on %s", (name, command) => {
  const permissions = name === "deno" ? ["--allow-env", "--allow-sys"] : [];
  expect(JSON.parse(run([...command, ...permissions, "nesting.js"]))).toEqual({
    deep: "123",
    afterwards: ["123", "123", "123", "123"],
    fired: ["321"],
    fromC: 2.5,
    refused: "limit",
  });
});

test.each(Object.entries(RUNTIMES))("calls wait on %s", (name, command) => {
  const permissions = name === "deno" ? ["--allow-env", "--allow-sys"] : [];
  expect(JSON.parse(run([...command, ...permissions, "waiting.js"]))).toEqual({
    ticked: true,
    sorted: 599,
    rejected: [7],
    read: 0,
    errno: 2,
  });
});

test("its command starts on the oldest Node", () => {
  expect(run([...RUNTIMES["node 20.1."], "node_modules/.bin/maybe-uninit", "--help"])).toContain("--target");
});

test.each(["bun", "deno"])("%s calls libc with the set-up that the manual shows", (name) => {
  const manual = readFileSync(join(ROOT, "docs/foreign-memory.md"), "utf8");
  const [, setUp] = new RegExp(`^// ${name}\n(.*?)\n(?:\n|\`\`\`)`, "ims").exec(manual);
  expect(readFileSync(here(`programs/${name}.js`), "utf8")).toContain(setUp);
  const { username, homedir } = userInfo();
  expect(run([...RUNTIMES[name], `${name}.js`])).toBe(`${username} at ${homedir}: No such file or directory`);
});
