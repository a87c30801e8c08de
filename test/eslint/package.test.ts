// The plugin as a user gets it: packed, and unpacked into a project outside the checkout.
import { execFileSync, spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/examples.js";

const project = realpathSync(mkdtempSync(join(tmpdir(), "maybe-uninit-eslint-")));
const write = (name: string, text: string) => writeFileSync(join(project, name), text);
const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: project, encoding: "utf8" });
const npm = (...args: string[]) =>
  execFileSync("npm", [...args, "--ignore-scripts", "--silent"], {
    cwd: project,
    encoding: "utf8",
    shell: process.platform === "win32",
  });

const eslint = (...args: string[]) => node("node_modules/eslint/bin/eslint.js", "--format", "json", ...args);

function reports(...args: string[]) {
  const { stdout, stderr } = eslint(...args);
  expect(stderr).toBe("");
  return JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ line, ruleId }) => `${line} ${ruleId}`));
}

const MISTAKES = `import { init, u8, uninit as fresh, type Init } from "maybe-uninit";
const place = init(u8, 1);
place.drop();
place.read();
fresh(u8).write(1);
fresh(u8) as Init<typeof u8>;
fresh(u8).unsafeAssumeInit();
import { func, out, ref, wasmLibrary } from "maybe-uninit/ffi";
const lib = wasmLibrary({}), c = lib.bind({ put: func([ref(u8)], u8), get: func([out(u8)], u8) });
c.put(place);
c.get();
() => { using twice = lib.callback(func([u8], u8), (n) => 2 * n); return twice; };
`;

const RECOMMENDED = [
  "4 maybe-uninit/no-use-after-move",
  "5 maybe-uninit/must-use",
  "6 maybe-uninit/no-forged-init",
  "7 maybe-uninit/no-uninit-assume-init",
  "10 maybe-uninit/no-use-after-move",
  "11 maybe-uninit/must-use",
  "12 maybe-uninit/no-use-after-move",
];

let withoutPeers: ReturnType<typeof node>;

beforeAll(() => {
  write("package.json", JSON.stringify({ type: "module", private: true }));
  // From a copy without scripts: some versions of npm run `prepare` even when told not to, which
  // would rebuild `dist` under other tests.
  cpSync(join(ROOT, "dist"), join(project, "staged/dist"), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  write("staged/package.json", JSON.stringify({ ...manifest, scripts: {} }));
  npm("install", "--offline", "--no-audit", "--cache", "npm-cache", `./${npm("pack", "./staged").trim()}`);
  rmSync(join(project, "staged"), { recursive: true });
  withoutPeers = node("-p", 'require("maybe-uninit").sizeOf(require("maybe-uninit").u32)');

  // Linked, so that the test needs no network.
  mkdirSync(join(project, "src"));
  for (const peer of ["eslint", "typescript-eslint", "typescript"])
    symlinkSync(realpathSync(join(ROOT, "node_modules", peer)), join(project, "node_modules", peer), "junction");
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", noEmit: true, types: [] };
  write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
  write("src/main.ts", MISTAKES);
});

afterAll(() => rmSync(project, { recursive: true }));

test("the core runs without the optional peers", () => {
  expect(withoutPeers.stdout.trim()).toBe("4");
});

test("the config in the docs reports for each recommended rule, and knows both entry points", () => {
  write("eslint.config.mjs", /^```js\n(.*?)^```$/ms.exec(readFileSync(join(ROOT, "docs/eslint.md"), "utf8"))![1]);
  expect(reports(".")).toEqual(RECOMMENDED);
});

test("strict works from CommonJS in tseslint.config, and passes over JavaScript files", () => {
  write(
    "strict.config.cjs",
    `const plugin = require("maybe-uninit/eslint");
     const tseslint = require("typescript-eslint");
     module.exports = tseslint.config(plugin.configs.recommended, plugin.configs.strict, {
       files: ["**/*.ts"],
       languageOptions: { parser: tseslint.parser, parserOptions: { project: true } },
     });`,
  );
  expect(reports("--config", "strict.config.cjs", ".").sort()).toEqual(
    [...RECOMMENDED, "7 maybe-uninit/safety-comment"].sort(),
  );
});

test("a set-up without type information says what to add", () => {
  write(
    "untyped.config.js",
    `import plugin from "maybe-uninit/eslint";
     import tseslint from "typescript-eslint";
     export default [{ ...tseslint.configs.base, files: ["**/*.ts"] }, plugin.configs.recommended];`,
  );
  expect(eslint("--config", "untyped.config.js", "src").stderr).toContain("parserOptions.projectService");
});

test("--fix gives JavaScript that uses require the statements that make it compile", () => {
  mkdirSync(join(project, "js"));
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    noEmit: true,
    checkJs: true,
    types: [],
    skipLibCheck: true,
  };
  write("js/tsconfig.json", JSON.stringify({ compilerOptions }));
  write(
    "js.config.js",
    `import plugin from "maybe-uninit/eslint";
     import tseslint from "typescript-eslint";
     const languageOptions = { parser: tseslint.parser, parserOptions: { projectService: true } };
     export default [{ ...plugin.configs.recommended, files: ["js/*.cjs"], languageOptions }];`,
  );
  const named = (names: string, call: string) =>
    `const { uninit, u8${names} } = require("maybe-uninit");\nconst p = uninit(u8);\n${call};\np.read();`;
  const whole = (call: string) =>
    `const mu = require("maybe-uninit");\nconst p = mu.uninit(mu.u8);\n${call};\np.read();`;
  write("js/named.cjs", named("", "p.write(1)"));
  write("js/whole.cjs", whole("p.write(1)"));
  expect(reports("--config", "js.config.js", "--fix", "js")).toEqual([]);
  expect(["named", "whole"].map((name) => readFileSync(join(project, `js/${name}.cjs`), "utf8"))).toEqual([
    named(", write", "write(p, 1)"),
    whole("mu.write(p, 1)"),
  ]);
  expect(node("node_modules/typescript/bin/tsc", "-p", "js").stdout).toBe("");
});

test("import and require give one plugin", () => {
  const script =
    'import("maybe-uninit/eslint").then((esm) => console.log(esm.default === require("maybe-uninit/eslint")))';
  expect(node("-e", script).stdout.trim()).toBe("true");
});

test("its types suit defineConfig, tseslint.config and a plain array", () => {
  const uses = `
    defineConfig(plugin.configs.recommended, { extends: [plugin.configs.strict], plugins: { plugin } });
    tseslint.config(plugin.configs.recommended, { extends: [plugin.configs.strict], plugins: { plugin } });
    const configs: import("eslint").Linter.Config[] = [plugin.configs.strict, { plugins: { plugin } }];
    plugin.configs.lenient;`;
  const helpers = 'import { defineConfig } from "eslint/config"; import tseslint from "typescript-eslint";';
  write("typed.mts", `import plugin from "maybe-uninit/eslint"; ${helpers} ${uses}`);
  write("typed.cts", `import plugin = require("maybe-uninit/eslint"); ${helpers} ${uses}`);
  const options = ["--ignoreConfig", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  const { stdout } = node("node_modules/typescript/bin/tsc", ...options, "typed.mts", "typed.cts");
  // The one error in each file shows that the plugin is not `any`.
  const unknownConfig = expect.stringContaining("Property 'lenient' does not exist");
  expect(stdout.trim().split("\n")).toEqual([unknownConfig, unknownConfig]);
});
