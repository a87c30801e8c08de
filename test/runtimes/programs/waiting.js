// Touches what hosts differ in for an asynchronous call: the threads, their errno, and callbacks from them.
import koffi from "koffi";
import { cstring, i32, u32, unit, x86_64 } from "maybe-uninit";
import { func, nativeLibrary, owned, ref, resource } from "maybe-uninit/ffi";

const { pointer, usize } = x86_64;
const File = resource(x86_64.handle("FILE"), { drop: "fclose" });
const c = nativeLibrary(koffi, "libc.so.6").bindAsync({
  usleep: func([u32], i32),
  qsort: func([pointer(i32, { count: "1" }), usize, usize, func([ref(i32), ref(i32)], i32)], unit),
  fopen: func([ref(cstring()), ref(cstring())], owned(File), { throws: true }),
  fgetc: func([File], i32),
});

let ticked = false;
setTimeout(() => (ticked = true));
await c.usleep(100_000);

const lists = Array.from({ length: 600 }, () => Int32Array.of(3, 1, 2));
const sorts = await Promise.allSettled(
  lists.map((list, index) => c.qsort(list, 3, 4, (a, b) => (index === 7 ? JSON.parse("{") : a - b))),
);

const file = await c.fopen("/dev/zero", "r");
const reading = c.fgetc(file);
file.drop();

console.log(
  JSON.stringify({
    ticked,
    sorted: lists.filter((list) => list.join() === "1,2,3").length,
    rejected: sorts.flatMap(({ status }, index) => (status === "rejected" ? [index] : [])),
    read: await reading,
    errno: await c.fopen("/no/such/file", "r").catch((error) => error.errno),
  }),
);
