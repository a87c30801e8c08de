// Real headers, from Debian's packages. gcc judges every fact, and tsc and our lint rules the module.
import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { ESLint } from "eslint";
import ts from "typescript";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import maybeUninit from "../../src/eslint/index.js";
import { writeFiles } from "../cli/files.js";
import { ROOT } from "../support/examples.js";
import { run, tryRun } from "./compilers.js";
import { expectGccToAgree, type Gcc } from "./import-facts.js";
import { EDGES, headerWith, imported } from "./import.js";

interface Case {
  header: string;
  target?: string;
  options?: string[];
  gcc?: Gcc;
  /** Names that must be exported. */
  has: string[];
  warned?: string[];
}

const LINUX = "x86_64-linux-gnu";
const MINGW = { target: "x86_64-w64-mingw32", gcc: { prefix: "x86_64-w64-mingw32-" } };
const EDGE_WARNINGS = ["loose_int", "too_wide.bits1", "unusual.wide", "holds.head"];
const WINDOWS_PART =
  "^(IMAGE_|WIN32_FIND|BITMAP|LOGFONT|DEVMODE|STARTUPINFO|OSVERSIONINFO|FILE_|TOKEN_|PROCESS_MITIGATION|WM_)|^(DCB|COMSTAT|CONTEXT|INPUT|MSG|OVERLAPPED|SYSTEM_INFO|WNDCLASSEXW|LARGE_INTEGER|userSTGMEDIUM)$";

const CASES: Case[] = [
  { header: "elf.h", has: ["Elf64_Ehdr", "PT_GNU_RELRO"] },
  { header: "sys/stat.h", has: ["stat", "timespec", "S_IFMT"] },
  { header: "netinet/ip.h", has: ["iphdr", "ip_timestamp", "IPTOS_LOWDELAY"] },
  { header: "netinet/tcp.h", has: ["tcphdr", "tcp_info", "TCP_ESTABLISHED"] },
  { header: "linux/videodev2.h", has: ["v4l2_format", "VIDIOC_QUERYCAP", "V4L2_PIX_FMT_YUYV"] },
  { header: "linux/io_uring.h", has: ["io_uring_sqe", "io_uring_sqe_cmd", "IORING_OP_READ"] },
  { header: "vulkan/vulkan_core.h", has: ["VkInstanceCreateInfo", "VK_ACCESS_2_SHADER_SAMPLED_READ_BIT"] },
  {
    header: "wasi/api.h",
    target: "wasm32-wasi",
    // gcc has no WebAssembly target. x32 has the same sizes and alignments, and the header asserts that it does.
    gcc: { flags: ["-mx32", "-ffreestanding", "-D__wasi__", "-D__wasm32__", "-I/usr/include/wasm32-wasi"] },
    has: ["__wasi_filestat_t", "__WASI_ERRNO_BADF"],
  },
  { header: "windows.h", ...MINGW, options: ["--only", WINDOWS_PART], has: ["WIN32_FIND_DATAW", "DCB", "WM_PAINT"] },
  { header: EDGES, has: ["beside_many", "AFTER_THE_BAD"], warned: EDGE_WARNINGS },
  { header: EDGES, ...MINGW, has: ["embeds"], warned: [...EDGE_WARNINGS, "mixed", "shares", "gaps", "too_wide"] },
  {
    header: EDGES,
    target: "i686-linux-gnu",
    options: ["--", "-ffreestanding"],
    gcc: { flags: ["-m32", "-msse2", "-ffreestanding"] },
    has: ["scalars"],
    warned: EDGE_WARNINGS,
  },
];

/** The tags of the structs and unions that the header itself defines, by gcc's preprocessor. */
function ownTags({ header, gcc: { prefix = "", flags = [] } = {} }: Case): string[] {
  const files = run(`${prefix}gcc`, [...flags, "-E", "-x", "c", "-"], `#include <${header}>`).split(/^# \d+ "/m);
  const own = files.filter((part) => part.slice(0, part.indexOf('"')).endsWith(header)).join("");
  return Array.from(own.matchAll(/\b(?:struct|union)\s+(\w+)\s*\{/g), ([, tag]) => tag).filter(
    (tag) => tag !== "local",
  );
}

const imports = new Map<Case, ReturnType<typeof imported>>();

function importOf(example: Case) {
  const { header, target = LINUX, options = [] } = example;
  if (!imports.has(example)) imports.set(example, imported(header, "--target", target, ...options));
  return imports.get(example);
}

for (const example of CASES) {
  const { header, target = LINUX, options = [], gcc, has, warned = [] } = example;

  test(`gcc agrees with ${header === EDGES ? basename(header) : header} for ${target}`, async ({ annotate }) => {
    const result = await importOf(example);
    await annotate(JSON.stringify(await expectGccToAgree(result.text, `#include <${header}>`, gcc)));
    expect(result.warned.sort()).toEqual([...warned].sort());
    const wanted = [...has, ...(options.includes("--only") ? [] : ownTags(example))];
    expect(wanted.filter((name) => !new RegExp(`^export const ${name}_?[: ]`, "m").test(result.text))).toEqual([]);
  });
}

/** A module that declares and uses a type for each keyword of TypeScript that C allows as a name. */
function moduleOfKeywords() {
  const inC = /^(break|case|const|continue|default|do|else|enum|for|if|return|static|switch|typeof|void|while)$/;
  const { FirstKeyword, LastKeyword } = ts.SyntaxKind;
  const keywords = Array.from({ length: LastKeyword - FirstKeyword + 1 }, (_, index) =>
    ts.tokenToString(FirstKeyword + index),
  );
  const names = [...keywords, "Object", "Array", "Symbol", "Promise", "eval", "globalThis"].filter(
    (name) => !inC.test(name),
  );
  const lines = names.map((name) => `typedef struct { int ${name}; } ${name}; typedef ${name} a_${name}, *p_${name};`);
  return imported(headerWith(lines.join("\n")));
}

/** A project with all the modules in it. */
async function writeProject() {
  const modules = [await moduleOfKeywords()];
  for (const example of CASES) modules.push(await importOf(example));
  const compilerOptions = {
    ...{ strict: true, declaration: true, verbatimModuleSyntax: true, noUnusedLocals: true },
    ...{ module: "NodeNext", target: "ES2022", lib: ["ES2022"], types: [], noEmit: true },
  };
  const project = writeFiles({
    ...Object.fromEntries(modules.map(({ text }, index) => [`module${index}.mts`, text])),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "node_modules/.keep": "",
  });
  symlinkSync(ROOT, join(project, "node_modules/maybe-uninit"));
  return project;
}

test.each([
  ["typescript-7", ["--isolatedDeclarations"]],
  ["typescript", ["--isolatedDeclarations"]],
  ["typescript-5.4", []],
])("%s %j passes every module", async (compiler, flags) => {
  const tsc = join(ROOT, `node_modules/${compiler}/bin/tsc`);
  const { status, stdout } = tryRun(process.execPath, [tsc, "-p", await writeProject(), ...flags]);
  expect({ status, errors: stdout.slice(0, 3000) }).toEqual({ status: 0, errors: "" });
});

test("the lint rules pass every module", async () => {
  const cwd = await writeProject();
  const parserOptions = { project: "tsconfig.json", tsconfigRootDir: cwd };
  const typed = { files: ["*.mts"], languageOptions: { parserOptions } };
  const overrideConfig = [tseslint.configs.base, maybeUninit.configs.strict, typed].flat();
  const results = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles("*.mts");
  expect(results.map(({ messages }) => messages)).toEqual(Array(CASES.length + 1).fill([]));
});
