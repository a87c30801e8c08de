// Touches what hosts differ in for a call: koffi's addresses, views and callbacks, and WebAssembly's tables.
import { createRequire } from "node:module";
import koffi from "koffi";
import { array, cstring, f64, i32, struct, u8, unit, x86_64 } from "maybe-uninit";
import { func, nativeLibrary, out, ref, wasmLibrary } from "maybe-uninit/ffi";

const { pointer, usize, voidPointer } = x86_64;
const lib = nativeLibrary(koffi, "libc.so.6");
const libc = lib.bind({
  strerror: func([i32], ref(cstring())),
  errorAt: func([i32], pointer(cstring()), { symbol: "strerror" }),
  frexp: func([f64, out(i32)], f64),
  div: func([i32, i32], struct({ quot: i32, rem: i32 })),
  qsort: func([pointer(i32, { count: "1" }), usize, usize, func([ref(i32), ref(i32)], i32)], unit),
  memset: func([voidPointer({ count: "2" }), i32, usize], unit),
  chdir: func([ref(cstring())], i32),
});

const sorted = Int32Array.of(3, 1, 2);
// Often enough for the call to get hot.
for (let round = 0; round < 2500; round++) libc.qsort(sorted.reverse(), 3, 4, (a, b) => a - b);

let thrown;
try {
  libc.qsort(new Int32Array(2), 2, 4, () => {
    throw new Error("from the callback");
  });
} catch (error) {
  thrown = error.message;
}

const place = lib.arena().init(array(u8, 2), [0, 0]);
libc.memset(place, 7, 2);

const table = new WebAssembly.Table({ initial: 1, element: "anyfunc" });
const { apply } = wasmLibrary({ table, apply: (index, n) => table.get(index)(n) }).bind({
  apply: func([func([i32], i32), i32], i32),
});

console.log(
  JSON.stringify({
    text: libc.strerror(2),
    output: libc.frexp(48),
    byValue: libc.div(7, 2),
    sorted: [...sorted],
    thrown,
    place: place.read(),
    foreign: libc.errorAt(2).unsafeLoad().read(),
    errno: libc.chdir("/no/such/directory") && koffi.errno(),
    wasm: apply((n) => n * 2, 21),
    oneCopy: createRequire(import.meta.url)("maybe-uninit/ffi").func === func,
  }),
);
