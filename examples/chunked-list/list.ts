import type { Init, Input, Layout, Ptr, Value } from "maybe-uninit";
import { alignOf, array, boxed, maybeUninit, option, ptrTo, sizeOf, struct, u8, u16, uninit } from "maybe-uninit";

const BUFFER_BYTES = 4078;

interface Node {
  readonly chunk: Init<typeof Chunk>;
}

/** 4,096 bytes. The first `length` elements of the buffer are written. */
export const Chunk = struct(
  { buffer: maybeUninit(array(u8, BUFFER_BYTES)), length: u16, next: option(boxed<Node>()) },
  { align: 16 },
);

const createNode = (next: Node | null): Node => ({ chunk: uninit(Chunk).write("length", 0).write("next", next) });

/** A linked list of chunks, each of which holds many elements. Every pointer access is checked. */
export class ChunkedList<T extends Layout> {
  readonly #element: T;
  readonly #capacity: number;
  readonly #head = createNode(null);
  #length = 0;

  constructor(element: T) {
    const stride = sizeOf(array(element, 1));
    this.#element = element;
    this.#capacity = Math.min(Math.floor(BUFFER_BYTES / stride), BUFFER_BYTES);
    if (this.#capacity < 2 || alignOf(element) > alignOf(Chunk))
      throw new RangeError("a chunk must have the room and the alignment for two elements");
  }

  get length(): number {
    return this.#length;
  }

  #slot({ chunk }: Node, index: number): Ptr<T> {
    // A pointer to the buffer alone, so that no mistake can reach the length or the link.
    return ptrTo(chunk.at("buffer")).cast(this.#element).add(index);
  }

  /** The node that holds an element, and the element's index there. The end belongs to the last node. */
  #find(index: number, max: number): [node: Node, index: number, previous: Node | undefined] {
    if (!Number.isInteger(index) || index < 0 || index > max) throw new RangeError(`no index ${index}`);
    let previous: Node | undefined;
    for (let node = this.#head; ;) {
      const length = node.chunk.read("length");
      const next = node.chunk.read("next");
      if (index < length || !next) return [node, index, previous];
      index -= length;
      [previous, node] = [node, next];
    }
  }

  /** Moves the upper half of a full node to a new one behind it. */
  #split(node: Node): void {
    const moved = Math.floor(this.#capacity / 2);
    const kept = this.#capacity - moved;
    const next = createNode(node.chunk.read("next"));
    this.#slot(node, kept).copyToNonoverlapping(this.#slot(next, 0), moved);
    next.chunk.replace("length", moved);
    node.chunk.replace("length", kept);
    node.chunk.replace("next", next);
  }

  insert(index: number, value: Input<T>): void {
    const [node, at] = this.#find(index, this.#length);
    const length = node.chunk.read("length");
    if (length === this.#capacity) {
      this.#split(node);
      return this.insert(index, value);
    }
    const slot = this.#slot(node, at);
    slot.copyTo(slot.add(1), length - at);
    try {
      slot.write(value);
    } catch (error) {
      slot.add(1).copyTo(slot, length - at);
      throw error;
    }
    node.chunk.replace("length", length + 1);
    this.#length++;
  }

  remove(index: number): Value<T> {
    const [node, at, previous] = this.#find(index, this.#length - 1);
    const length = node.chunk.read("length");
    const slot = this.#slot(node, at);
    const value = slot.read();
    // With `length - at`, this would run past the end of a full buffer, and be refused.
    slot.add(1).copyTo(slot, length - at - 1);
    node.chunk.replace("length", length - 1);
    if (length === 1) previous?.chunk.replace("next", node.chunk.read("next"));
    this.#length--;
    return value;
  }

  /** Drops every element, in order. The stale copies that shifting left behind are not dropped. */
  clear(): void {
    for (let node: Node | null = this.#head; node; node = node.chunk.replace("next", null)) {
      const length = node.chunk.replace("length", 0);
      for (let index = 0; index < length; index++) this.#slot(node, index).dropInPlace();
    }
    this.#length = 0;
  }
}
