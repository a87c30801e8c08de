// Two programs whose types depend on themselves, beside the forms that docs/guarantees.md gives for them.
import { arena, option, struct, u8, uninit, wasm32, write } from "maybe-uninit";
import type { Init, Option, Pointer, Struct } from "maybe-uninit";

export class Inferred {
  count;
  constructor() {
    this.count = uninit(u8);
    write(this.count, 0);
  }
} // compile error: implicitly has type 'any'

class Initialized {
  readonly count = uninit(u8);
  readonly first;
  constructor() {
    write(this.count, 7);
    this.first = this.count.read();
  }
}
new Initialized().first.toFixed(); // => '7'

type Node = Struct<{ next: Option<Pointer<Node>> }>;
const Node: Node = struct({ next: option(wasm32.pointer(() => Node)) });
const heap = arena();

let inferred: Init<Node> | null = null;
for (let count = 0; count < 3; count++) {
  const node = heap.init(Node, { next: inferred });
  inferred = node;
} // compile error: implicitly has type 'any'

let direct: Init<Node> | null = null;
for (let count = 0; count < 3; count++) direct = heap.init(Node, { next: direct });
heap.blocks().map(({ size }) => size); // => [ 4, 4, 4 ]
