// Nothing here is called, so that the programs need no library.
import { expectTypeOf } from "expect-type";
import {
  arena,
  cstring,
  i32,
  type Init,
  type Layout,
  option,
  type Ptr,
  struct,
  u8,
  u32,
  uninit,
  unit,
  x86_64,
  zeroed,
} from "maybe-uninit";
import {
  type Borrowed,
  borrowed,
  type Bound,
  func,
  type FuncOptions,
  inOut,
  kept,
  type Library,
  out,
  type Owned,
  owned,
  ref,
  type Resource,
  resource,
} from "maybe-uninit/ffi";

const { handle, pointer, voidPointer } = x86_64;
const Db = resource(handle("sqlite3"), { drop: "sqlite3_close_v2" });
const Statement = resource(handle("sqlite3_stmt"), { drop: "sqlite3_finalize" });
const ParserData = struct({ line: u32 }, { name: "parser" });
const Parser = resource(ParserData, { drop: "parser_delete" });
const FaceData = struct({ name: option(pointer(cstring())) }, { name: "face" });
const Face = resource(pointer(FaceData), { drop: "face_free", indirect: true });
const Hook = func([Db, i32], i32);
const checked = { ok: (code: number) => code === 0, throws: "sqlite3_errstr" } as const;
const unchecked: FuncOptions<number> = { ok: (code) => code === 0 };

export const functions = {
  open: func([ref(cstring()), out(owned(Db))], i32),
  maybe: func([out(owned(Db))], i32, unchecked),
  prepare: func([Db, out(kept(owned(Statement), { by: "0" }))], i32, checked),
  both: func([out(u8), inOut(u32)], i32, { ok: (code) => code === 0, throws: true }),
  step: func([Statement], i32, checked),
  dbOf: func([Statement], Db),
  find: func([borrowed(Db, { nullable: true })], owned(Face, { nullable: true })),
  need: func([], owned(Face, { nullable: true }), { throws: true }),
  commit: func([owned(Db)], unit),
  replace: func([inOut(owned(Face))], unit),
  init: func([out(owned(Parser))], i32, checked),
  parse: func([Parser], unit),
  name: func([Db], kept(pointer(cstring()), { by: "0" })),
  keep: func([Db, kept(ref(cstring()), { by: "0" }), kept(Hook, { by: "0" })], unit),
  keepData: func(
    [Db, kept(voidPointer(), { by: "0" }), kept(ref(ParserData), { by: "0" }), kept(Statement, { by: "0" })],
    unit,
  ),
  lasting: func([kept(ref(cstring())), kept(Hook), kept(pointer(u8))], unit),
  copy: func([ref(cstring())], ref(cstring(), { drop: "free" })),
};
type C = Bound<typeof functions>;

export function results(c: C, db: Owned<typeof Db>, face: Owned<typeof Face>) {
  expectTypeOf(c.open("")).toEqualTypeOf<[number, Owned<typeof Db>]>();
  expectTypeOf(c.maybe()[1]).toEqualTypeOf<Owned<typeof Db> | undefined>();
  expectTypeOf(c.prepare(db)).toEqualTypeOf<Owned<typeof Statement>>();
  expectTypeOf(c.both(1)).toEqualTypeOf<[number, number]>();
  expectTypeOf(c.step(c.prepare(db))).toEqualTypeOf<number>();
  expectTypeOf(c.dbOf(c.prepare(db))).toEqualTypeOf<Borrowed<typeof Db>>();
  expectTypeOf(c.find(null)).toEqualTypeOf<Owned<typeof Face> | null>();
  expectTypeOf(c.need()).toEqualTypeOf<Owned<typeof Face>>();
  expectTypeOf(c.replace(face)).toEqualTypeOf<[Owned<typeof Face>]>();
  expectTypeOf(c.init().place).toEqualTypeOf<Init<typeof ParserData>>();
  expectTypeOf(c.name(db).read()).toEqualTypeOf<string>();
  expectTypeOf(face.place.read("name")).toExtend<Ptr<ReturnType<typeof unsized>> | null>();
  expectTypeOf(db.address).toExtend<bigint>();
  expectTypeOf(db.place).toEqualTypeOf<undefined>();
  expectTypeOf(c.copy("")).toEqualTypeOf<string>();
  c.dbOf(c.prepare(db)).drop(); // compile error: 'drop' does not exist
}

export const unsized = () => cstring();

export function parameters(c: C, db: Owned<typeof Db>, statement: Owned<typeof Statement>) {
  c.parse(c.init());
  c.parse(zeroed(ParserData)); // compile error: a live parser: get one from the function that constructs it
  c.parse(c.init().place); // compile error: a live parser: get one from the function that constructs it
  uninit(Parser); // compile error: a layout
  c.step(statement);
  c.step(db); // compile error: a live sqlite3_stmt, and this is an object of another resource
  c.step(statement.address); // compile error: a live sqlite3_stmt: get one
  c.step(null); // compile error: only { nullable: true } takes null
  c.prepare(c.maybe()[1]); // compile error: undefined
  c.commit(db);
  c.commit(c.dbOf(statement)); // compile error: an owned sqlite3: C takes it over, and this one is only borrowed
  c.replace(c.find(db)); // compile error: null
}

export function keeping(c: C, lib: Library, db: Owned<typeof Db>, statement: Owned<typeof Statement>) {
  const heap = arena();
  const [hook, byte] = [lib.callback(Hook, () => 0), heap.init(u8, 0)];
  c.keep(db, "text", (lent, n) => (c.name(lent) ? n : 0));
  c.keep(db, heap.string("text"), hook);
  c.keep(db, heap.uninit(cstring(4)), hook); // compile error: unwritten
  c.keepData(db, byte, { line: 1 }, statement);
  c.keepData(db, new Uint8Array(1), { line: 1 }, statement); // compile error: a typed array is only lent for the call
  c.keepData(db, null, uninit(ParserData), statement); // compile error: unwritten: line
  c.keepData(db, null, { line: 1 }, db); // compile error: another resource
  c.lasting(heap.string("text"), hook, byte);
  c.lasting("text", hook, byte); // compile error: a copy ends with the call
  c.lasting(heap.string("text"), () => 0, byte); // compile error: a lib.callback
  c.lasting(heap.string("text"), hook, new Uint8Array(1)); // compile error: a place of an arena
  c.lasting(heap.string("text"), hook, heap.uninit(u8)); // compile error: unwritten
}

export function generic<T extends Layout>(
  lib: Library,
  R: Resource<T>,
  mine: Owned<Resource<T>>,
  lent: Borrowed<Resource<T>>,
  db: Owned<typeof Db>,
  place: Init<T>,
) {
  const c = lib.bind({ use: func([R], unit), give: func([owned(R)], unit), make: func([], owned(R)) });
  c.use(mine);
  c.use(lent);
  c.give(c.make());
  c.give(lent); // compile error: Owned<Resource<T>>
  c.use(db); // compile error: not assignable
  c.use(place); // compile error: Borrowed<Resource<T>>
}

export function options(maybe: boolean) {
  func([], i32, { ok: (code) => code === 0, throws: maybe ? "text" : undefined }); // compile error: undefined
  const hidden: FuncOptions<number> = checked; // compile error: not assignable
  return hidden;
}

export function unions(lib: Library, either: boolean, db: Owned<typeof Db>, lent: Borrowed<typeof Db>) {
  const Taken = either ? owned(Db) : Db;
  const c = lib.bind({
    two: func([borrowed(either ? Db : Statement)], unit),
    keep: func([Db, kept(Taken, { by: "0" })], unit),
    ask: func([func([], Taken)], unit),
    data: func([either ? kept(ref(ParserData)) : ref(ParserData)], unit),
  });
  c.two(db); // compile error: not assignable
  c.keep(db, db);
  c.keep(db, lent); // compile error: only borrowed
  c.ask(() => db);
  c.ask(() => lent); // compile error: not assignable
  c.data(arena().zeroed(ParserData));
  c.data({ line: 1 }); // compile error: line
}

export function keepingAny<T extends Layout>(lib: Library, layout: T, place: Init<T>) {
  const { keep } = lib.bind({ keep: func([kept(ref(layout))], unit) });
  keep(place);
  keep(uninit(layout)); // compile error: unwritten
  keep(place.read()); // compile error: a place of an arena
}
