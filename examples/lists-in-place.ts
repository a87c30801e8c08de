// A thousand growable lists, each built in its own slot. `new Array(1000).fill([])` would share one.
import { array, boxed, uninit } from "maybe-uninit";

const Buckets = array(boxed<string[]>(), 1000);

const half = uninit(Buckets).fill(0, 500, () => []); // Partial<…, "0..500">
const buckets = half.fill(500, 1000, () => []).assumeInit();

for (const word of ["stop", "pots", "tops", "bytes"]) {
  const hash = [...word].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  buckets[hash % buckets.length]?.push(word);
}

console.log(`${new Set(buckets).size} lists`);
console.log(buckets.filter((bucket) => bucket.length > 0));
