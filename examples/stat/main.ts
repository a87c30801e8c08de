// libc fills a struct whose layout nobody typed. This command wrote the module beside this file:
//
//   npx maybe-uninit import sys/stat.h --target x86_64-linux-gnu --functions --notes stat.notes.json --no-comments \
//     --only '^(stat|S_IF(MT|DIR))$' --reserved '^__(pad|glibc_reserved)' -o sys-stat.generated.ts
import koffi from "koffi";
import { nativeLibrary } from "maybe-uninit/ffi";
import { functions, S_IFDIR, S_IFMT } from "./sys-stat.generated.js";

if (process.platform !== "linux" || process.arch !== "x64") {
  console.log("skipped: the module was imported for x86-64 Linux");
  process.exit();
}

const libc = nativeLibrary(koffi, null).bind(functions);

for (const path of process.argv.length > 2 ? process.argv.slice(2) : ["."]) {
  const [, result] = libc.stat(path);
  if (result) {
    const kind = (result.st_mode & S_IFMT) === S_IFDIR ? "directory" : "file";
    console.log(`${path}: a ${kind} of ${result.st_size} bytes, modified at ${result.st_mtim.tv_sec} s`);
  } else {
    console.log(`${path}: failed with errno ${koffi.errno()}`);
  }
}
