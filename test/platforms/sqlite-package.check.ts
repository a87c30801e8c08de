// The example that is a package: built, packed and installed outside this checkout, with one program for every machine.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { pack, shell } from "../package/tarball.js";
import { ROOT } from "../support/examples.js";
import { printedInChromium } from "./chromium.js";
import { arm64, x64 } from "./machines.js";

const folder = mkdtempSync(join(tmpdir(), "maybe-uninit-sqlite-"));
const [source, project] = [join(folder, "source"), join(folder, "project")];
afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

const ours = (name: string) => join(ROOT, "node_modules", name);
const packed = (directory: string, flags = "") =>
  join(folder, JSON.parse(shell(`npm pack --json --silent ${flags} "${directory}"`, folder))[0].filename);

beforeAll(() => {
  cpSync(join(ROOT, "examples/sqlite-package"), source, { recursive: true });
  mkdirSync(join(source, "node_modules/.bin"), { recursive: true });
  for (const name of ["koffi", "@sqlite.org", "@types"]) symlinkSync(ours(name), join(source, "node_modules", name));
  symlinkSync(ROOT, join(source, "node_modules/maybe-uninit"));
  symlinkSync(ours("typescript/bin/tsc"), join(source, "node_modules/.bin/tsc"));
  symlinkSync(join(ROOT, "dist/cli.js"), join(source, "node_modules/.bin/maybe-uninit"));

  const tarballs = [
    pack(join(folder, "library")),
    packed(ours("@sqlite.org/sqlite-wasm"), "--ignore-scripts"),
    packed(source),
  ];
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  shell(`npm install --offline --omit=optional --no-audit --no-fund "${tarballs.join('" "')}"`, project);
  // With the package's emitted declarations, and their own check.
  cpSync(join(import.meta.dirname, "programs/moons.ts"), join(project, "moons.ts"));
  shell(
    `node "${ours("typescript-7/bin/tsc")}" --strict --module nodenext --target es2022 --lib es2022,esnext.disposable,dom moons.ts`,
    project,
  );
});

const outputOn = (target: string) =>
  [target, "Métis null 21.5 []", "Amalthée 2080000000000000001 83.5 [0,255]", "no such column", "use-after-free"].join(
    "\n",
  );

test("its module is what its command writes", () => {
  expect(shell("npm run --silent generate -- --check", source)).toBe("");
});

test("its own code has no cast", () => {
  const casts = [];
  const visit = (node: ts.Node) =>
    void (ts.isAssertionExpression(node) || ts.isNonNullExpression(node) || node.kind === ts.SyntaxKind.AnyKeyword
      ? casts.push(node.pos)
      : ts.forEachChild(node, visit));
  const files = readdirSync(join(source, "src")).filter((file) => !file.includes("generated"));
  for (const file of files)
    visit(ts.createSourceFile(file, readFileSync(join(source, "src", file), "utf8"), ts.ScriptTarget.Latest));
  expect([files.length > 0, casts]).toEqual([true, []]);
});

test("in Node it runs in WebAssembly without koffi, and with it natively, also on arm64", () => {
  expect(x64.node(project, ["moons.js"])).toBe(outputOn("wasm32"));
  for (const name of ["koffi", "@koromix"])
    cpSync(ours(name), join(project, "node_modules", name), { recursive: true });
  expect(x64.node(project, ["moons.js"])).toBe(outputOn("x86_64-linux-gnu"));
  expect(arm64.node(project, ["moons.js"])).toBe(outputOn("aarch64-linux-gnu"));
});

test("it runs in Chromium", async () => {
  const site = join(folder, "site");
  buildSync({ entryPoints: [join(project, "moons.js")], outdir: site, bundle: true, format: "esm", logLevel: "error" });
  cpSync(
    join(project, "node_modules/@sqlite.org/sqlite-wasm/sqlite-wasm/jswasm/sqlite3.wasm"),
    join(site, "sqlite3.wasm"),
  );
  expect(await printedInChromium(site, "moons.js")).toBe(outputOn("wasm32"));
});
