import type { ClangResult } from "../clang/clang.js";
import { Failure } from "../failure.js";

/** Runs clang on the headers, followed by `more`. */
export type Compile = (flags: readonly string[], more?: string) => Promise<ClangResult>;

/** No optimizer or sanitizer runs, so that the IR says what the source does. */
export const TO_IR = ["-S", "-emit-llvm", "-Xclang", "-disable-llvm-passes"];

export function outputOf({ ok, stdout, stderr }: ClangResult, complaint: string): string {
  if (!ok) throw new Failure(`${complaint}:\n${stderr.trimEnd()}`);
  return stdout;
}

/** Words of C++, or one of its standard headers, in the lines that clang quotes. */
const SIGN_OF_CPP = /\bextern\s*"C|'(namespace|class|using|template|constexpr)'|\w::\w|'[a-z_]+' file not found/;

/** The failure for headers that clang refused. Its own message never says that they may be C++. */
export async function refusalOf({ stderr }: ClangResult, compile: Compile): Promise<Failure> {
  const isCpp = SIGN_OF_CPP.test(stderr) || (await compile(["-x", "c++", ...TO_IR])).ok;
  const advice = `
Headers are read as C, and these seem to be C++. Import a header that C can include.
In one for both languages, extern "C" { and its } stand under #ifdef __cplusplus.`;
  return new Failure(`the headers do not compile:\n${stderr.trimEnd()}${isCpp ? advice : ""}`);
}
