// Nothing here is called, so that the programs need no library.
import { expectTypeOf } from "expect-type";
import { i32, init, struct, u8, u32, uninit, unit, wasm32, x86_64 } from "maybe-uninit";
import { func, functionPointer, type Library, out, type Owned, owned, ref, resource } from "maybe-uninit/ffi";

const P = struct({ x: u8, y: u8 });
const Db = resource(x86_64.handle("db"));
const Change = func([i32], i32);
const Table = struct({ change: functionPointer(x86_64, Change) });

export async function waiting(lib: Library<bigint>) {
  const c = lib.bindAsync({
    move: func([ref(P), out(P)], i32),
    open: func([out(owned(Db))], i32, { ok: (code) => code === 0, throws: true }),
    use: func([Db], unit),
  });
  expectTypeOf(c.move({ x: 1, y: 2 })).toEqualTypeOf<Promise<[number, { x: number; y: number }]>>();
  expectTypeOf(c.open()).toEqualTypeOf<Promise<Owned<typeof Db>>>();
  await c.move(uninit(P).write("x", 1)); // compile error: unwritten: y
  await c.use(await c.open());
  await c.use(c.open()); // compile error: a live db
}

export function pointers(lib: Library<bigint>) {
  const table = init(Table, { change: lib.callback(Change, (n) => n) });
  table.write("change", null).write("change", 8n);
  table.write(
    "change",
    lib.callback(func([u32], i32), (n) => n),
  ); // compile error: Callback
  table.write("change", (n: number) => n); // compile error: not assignable
  init(
    functionPointer(wasm32, () => Change),
    8n,
  ); // compile error: not assignable
  expectTypeOf(lib.functionAt(Change, table.read("change"))).toEqualTypeOf<(args_0: number) => number>();
  expectTypeOf(lib.symbol("environ")).toEqualTypeOf<bigint | null>();
  lib.functionAt(Change, lib.symbol("abs")); // compile error: null
}
