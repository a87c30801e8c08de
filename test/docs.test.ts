import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectCompileErrors, runAnnotated } from "./support/annotated.js";
import { compileAll, NODE_OPTIONS } from "./support/compile.js";

const root = new URL("../", import.meta.url);
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(new URL("docs", root))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(new URL(page, root), "utf8");

// The tests of the lessons and of the lint rules check those pages' programs, which are wrong on purpose.
const CHECKED_ELSEWHERE = ["docs/lessons.md", "docs/eslint.md"];

const blocks = Object.fromEntries(
  pages
    .filter((page) => !CHECKED_ELSEWHERE.includes(page))
    .flatMap((page) =>
      [...textOf(page).matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code], index) => [
        `${page.replace(/\W/g, "-")}-${index + 1}`,
        // A program that is meant to be run as it stands has its mistake in a comment.
        code.replace(/^\/\/ (?=.*; \/\/ compile error)/gm, ""),
      ]),
    ),
);
const errors = compileAll(blocks, NODE_OPTIONS);

test.for(Object.keys(blocks))("%s compiles and runs as its comments say", async (name, { skip }) => {
  expectCompileErrors(blocks[name], errors[name]);
  skip(blocks[name].includes("nativeLibrary(") && process.platform !== "linux", "it calls the C library of Linux");
  await runAnnotated(blocks[name]);
});

test.each(pages)("the links in %s lead to files", (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(new URL(target, new URL(page, root))))).toEqual([]);
});

test("the README links every page", () => {
  expect(pages.filter((page) => page !== "README.md" && !textOf("README.md").includes(`](${page})`))).toEqual([]);
});

const FOLDERS_OF_CODE = ["src", "types", "test", "test-d", "bench", "scripts"];
const files = FOLDERS_OF_CODE.flatMap((folder) =>
  readdirSync(new URL(folder, root), { recursive: true, encoding: "utf8" }).map(
    (name) => `/${folder}/${name.replaceAll("\\", "/")}`,
  ),
);

test.each(["architecture", "guarantees", "measuring", "testing"])("the files that docs/%s.md names exist", (name) => {
  const named = [...textOf(`docs/${name}.md`).matchAll(/`(\w[\w./-]*\.(?:ts|mjs))`/g)].map(([, file]) => file);
  expect(named).not.toEqual([]);
  expect(named.filter((file) => !files.some((path) => path.endsWith(`/${file}`)))).toEqual([]);
});

/** As GitHub makes them from the headings. */
const anchorsOf = (text: string) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(pages)("the anchors in %s lead to headings", (page) => {
  const links = [...textOf(page).matchAll(/\]\(((?!https?:)[^)#]*\.md)?#([^)]+)\)/g)];
  const broken = links.filter(([, file = "", anchor]) => {
    return !anchorsOf(readFileSync(new URL(file, new URL(page, root)), "utf8")).includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
