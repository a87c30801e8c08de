import {
  allocate,
  arena,
  array,
  boxed,
  cstring,
  f32,
  flexible,
  maybeUninit,
  option,
  outParam,
  ptrTo,
  struct,
  u8,
  u16,
  u32,
  wasm32,
  withLength,
  zeroed,
} from "maybe-uninit";

const heap = arena();
const Point = struct({ x: u8, y: u8 });
const Job = struct({
  name: wasm32.pointer(cstring()),
  items: wasm32.pointer(f32, { count: "count" }),
  count: wasm32.usize,
});

// The hand-over needs every slot.
const job = heap.uninit(Job).write("name", heap.string("größe")).write("count", 3);
heap.address(job); // compile error: unwritten: items; throws uninit-read
heap.release(job); // compile error: unwritten: items; throws uninit-read
heap.address(heap.init(boxed<number>(), 1)); // compile error: a boxed value has no bytes; throws invalid-layout
const ready = job.write("items", heap.init(array(f32, 3), [1, 2, 3]));
heap.address(ready) satisfies number;
ready.read("name").unsafeLoad().read().toUpperCase(); // => 'GRÖSSE'
ready.read("items").unsafeLoad(ready.read("count")).read(); // => [ 1, 2, 3 ]
ready.read("items").unsafeLoad(3n).read(2); // => 3
ready.read("items").unsafeLoad(2).read(2); // compile error: <an index below 2>
heap.address(heap.uninit(struct({}))) satisfies number;

// A pointer takes only a written target of its own layout.
const holder = heap.uninit(struct({ p: wasm32.pointer(Point) }));
const half = heap.uninit(Point).write("x", 1);
holder.write("p", half); // compile error: Partial<
holder.write({ p: half }); // compile error: Partial<
holder.assign({ p: half }); // compile error: Partial<
holder.write("p", heap.uninit(array(Point, 2)).write(0, { x: 1, y: 2 })); // compile error: Partial<
holder.write("p", heap.init(struct({ x: u8 }), { x: 1 })); // compile error: Init<; throws invalid-value
holder.write("p", heap.init(struct({ x: u8, y: u8, z: u8 }), { x: 1, y: 2, z: 3 })); // compile error: Init<; throws invalid-value
holder.write("p", 8); // compile error: a place in the arena; throws invalid-value
holder.write("p", null); // compile error: null; throws invalid-value
holder.write("p", half.write("y", 2)).read("p").field("y").read(); // => 2
holder.write("p", heap.init(array(Point, 1), [{ x: 1, y: 2 }]));
holder.write("p", ptrTo(half));
holder.write("p", heap.ptr(Point, 0)); // compile error: null; throws invalid-value

// Zero is null, and no pointer.
zeroed(option(wasm32.pointer(u8))).read(); // => null
zeroed(struct({ p: wasm32.pointer(u8) })).read(); // compile error: unwritten: p

// Room may be in any state.
const out = heap.uninit(wasm32.pointer(maybeUninit(Point)));
out.write(heap.uninit(array(Point, 4)));
out.write(half).read().cast(Point).unsafeLoad().read("x"); // => 1
out.write(heap.uninit(u16)); // compile error: Uninit<; throws invalid-value

// Text of any length is text.
const text = heap.uninit(wasm32.pointer(cstring()));
text
  .write(heap.init(cstring(8), "abc"))
  .read()
  .unsafeLoad(2)
  .read(); // => 'ab'
text.write(heap.uninit(cstring(8))); // compile error: Uninit<
heap.uninit(cstring()); // compile error: no length yet; throws invalid-layout
allocate(8, 1).unsafeLoad(cstring()); // compile error: no length yet; throws invalid-layout

// So is a tail.
const Message = struct({ length: u8, data: flexible(u8, "length") });
const message = heap.uninit(wasm32.pointer(Message));
const header = heap.uninit(withLength(Message, 2)).write("length", 2);
message.write(header); // compile error: Partial<
const sent = message.write(header.write("data", [7, 8])).read();
sent.unsafeLoad().read("data"); // => [ 7, 8 ]
sent.unsafeLoad(2).read("data.1"); // => 8

// Several places come back written, or none.
const filled = outParam([heap.uninit(Point), heap.uninit(u32)], ([point, n]) => point.address !== n.address);
filled[0].read(); // compile error: possibly 'undefined'
filled?.[0].read("x"); // => 0
filled?.[1].read().toFixed(1); // => '0.0'
outParam(half, () => true, { kept: true }); // compile error: kept; throws invalid-value
outParam([half, heap.uninit(boxed())], () => true); // compile error: a boxed value has no bytes; throws invalid-layout
outParam([half].slice(), (targets) => targets.length === 1)?.map((point) => point.read("y")); // => [ 0 ]
