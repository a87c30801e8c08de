// What a target's triple says. It imports only types and reads nothing of this process, so that the command can use it too.
import type { TargetFacts } from "../../../types/ffi/targets.js";
import type { Machine } from "../native/conventions.js";

/** By Node's `process.arch`. */
const PROCESSORS: Readonly<Record<string, string>> = {
  x64: "x86_64",
  ia32: "i686",
  arm64: "aarch64",
  arm: "armv7",
  ppc64: "powerpc64le",
  loong64: "loongarch64",
};

/** By Node's `process.platform`. */
const SYSTEMS: Readonly<Record<string, string>> = {
  linux: "linux-gnu",
  darwin: "apple-darwin",
  win32: "pc-windows-msvc",
  android: "linux-android",
};

export function tripleOf({ arch, platform }: Machine): string {
  const suffix = arch === "arm" && platform === "linux" ? "eabihf" : "";
  return `${PROCESSORS[arch] ?? arch}-${SYSTEMS[platform] ?? `unknown-${platform}`}${suffix}`;
}

/** The first that matches counts. */
const PLATFORMS: readonly (readonly [string, RegExp])[] = [
  ["win32", /-(windows|win32|mingw)/],
  ["darwin", /-(darwin|macos)/],
  ["android", /-android/],
  ["linux", /-linux/],
];

/** In Node's words. WebAssembly has no platform, since a module does not show which C library it was built with. */
export function machineOf(triple: string): Machine {
  const [first = "", ...rest] = triple.split("-");
  const processor = first
    .replace(/^amd64$/, "x86_64")
    .replace(/^arm64e?$/, "aarch64")
    .replace(/^i\d86$/, "i686")
    .replace(/^arm(v\w+)?$/, "armv7");
  const arch = Object.keys(PROCESSORS).find((key) => PROCESSORS[key] === processor) ?? processor;
  const other = rest.at(-1)?.replace(/[\d.]+$/, "") ?? "";
  const platform = arch.startsWith("wasm") ? "" : (PLATFORMS.find(([, name]) => name.test(triple))?.[0] ?? other);
  return { arch, platform };
}

/** Equal for the triples that one library may have been built for, however they are spelled. */
export function platformOf(triple: string): string {
  const { arch, platform } = machineOf(triple);
  return `${arch} ${platform}${triple.includes("-musl") ? " musl" : ""}`;
}

/** It leaves out what the compilers for one platform differ in. */
export function factsOf(triple: string, pointerSize: number): TargetFacts {
  const { arch, platform } = machineOf(triple);
  const common = { size_t: pointerSize, align64: arch === "ia32" && platform !== "win32" ? 4 : 8 };
  if (platform === "win32") return { ...common, long: 4, wchar_t: 2, bitFields: "Microsoft" };
  const isDouble = arch === "arm" || (arch === "arm64" && platform === "darwin");
  const longDouble = isDouble ? 8 : arch === "ia32" ? 12 : 16;
  return { ...common, long: pointerSize, wchar_t: 4, longDouble, bitFields: "System V" };
}
