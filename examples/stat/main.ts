// libc fills a struct whose layout nobody typed. This command wrote the module beside this file:
//
//   npx maybe-uninit import sys/stat.h --target x86_64-linux-gnu --only '^(stat|S_IF(MT|DIR))$' \
//     --reserved '^__(pad|glibc_reserved)' -o sys-stat.generated.ts
import koffi from "koffi";
import { outParam, uninit } from "maybe-uninit";
import { S_IFDIR, S_IFMT, stat } from "./sys-stat.generated.js";

if (process.platform !== "linux" || process.arch !== "x64") {
  console.log("skipped: the module was imported for x86-64 Linux");
  process.exit();
}

const callStat = koffi.load(null).func("int stat(const char *path, void *result)");

for (const path of process.argv.length > 2 ? process.argv.slice(2) : ["."]) {
  const result = outParam(uninit(stat), ({ bytes }) => callStat(path, bytes) === 0);
  if (result) {
    const { st_mode, st_size, st_mtim } = result.assumeInit();
    const kind = (st_mode & S_IFMT) === S_IFDIR ? "directory" : "file";
    console.log(`${path}: a ${kind} of ${st_size} bytes, modified at ${st_mtim.tv_sec} s`);
  } else {
    console.log(`${path}: failed with errno ${koffi.errno()}`);
  }
}
