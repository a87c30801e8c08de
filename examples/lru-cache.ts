// An LRU cache on a doubly linked list. Its two sentinel nodes have links, but no key and no value.
import { array, boxed, maybeUninit, struct, u32, uninit } from "maybe-uninit";

const HEAD = 0;
const TAIL = 1;

export function lruCache<K, V>(capacity: number, onEvict: (value: V) => void) {
  if (!Number.isInteger(capacity) || capacity < 1) throw new RangeError("a cache holds at least one entry");
  const Entry = struct({ key: boxed<K>(), value: boxed<V>({ drop: onEvict }) });
  const Node = struct({ prev: u32, next: u32, entry: maybeUninit(Entry) });
  // A node is `Init` once it has links, since a `maybeUninit` needs no write.
  const nodes = uninit(array(Node, capacity + 2)).initWith((all) =>
    all.elements((node) => node.fields({ prev: (prev) => prev.write(HEAD), next: (next) => next.write(TAIL) })),
  );
  const indexOf = new Map<K, number>();

  function link(prev: number, next: number) {
    nodes.at(prev).write("next", next);
    nodes.at(next).write("prev", prev);
  }
  const unlink = (index: number) => link(nodes.at(index).read("prev"), nodes.at(index).read("next"));
  function pushFront(index: number) {
    link(index, nodes.at(HEAD).read("next"));
    link(HEAD, index);
  }
  const entryAt = (index: number) => nodes.at(index).at("entry");

  function get(key: K): V | undefined {
    const index = indexOf.get(key);
    if (index === undefined) return undefined;
    unlink(index);
    pushFront(index);
    // SAFETY: the map lists only nodes whose entry is written. A slip would be a MemoryError.
    return entryAt(index).unsafeRead("value");
  }

  function set(key: K, value: V) {
    const reused = indexOf.get(key) ?? (indexOf.size === capacity ? nodes.at(TAIL).read("prev") : undefined);
    const index = reused ?? indexOf.size + 2;
    if (reused !== undefined) {
      unlink(index);
      // SAFETY: a node between the sentinels has an entry.
      indexOf.delete(entryAt(index).unsafeRead("key"));
      entryAt(index).drop();
    }
    entryAt(index).write({ key, value });
    indexOf.set(key, index);
    pushFront(index);
  }

  return {
    get,
    set,
    hasSentinelEntry: () => entryAt(HEAD).isInit() || entryAt(TAIL).isInit(),
    close: () => void nodes.drop(),
  };
}

const cache = lruCache<string, number>(2, (value) => console.log(`dropped ${value}`));
cache.set("a", 1);
cache.set("b", 2);
cache.get("a");
cache.set("c", 3);
console.log(["a", "b", "c"].map(cache.get), cache.hasSentinelEntry());
cache.close();
