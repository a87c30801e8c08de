import type { ImportOptions } from "../arguments.js";
import { hostTriple } from "../c/target.js";
import { Failure } from "../failure.js";
import type { Clang } from "./clang.js";
import { installedClang, searchForClang } from "./installed.js";
import { loadWasmClang, WASM_CLANG } from "./wasm.js";

export async function findClang({ clang, clangFlags, target }: ImportOptions): Promise<Clang> {
  const command = clang ?? searchForClang(process.env.PATH ?? "") ?? WASM_CLANG;
  if (command !== WASM_CLANG) return installedClang(command, clangFlags);
  const loaded = await loadWasmClang(target ?? hostTriple(), clangFlags);
  if (loaded) return loaded;
  throw new Failure(
    `found no ${clang ?? "clang"}. Either
  - install clang (apt install clang, xcode-select --install, winget install LLVM.LLVM), or
  - run npm install --save-dev ${WASM_CLANG}, a clang in WebAssembly of about 100 MB.
--clang <command> names one that is not on the PATH.`,
  );
}
