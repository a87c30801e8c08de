// node threads.js LIBRARY. Another thread grows the memory, and then a call needs the new part.
import { cstring, i32 } from "maybe-uninit";
import { func, ref } from "maybe-uninit/ffi";
import { load } from "./load.js";

const c = (await load(process.argv[2])).bind({ grow_elsewhere: func([], i32), length_of: func([ref(cstring())], i32) });
try {
  console.log(c.length_of("early"), c.grow_elsewhere(), c.length_of("x".repeat(2 ** 20)));
} catch (error) {
  console.log(error.message);
}
process.exit();
