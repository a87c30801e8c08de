// Node on other machines, by emulation. Any test may use these: `arm64.node(project, ["main.js"])`.
import { spawnSync } from "node:child_process";
import { closeSync, cpSync, existsSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { run } from "../oracle/compilers.js";
import type { AbiName } from "../oracle/shapes.js";

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "maybe-uninit");

/** The folder of something that install.sh downloads, once it is there. */
export function installed(name: string, folder = name): string {
  run(join(import.meta.dirname, "install.sh"), [name]);
  return join(CACHE, folder);
}

export interface Machine {
  readonly name: string;
  readonly abi: AbiName;
  /** Of a library's file. */
  readonly extension: string;
  /** Builds C source as a library. */
  compile(source: string, file: string): void;
  /** Runs Node in a project, and gives what it printed. If the project has koffi, it gets this machine's binary. */
  node(project: string, args: string[]): string;
}

/** Through files, since Node under Wine cannot write to a pipe. */
function printed([command, ...args]: string[], cwd: string, env = {}): string {
  const files = ["stdout", "stderr"].map((name) => join(cwd, `${name}.txt`));
  const descriptors = files.map((file) => openSync(file, "w"));
  const { status, signal, error } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    stdio: ["ignore", ...descriptors],
    // A test's own timeout cannot end a synchronous call.
    timeout: 600_000,
    killSignal: "SIGKILL",
  });
  descriptors.forEach((descriptor) => closeSync(descriptor));
  const [stdout, stderr] = files.map((file) => readFileSync(file, "utf8"));
  if (status === 0) return stdout.trim();
  throw new Error(`${command} ${args.join(" ")} ended with ${signal ?? status}:\n${stdout}${stderr}`, { cause: error });
}

function addKoffi(project: string, folder: string, binary: string) {
  const manifest = join(project, "node_modules/koffi/package.json");
  if (!existsSync(manifest)) return;
  const { version } = JSON.parse(readFileSync(manifest, "utf8"));
  cpSync(join(folder, "koffi", version), join(project, `node_modules/@koromix/koffi-${binary}`), { recursive: true });
}

/** The generated C expects a signed `char`. */
const compiling =
  (compiler: string, ...flags: string[]) =>
  (source: string, file: string) =>
    void run(
      compiler,
      ["-shared", "-fPIC", "-fsigned-char", "-O1", "-w", ...flags, "-x", "c", "-", "-o", file],
      source,
    );

/** Debian 13's Node, with its libsqlite3.so.0. */
function underQemu(name: string, abi: AbiName, emulator: string[], binary: string): Machine {
  return {
    name,
    abi,
    extension: ".so",
    compile: compiling(`${abi}-linux-gnu-gcc`),
    node(project, args) {
      const root = installed(name);
      addKoffi(project, root, binary);
      return printed([...emulator, "-L", root, join(root, "usr/bin/node"), ...args], project);
    },
  };
}

// The default processor signs its return addresses, which is slow to emulate.
export const arm64 = underQemu("arm64", "aarch64", ["qemu-aarch64", "-cpu", "cortex-a72"], "linux-arm64");

export const x86 = underQemu("x86", "i686", ["qemu-i386"], "linux-ia32");

export const windows: Machine = {
  name: "windows",
  abi: "win64",
  extension: ".dll",
  // `bitfields` follows System V's rules.
  compile: compiling("x86_64-w64-mingw32-gcc", "-mno-ms-bitfields"),
  node(project, args) {
    const root = installed("windows");
    addKoffi(project, root, "win32-x64");
    // Without the overrides, Wine offers to download .NET and a browser.
    const env = { WINEPREFIX: join(root, "wine"), WINEDLLOVERRIDES: "mscoree=;mshtml=", WINEDEBUG: "-all" };
    const ready = join(env.WINEPREFIX, "ready");
    if (!existsSync(ready)) {
      printed(["wine", "winecfg", "-v", "win10"], project, env);
      mkdirSync(ready);
    }
    return printed(["wine", join(root, "node.exe"), ...args], project, env);
  },
};

/** This machine itself. */
export const x64: Machine = {
  name: "x64",
  abi: "x86_64",
  extension: ".so",
  compile: compiling("gcc"),
  node: (project, args) => printed([process.execPath, ...args], project),
};
