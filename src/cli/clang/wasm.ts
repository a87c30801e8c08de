import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { hostTriple } from "../c/target.js";
import { type Clang, type ClangResult, textOf, throughPipes } from "./clang.js";
import { type FileTree, MountedHeaders } from "./mounted-headers.js";

export const WASM_CLANG = "@yowasp/clang";

interface RunOptions {
  stdin?(length: number): Uint8Array | null;
  stdout?(bytes: Uint8Array | null): void;
  stderr?(bytes: Uint8Array | null): void;
  decodeASCII?: boolean;
  fetchProgress?(): void;
}

/** The part of the package that is used. Its own types would make it a dependency of the build. */
interface WasmClangPackage {
  readonly commands: { clang(args: string[] | null, files: FileTree, options: RunOptions): Promise<unknown> };
  readonly Exit: new () => Error;
}

/** Under `npx` this package may lie in a cache, so the user's project is searched too. */
function locatePackage(): string | undefined {
  for (const importer of [import.meta.url, resolve("package.json")]) {
    try {
      return createRequire(importer).resolve(WASM_CLANG);
    } catch {
      continue;
    }
  }
  return undefined;
}

/** What an installed clang would add by itself. The package holds only clang's own headers, and WASI's. */
function systemFlags(target: string, userFlags: readonly string[]): string[] {
  const replaced = userFlags.some((flag) => /^(-nostd(lib)?inc|--sysroot|-isysroot)/.test(flag));
  if (replaced) return [];
  // The package files WASI's headers under that target's newer name.
  if (/^wasm32-(unknown-)?wasi$/.test(target))
    return ["-Xclang", "-internal-isystem", "-Xclang", "/usr/include/wasm32-wasip1"];
  if (process.platform !== "linux" || target.replace(/-(pc|unknown)-/, "-") !== hostTriple()) return [];
  const multiarch = hostTriple()
    .replace(/^i686/, "i386")
    .replace(/^armv7/, "arm");
  return ["/usr/local/include", `/usr/include/${multiarch}`, "/usr/include"].map((path) => `-idirafter${path}`);
}

async function runOnce(wasm: WasmClangPackage, args: string[], files: FileTree, source: string): Promise<ClangResult> {
  let unread = Buffer.from(source);
  const stdout: Uint8Array[] = [];
  const stderr: Uint8Array[] = [];
  let ok = true;
  try {
    await wasm.commands.clang(args, files, {
      stdin(length) {
        const chunk = unread.subarray(0, length);
        unread = unread.subarray(length);
        return chunk.length > 0 ? chunk : null;
      },
      // The bytes are a view of memory that the next write reuses.
      stdout: (bytes) => bytes && stdout.push(Buffer.from(bytes)),
      stderr: (bytes) => bytes && stderr.push(Buffer.from(bytes)),
      decodeASCII: false,
    });
  } catch (error) {
    if (!(error instanceof wasm.Exit)) throw error;
    ok = false;
  }
  // After a bad flag the package prints the driver's error, and reports success.
  return { ok: ok && stdout.length > 0, stdout: textOf(stdout), stderr: textOf(stderr) };
}

export async function loadWasmClang(target: string, userFlags: readonly string[]): Promise<Clang | undefined> {
  const path = locatePackage();
  if (!path) return undefined;
  const wasm = (await import(pathToFileURL(path).href)) as WasmClangPackage;
  // Loading in a step of its own is the only way to keep the package from printing its progress.
  await wasm.commands.clang(null, {}, { fetchProgress() {} });
  const system = systemFlags(target, userFlags);
  const headers = new MountedHeaders([...userFlags, ...system]);
  const advice = `${WASM_CLANG} does not know where the headers of ${target} are.
Name each of their folders with -- -idirafter <directory>, or install a clang that knows.\n`;

  async function run(flags: readonly string[], source: string): Promise<ClangResult> {
    const args = throughPipes(headers.flags, flags);
    const mountedSource = headers.mountIncludes(source);
    for (;;) {
      const result = await runOnce(wasm, args, headers.tree, mountedSource);
      const stderr = headers.withHostPaths(result.stderr);
      if (!result.ok && headers.mountMissing(stderr)) continue;
      const needsAdvice = system.length === 0 && /\.h' file not found/.test(stderr);
      return { ...result, stderr: needsAdvice ? stderr + advice : stderr };
    }
  }
  return { run, hostPath: (path) => headers.hostPath(path) };
}
