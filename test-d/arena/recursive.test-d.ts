import { arena, array, i32, option, outParam, struct, union, wasm32 } from "maybe-uninit";
import type {
  Arena,
  ArrayOf,
  Init,
  Layout,
  Option,
  Partial,
  Pointer,
  Ptr,
  Scalar,
  Struct,
  Uninit,
  Union,
} from "maybe-uninit";

export type Node = Struct<{ value: Scalar<"i32">; next: Option<Pointer<Node>> }>;
export const Node: Node = struct({ value: i32, next: option(wasm32.pointer(() => Node)) });

const heap = arena();
const last = heap.init(Node, { value: 2, next: null });
const first = heap.uninit(Node).write("value", 1);
last.write("next", first); // compile error: Partial<

export function valuesFrom(head: Ptr<Node> | null): number[] {
  const values = [];
  for (let at = head; at;) {
    const node: Init<Node> = at.unsafeLoad();
    values.push(node.read("value"));
    at = node.read("next");
  }
  return values;
}
valuesFrom(heap.ptr(Node, heap.address(first.write("next", last)))); // => [ 1, 2 ]

// One annotation does for two structs, and an interface gives one a short name.
type TreeFields = {
  children: Pointer<ArrayOf<Pointer<Tree>, 2>>;
  link: Union<{ up: Pointer<Tree>; id: Scalar<"i32"> }>;
};
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the name is the point
export interface Tree extends Struct<TreeFields> {}
const Children = array(
  wasm32.pointer(() => Tree),
  2,
);
export const Tree: Tree = struct({
  children: wasm32.pointer(Children),
  link: union({ up: wasm32.pointer(() => Tree), id: i32 }),
});
heap.address(heap.uninit(Tree).write("link.id", 1)); // compile error: unwritten: children

// Generic code hands over what its signature says is written, and nothing else.
export function send<T extends Layout>(to: Arena<number>, place: Init<T>) {
  return to.address(place);
}
export function sendAny<T extends Layout>(to: Arena, place: Uninit<T>) {
  return to.address(place); // compile error: Uninit<T>
}
export function sendSome<Done extends string>(to: Arena, place: Partial<Node, Done>) {
  return to.release(place); // compile error: unwritten: value
}
export function sendState<P extends Uninit<Node>>(to: Arena, place: P) {
  return to.address(place); // compile error: 'P'
}
export function box<T extends Layout>(to: Arena, layout: T, place: Init<T>) {
  return to.init(wasm32.pointer(layout), place);
}
export function boxAny<T extends Layout>(to: Arena, layout: T, place: Uninit<T>) {
  return to.init(wasm32.pointer(layout), place); // compile error: Uninit<T>
}
export function everything<T extends Layout>(to: Arena, layout: T, at: Ptr<T>, place: Init<T>) {
  return [
    to.uninit(layout),
    to.ptr(layout, 8),
    at.unsafeLoad(),
    at.unsafeLoad(2),
    to.release(place),
    to.blocks(),
  ] as const;
}
export const load = <T extends Layout>(at: Ptr<T>): Init<T> => at.unsafeLoad();

load(box(heap, Node, last).read()).read("value"); // => 2
send(heap, last); // => 16

export function fillOne<T extends Layout, P extends Uninit<T>>(place: Uninit<T>, other: P): Init<T> | undefined {
  return outParam<T>(other, ({ bytes }) => bytes.length > 0) ?? outParam(place, ({ address }) => address > 0);
}
export function fillTwo<A extends Layout, B extends Layout>(a: Uninit<A>, b: Uninit<B>) {
  return outParam([a, b], ([first, second]) => first.address < second.address);
}
fillTwo(heap.uninit(i32), heap.uninit(Node))?.[1].read("next"); // => null

// Nor does the method pass for a function that takes less.
export const lax: (place: Uninit<Node>) => number = heap.address; // compile error: is not assignable
export const strict: (place: Init<Node>) => number = heap.address;
export const sendWritten = <P extends Init<Layout>>(to: Arena<number>, place: P): number => to.address(place);
export const fieldOf = <T extends Layout, K extends string>(at: Ptr<T>, key: K) => at.field(key);

export function sendUnsure<Done extends string, T extends Layout>(
  to: Arena,
  node: Partial<Node, Done | "value">,
  pair: Partial<Struct<{ id: Scalar<"i32">; body: T }>, "id">,
) {
  to.address(node); // compile error: unwritten: next
  to.address(pair); // compile error: unwritten: body
  to.uninit(Node).write("next", node); // compile error: Partial<Node
  return to.address(node.write("next", null));
}
