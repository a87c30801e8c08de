// Written for a module with --functions, from before fields were function pointers and the lengths of text were checked.
import koffi from "koffi";
import { array, decode, i32, i64, init, struct, u64, x86_64, zeroed } from "maybe-uninit";
import type { Init, Value } from "maybe-uninit";
import { func, nativeLibrary, ref } from "maybe-uninit/ffi";
import { compare_fn, either, functions, ops } from "./calls.generated.js";

const lib = nativeLibrary(koffi, null);
const [c, heap] = [lib.bind(functions), lib.arena()];
const ascending = lib.callback(func([ref(i32), ref(i32)], i32), (a, b) => a - b);

const value: Value<ops> = { compare: ascending.address, done: 0n, table: [0n, 1n], n: 1n, size: 2n };
const place = heap.init(ops, value).write("table", BigUint64Array.of(3n, 4n));
const address: bigint = place.read("compare");
const numbers = Int32Array.of(3, 1, 2);
c.qsort(numbers, 3, 4, address);
const table: BigUint64Array = place.at("table").view();
console.log(numbers.join(), table.join(), decode(ops, place.bytes()).n, zeroed(ops).read());
console.log(init(either, { n: 1n }).bytes().join(), init(compare_fn, 5n).read());

const { ptr } = x86_64;
const ByHand = struct({ compare: ptr, done: ptr, table: array(ptr, 2), n: i64, size: u64 });
const same: Init<ops> = heap.init(ByHand, value);
console.log(heap.init(x86_64.pointer(ops), same).read().read().size);

const [bytes, text] = [new Uint8Array(8), heap.string("1234567")];
c.strcpy(bytes, "a");
c.strcpy(text, "b");
console.log(c.atoi("42"), bytes.join(), text.read());
