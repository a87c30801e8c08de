import { expectTypeOf } from "expect-type";
import { arena, init, nonZero, ptrTo, struct, u8, u32, union, uninit, wasm32, x86_64 } from "maybe-uninit";
import type { Handle, Init, Layout, NamedStruct, Partial, Scalar, Struct, Uninit, VoidPointer } from "maybe-uninit";

const heap = arena();
const P = struct({ x: u8, y: u8 });

{
  const Db = x86_64.handle("sqlite3");
  const Statement = x86_64.handle("sqlite3_stmt");
  expectTypeOf(Db).toEqualTypeOf<Handle<"sqlite3", bigint>>();
  const db = init(Db, 1n).read();
  const address: bigint = db;
  init(Db, db);
  init(Db, null);
  init(Statement, address);
  init(Statement, db); // compile error: sqlite3_stmt

  init(nonZero(Db), db);
  init(nonZero(Statement), db); // compile error: sqlite3_stmt
  expectTypeOf(
    init(struct({ db: Db, data: x86_64.voidPointer() }), { db, data: null }).view(),
  ).toEqualTypeOf<BigUint64Array>();

  for (const target of [heap.init(Db, db), heap.init(x86_64.ptr, db)])
    heap.address(heap.init(x86_64.pointer(Db), target));
  heap.address(heap.init(x86_64.pointer(x86_64.voidPointer()), heap.init(x86_64.ptr, db)));
  heap.init(x86_64.pointer(Statement), heap.init(Db, db)); // compile error: sqlite3; throws invalid-value
  heap.init(x86_64.pointer(Db), heap.init(u32, 1)); // compile error: u32; throws invalid-value
}

{
  const Holder = struct({ data: wasm32.voidPointer(), room: wasm32.voidPointer({ room: true }) });
  const holder = heap.uninit(Holder);
  const half = heap.uninit(P).write("x", 1);
  holder.write("data", half); // compile error: Partial<
  holder.write("data", half.write("y", 2));
  holder.write("data", ptrTo(half));
  holder.write("room", half);
  expectTypeOf(holder.write("data", null).read("data")).toEqualTypeOf<number>();

  const unsure = wasm32.voidPointer({ room: Math.random() < 0.5 });
  heap.init(unsure, half); // compile error: Partial<
  heap.init(unsure, half.write("y", 2));

  void (<T extends Layout>(place: Uninit<T>) => holder.write("data", place)); // compile error: Uninit<T>
  void (<T extends Layout>(place: Init<T>) => holder.write("data", place));
  void ((): VoidPointer<number, true> => wasm32.voidPointer()); // compile error: VoidPointer<number, false>
}

{
  const A = struct({ x: u8, y: u8 }, { name: "a" });
  const B = struct({ x: u8, y: u8 }, { name: "b" });
  expectTypeOf(A).toEqualTypeOf<NamedStruct<"a", { x: Scalar<"u8">; y: Scalar<"u8"> }>>();
  expectTypeOf(struct({ x: u8 }, { packed: true })).toEqualTypeOf<Struct<{ x: Scalar<"u8"> }>>();
  const send = (place: Init<typeof A>) => place;
  const value = { x: 1, y: 2 };
  send(init(B, value)); // compile error: NamedStruct<"b"
  send(init(A, value));
  send(init(P, value));
  heap.init(wasm32.pointer(A), heap.init(B, value)); // compile error: NamedStruct<"b"
  heap.init(wasm32.pointer(P), heap.init(B, value));
  uninit(A).write("x", 1).read(); // compile error: unwritten: y

  const [U, V] = [union({ x: u8 }, { name: "u" }), union({ x: u8 }, { name: "v" })];
  const take = (place: Init<typeof U>) => place;
  take(init(V, { x: 1 })); // compile error: NamedUnion<"v"
  take(init(U, { x: 1 }));
}

{
  const Keyed = struct({ n: u32, id: nonZero(u32) });
  expectTypeOf(heap.zeroed(P)).toEqualTypeOf<Init<typeof P>>();
  expectTypeOf(heap.zeroed(Keyed)).toEqualTypeOf<Partial<typeof Keyed, "n">>();
  heap.address(heap.zeroed(Keyed)); // compile error: unwritten: id
}
