// node suspending.js LIBRARY. Several calls start at once, and the first would wake first.
import { cstring, i32, i64 } from "maybe-uninit";
import { func, out, ref } from "maybe-uninit/ffi";
import { load } from "./load.js";

const lib = await load(process.argv[2]);
const { slow } = lib.bindAsync({ slow: func([ref(cstring()), i32, func([i32], i32), out(i32)], i64) });
const tenfold = (n: number) => n * 10;

function fail(): never {
  throw new Error("from the callback");
}

const calls = [slow("abc", 1, tenfold), slow("abcde", 20, tenfold), slow("", 1, fail), slow("a", 0, tenfold)];
const results = await Promise.all(calls.map((call) => call.then(String, (error) => error.message)));
console.log(JSON.stringify([...results, String(await slow("ab", 1, tenfold))]));
