// Real headers, from Debian's packages. gcc judges every fact, and tsc and our lint rules the module.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import maybeUninit from "../../src/eslint/index.js";
import { writeFiles } from "../cli/files.js";
import { ROOT } from "../support/examples.js";
import { run, tryRun } from "./compilers.js";
import { expectGccToAgree, type Gcc } from "./import-facts.js";
import { EDGES, imported } from "./import.js";

interface Case {
  header: string;
  target?: string;
  options?: string[];
  gcc?: Gcc;
  /** Names that must be exported. */
  has: string[];
  warned?: string[];
}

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
    gcc: { flags: ["-mx32", "-ffreestanding", "-D__wasi__", "-I/usr/include/wasm32-wasi"] },
    has: ["__wasi_filestat_t", "__WASI_ERRNO_BADF"],
  },
  { header: "windows.h", ...MINGW, options: ["--only", WINDOWS_PART], has: ["WIN32_FIND_DATAW", "DCB", "WM_PAINT"] },
  { header: EDGES, has: ["beside_many", "AFTER_THE_BAD"], warned: EDGE_WARNINGS },
  { header: EDGES, ...MINGW, has: ["either_b"], warned: EDGE_WARNINGS },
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

async function expectCleanModule(text: string, compilers: string[]) {
  const compilerOptions = {
    ...{
      strict: true,
      declaration: true,
      isolatedDeclarations: true,
      verbatimModuleSyntax: true,
      noUnusedLocals: true,
    },
    ...{ module: "NodeNext", target: "ES2022", lib: ["ES2022"], types: [], noEmit: true },
  };
  const { isolatedDeclarations: _, ...olderOptions } = compilerOptions;
  const project = writeFiles({
    "module.mts": text,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "typescript-5.4.json": JSON.stringify({ compilerOptions: olderOptions }),
    "node_modules/.keep": "",
  });
  symlinkSync(ROOT, join(project, "node_modules/maybe-uninit"));
  for (const compiler of compilers) {
    const config = join(project, compiler === "typescript-5.4" ? `${compiler}.json` : "tsconfig.json");
    const { status, stdout } = tryRun(process.execPath, [join(ROOT, `node_modules/${compiler}/bin/tsc`), "-p", config]);
    expect({ compiler, status, errors: stdout.slice(0, 3000) }).toEqual({ compiler, status: 0, errors: "" });
  }
  const typed = {
    files: ["*.mts"],
    languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: project } },
  };
  const overrideConfig = [tseslint.configs.base, maybeUninit.configs.strict, typed].flat();
  const [{ messages }] = await new ESLint({ cwd: project, overrideConfigFile: true, overrideConfig }).lintFiles(
    "module.mts",
  );
  expect(messages).toEqual([]);
}

for (const example of CASES) {
  const { header, target = "x86_64-linux-gnu", options = [], gcc, has, warned = [] } = example;
  const title = `${header.replace(/^\/.*\//, "")} for ${target}`;
  const importIt = () => imported(header, "--target", target, ...options);

  test(`gcc agrees with ${title}`, async ({ annotate }) => {
    const result = await importIt();
    const counts = await expectGccToAgree(result.text, `#include <${header}>`, gcc);
    await annotate(JSON.stringify(counts));
    expect(result.warned.sort()).toEqual([...warned].sort());
    const wanted = [...has, ...(options.includes("--only") ? [] : ownTags(example))];
    expect(wanted.filter((name) => !new RegExp(`^export const ${name}_?[: ]`, "m").test(result.text))).toEqual([]);
  });

  test(`tsc and the lint rules pass ${title}`, async () => {
    const others = header === EDGES && !gcc ? ["typescript-5.4", "typescript-7"] : [];
    await expectCleanModule((await importIt()).text, ["typescript", ...others]);
  });
}
