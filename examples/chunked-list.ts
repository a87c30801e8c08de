// A container written on raw pointers, as one would be in unsafe Rust. It is in chunked-list/list.ts.
import { boxed, u32 } from "maybe-uninit";
import { ChunkedList } from "./chunked-list/list.js";

const squares = new ChunkedList(u32);
for (let n = 0; n < 3000; n++) squares.insert(n, n * n);
squares.insert(1, 7);
console.log(`removed ${[2001, 1, 1].map((index) => squares.remove(index)).join(", ")}; ${squares.length} left`);

const files = new ChunkedList(boxed<string>({ drop: (name) => console.log(`closed ${name}`) }));
for (const name of ["c", "b", "a"]) files.insert(0, name);
console.log(`took ${files.remove(1)}`);
files.clear();
