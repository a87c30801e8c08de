import koffi from "koffi";
import { cstring, i32 } from "maybe-uninit";
import { func, nativeLibrary, ref } from "maybe-uninit/ffi";

const functions = { _chdir: func([ref(cstring())], i32), _errno: func([], ref(i32)) };

let inProcess;
try {
  nativeLibrary(koffi, null).bind(functions)._chdir(".");
} catch (error) {
  inProcess = error.kind;
}

const libc = nativeLibrary(koffi, "ucrtbase.dll").bind(functions);
koffi.errno(0);
const result = libc._chdir("no such directory");
console.log(JSON.stringify({ inProcess, result, ofKoffi: koffi.errno(), ofLibrary: libc._errno() }));
