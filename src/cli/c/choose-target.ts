import type { ImportOptions } from "../arguments.js";
import type { Clang } from "../clang/clang.js";
import { WASM_CLANG } from "../clang/wasm.js";
import { outputOf } from "./compiler.js";
import { hostTriple, isSameMachine, readTarget, type Target } from "./target.js";

const REFUSED = "clang refused the target or a flag";

/** Flags that lead clang to another machine than its target names. */
const CHANGES_MACHINE = /^-(m(16|32|x32|64)|arch)$/;

async function tripleUnder(clang: Clang, flags: readonly string[]): Promise<string> {
  const ir = outputOf(await clang.run([...flags, "-w", "-S", "-emit-llvm"], ""), REFUSED);
  return /^target triple = "(.*)"/m.exec(ir)?.[1] ?? hostTriple();
}

/** The machine that the module is for, and the flags that make the compiler build for it. */
export async function chooseTarget(
  clang: Clang,
  options: Pick<ImportOptions, "target" | "clang" | "clangFlags">,
): Promise<{ target: Target; flags: string[] }> {
  // A compiler that the user picked, such as `emcc`, may be made for another machine than this one.
  const hasOwnTarget = options.clang !== undefined && options.clang !== WASM_CLANG;
  const asked = options.target ?? (hasOwnTarget ? undefined : hostTriple());
  const flags = asked ? [`--target=${asked}`] : [];
  const predefined = outputOf(await clang.run([...flags, "-w", "-E", "-dM"], ""), REFUSED);
  const target = readTarget(asked ?? "the compiler's target", predefined);
  if (asked && !options.clangFlags.some((flag) => CHANGES_MACHINE.test(flag))) return { target, flags };

  const [expected, actual] = [asked ?? hostTriple(), await tripleUnder(clang, flags)];
  return { target: { ...target, triple: isSameMachine(expected, actual) ? expected : actual }, flags };
}
