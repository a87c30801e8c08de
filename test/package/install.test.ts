import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/examples.js";
import { checkout, install, pack, shell } from "./tarball.js";

const folder = mkdtempSync(join(tmpdir(), "maybe-uninit-install-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const node = (cwd: string, ...args: string[]) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" }).trim();

const PROGRAM = 'console.log(JSON.stringify(m.uninit(m.struct({ x: m.f32 })).write("x", 1).assumeInit()))';
const runsBothWays = (project: string) => [
  node(project, "-e", `const m = require("maybe-uninit"); ${PROGRAM}`),
  node(project, "--input-type=module", "-e", `import * as m from "maybe-uninit"; ${PROGRAM}`),
];

describe("from npm pack", () => {
  let tarball: string, project: string;
  beforeAll(() => {
    tarball = pack(join(folder, "packed"));
    project = install(join(folder, "from-tarball"), tarball);
  });

  test("it runs, and brings no other package", () => {
    expect(runsBothWays(project)).toEqual(['{"x":1}', '{"x":1}']);
    expect(readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."))).toEqual([
      "maybe-uninit",
    ]);
  });

  test("every link in its pages leads to a file in it", () => {
    const root = join(project, "node_modules/maybe-uninit");
    const pages = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".md"));
    const targets = pages.flatMap((page) => {
      const links = readFileSync(join(root, page), "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g);
      return Array.from(links, ([, target]) => join(dirname(page), target));
    });
    expect(targets).toEqual(expect.arrayContaining([join("docs/playground.png"), join("examples/stat/main.ts")]));
    expect(targets.filter((target) => !existsSync(join(root, target)))).toEqual([]);
  });

  test("its command starts, and says how to get a clang where there is none", () => {
    expect(shell("npx --no -- maybe-uninit --version", project)).toMatch(/^\d+\.\d+\.\d+/);
    const args = ["node_modules/maybe-uninit/dist/cli.js", "import", "elf.h"];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: project, env: { PATH: "" }, encoding: "utf8" });
    expect(status).toBe(1);
    expect(stderr).toMatch(/apt install clang.*npm install --save-dev @yowasp\/clang/s);
  });

  test("the calls and the command hold no copy of the core, and the command cannot be imported", () => {
    const read = (name: string) => readFileSync(join(project, "node_modules/maybe-uninit/dist", name), "utf8");
    expect(
      ["core.cjs", "ffi.cjs", "ffi.js", "cli.js"].map((name) => read(name).includes("never has no values")),
    ).toEqual([true, false, false, false]);
    expect(() => shell(`node -e "require('maybe-uninit/dist/cli.js')"`, project)).toThrow(
      "ERR_PACKAGE_PATH_NOT_EXPORTED",
    );
  });

  test("the core loads no code of the calls, and both ways of loading them share it", () => {
    const program = `import { createRequire } from "node:module";
      const require = createRequire(import.meta.url);
      const { MemoryError, u8 } = await import("maybe-uninit");
      const hasCalls = () => Object.keys(require.cache).some((path) => /ffi[^/]*\\.cjs$/.test(path));
      const before = hasCalls();
      const [imported, required] = [await import("maybe-uninit/ffi"), require("maybe-uninit/ffi")];
      const { next } = imported.wasmLibrary({ next: (n) => n + 1 }).bind({ next: required.func([u8], u8) });
      try { next(300); } catch (error) { console.log(before, hasCalls(), next(1), error.constructor === MemoryError); }`;
    expect(node(project, "--input-type=module", "-e", program)).toBe("false true 2 true");
  });

  test("publint and attw find no fault", async () => {
    const { messages } = await publint({
      pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
      strict: true,
    });
    // That example is a package of its own, to be read and copied. Nothing resolves through it.
    expect(messages).toMatchObject([
      { code: "NESTED_PACKAGE_JSON_FIELD_IGNORED", args: { filePath: "./examples/sqlite-package/package.json" } },
    ]);
    expect(shell(`npx attw "${tarball}"`, ROOT)).toContain("No problems found");
  });

  test.each(["typescript-5.4", "typescript", "typescript-7"])(
    "with %s, a place and a signature pass between CommonJS and ESM",
    (compiler) => {
      const files = {
        "half.cts": `import { f32, struct, uninit } from "maybe-uninit";
        import { func } from "maybe-uninit/ffi";
        export const Point = struct({ x: f32, y: f32 });
        export const Twice = func([f32], f32);
        export const half = uninit(Point).write("x", 1);`,
        "main.mts": `import { array, type Init, MemoryError, sizeOf, uninit } from "maybe-uninit";
        import { func, ref, wasmLibrary } from "maybe-uninit/ffi";
        import { half, Point, Twice } from "./half.cjs";
        declare const console: { log(...values: unknown[]): void };
        export const begun = uninit(array(Point, 2)).write("0.x", 1);
        try { half.unsafeAssumeInit(); } catch (error) { console.log(error instanceof MemoryError); }
        const whole: Init<typeof Point> = half.write("y", 2);
        export const { twice, draw } = wasmLibrary({ twice: (n: number) => 2 * n }).bind({ twice: Twice, draw: func([ref(Point)], Point) });
        export const drawWhole = () => draw(whole);
        console.log(whole.read("y"), sizeOf(Point), twice(2));`,
        "tsconfig.json": JSON.stringify({
          compilerOptions: {
            strict: true,
            declaration: true,
            skipLibCheck: false,
            target: "ES2022",
            lib: ["ES2022"],
            types: [],
            module: "NodeNext",
            outDir: compiler,
          },
          files: ["main.mts"],
        }),
      };
      for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
      expect(node(project, join(ROOT, `node_modules/${compiler}/bin/tsc`))).toBe("");
      expect(node(project, `${compiler}/main.mjs`)).toBe("true\n2 8 4");
    },
  );

  test("a second copy refuses the first one's layouts, and knows its errors", () => {
    const program = `import * as second from "./node_modules/maybe-uninit/dist/index.js";
      import * as first from "maybe-uninit";
      try { second.uninit(first.u8); } catch (error) { console.log(error instanceof first.MemoryError, error.message); }`;
    expect(node(project, "--input-type=module", "-e", program)).toMatch(/^true invalid-layout: .*another copy/);
  });
});

const hasGit = spawnSync("git", ["--version"]).status === 0;

test.skipIf(!hasGit)("from a git URL, it builds itself", () => {
  const sources = [
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    "tsup.config.ts",
    "scripts",
    "src",
    "types",
    ".gitignore",
  ];
  const repository = checkout(join(folder, "repository"), sources);
  shell(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm test",
    repository,
  );
  expect(existsSync(join(repository, "dist"))).toBe(false);
  expect(runsBothWays(install(join(folder, "from-git"), `git+${pathToFileURL(repository)}`))).toEqual([
    '{"x":1}',
    '{"x":1}',
  ]);
});
