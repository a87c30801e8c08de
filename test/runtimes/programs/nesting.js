// Callbacks that are made inside callbacks. koffi ties such a pointer to the depth of its stack, and Node 24 then crashes.
import koffi from "koffi";
import { f32, f64, i8, i32, unit, x86_64 } from "maybe-uninit";
import { func, nativeLibrary, ref } from "maybe-uninit/ffi";

const { pointer, usize } = x86_64;
const Compare = func([ref(i32), ref(i32)], i32);
const lib = nativeLibrary(koffi, "libc.so.6");
const { qsort } = lib.bind({ qsort: func([pointer(i32, { count: "1" }), usize, usize, Compare], unit) });

function sorted(compare, list = Int32Array.of(3, 1, 2)) {
  qsort(list, list.length, 4, compare);
  return list.join("");
}

/** Runs something in a callback, once. */
function inside(action) {
  let result;
  sorted(() => ((result = action()), 0), new Int32Array(2));
  return result;
}

const ascending = (a, b) => a - b;
const nested = (depth) => (depth ? inside(() => nested(depth - 1)) : sorted(ascending));
const deep = nested(100);
const afterwards = Array.from({ length: 4 }, () => sorted(ascending));

// More than any reserve, which is filled again between the calls.
const lasting = Array.from({ length: 600 }, () => inside(() => inside(() => lib.callback(Compare, (a, b) => b - a))));
const fired = new Set(lasting.map((callback) => sorted(callback)));

const mixed = inside(() => lib.callback(func([i8, f64, i32], f64), (a, b, c) => a * b + c));
const fromC = koffi.call(mixed.address, koffi.proto("double", ["int8_t", "double", "int"]), -2, 0.25, 3);

let refused;
try {
  inside(() => lib.callback(func([f32], unit), () => {}));
} catch (error) {
  refused = error.kind;
}

console.log(JSON.stringify({ deep, afterwards, fired: [...fired], fromC, refused }));
