// The README and the guide, followed to the letter in a project outside this checkout.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/examples.js";
import { pack, shell } from "./tarball.js";

const PAGES = ["README.md", "docs/guide.md"];
const SET_UP = [
  "npm init -y && npm pkg set type=module",
  "npm install <path to a tarball from npm pack> koffi typescript",
  "npx tsc --init",
];

const textOf = (page: string) => readFileSync(join(ROOT, page), "utf8");
const programs = PAGES.flatMap((page) =>
  Array.from(textOf(page).matchAll(/^```ts\n(.*?)^```$/gms), ([, code], index) => ({
    name: `${page.replace(/\W/g, "-")}-${index + 1}`,
    code,
  })),
);

const folder = mkdtempSync(join(tmpdir(), "maybe-uninit-first-steps-"));
const project = join(folder, "project");
afterAll(() => rmSync(folder, { recursive: true, force: true }));

beforeAll(() => {
  mkdirSync(project);
  shell(SET_UP[0], project);
  shell(`npm install --offline --no-audit --no-fund "${pack(join(folder, "packed"))}"`, project);
  // This checkout's copies stand for the other two packages, so that the test needs no network.
  for (const name of ["koffi", "typescript"])
    symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name), "junction");
  for (const { name, code } of programs) writeFileSync(join(project, `${name}.ts`), code);
  shell("node node_modules/typescript/bin/tsc --init && node node_modules/typescript/bin/tsc", project);
});

test.each(PAGES)("%s gives the set-up that is run here", (page) => {
  expect(textOf(page)).toContain(SET_UP.join("\n"));
});

test.for(programs)("$name prints what it says", ({ name, code }, { skip }) => {
  skip(code.includes("koffi") && process.platform !== "linux", "it calls the C library of Linux");
  const promised = Array.from(code.matchAll(/\/\/ prints (.*)/g), ([, line]) => line);
  expect(
    stripVTControlCharacters(shell(`node ${name}.js`, project))
      .trim()
      .split(/\r?\n/),
  ).toEqual(promised);
});

test("`using` runs with the settings that the manual gives", () => {
  const [, settings] = /^```json\n(.*)\n```/m.exec(textOf("docs/foreign-memory.md"));
  const compilerOptions = { ...JSON.parse(settings), outDir: "using" };
  writeFileSync(
    join(project, "using.json"),
    JSON.stringify({ extends: "./tsconfig.json", compilerOptions, files: ["using.mts"] }),
  );
  const program = `import { arena } from "maybe-uninit";
    const heap = arena();
    { using scoped = heap; scoped.string("text"); }
    console.log(String(heap.blocks().length));`;
  writeFileSync(join(project, "using.mts"), program);
  expect(shell("node node_modules/typescript/bin/tsc -p using.json && node using/using.mjs", project).trim()).toBe("0");
});
