// A library of objects for the lint rules' programs. Each stand-in gives a new address, also through its outputs.
export const OBJECTS =
  `import { func, inOut, kept, out, owned, ref, resource, wasmLibrary, type Borrowed, type Owned } from "maybe-uninit/ffi";
  const memory = new WebAssembly.Memory({ initial: 1 }), table = new WebAssembly.Table({ element: "anyfunc", initial: 1 });
  let top = 0;
  const next = () => (top += 64), store = (...slots: number[]) => { for (const at of slots) new DataView(memory.buffer).setUint32(at, next(), true); return 0; };
  const Pixels = struct({ pixels: wasm32.pointer(u8), size: u32 }), Tick = func([], unit), checked = { ok: (code: number) => code === 0, throws: true } as const;
  const Db = resource(wasm32.handle("db"), { drop: "close" }), Row = resource(wasm32.handle("row"), { drop: "finalize" });
  const Image = resource(wasm32.pointer(Pixels), { drop: "release", indirect: true }), State = resource(Point, { drop: "destroy" }), Seed = resource(wasm32.handle("seed"));
  const inDb = kept(owned(Row), { by: "0" }), functions = {
    open: func([], owned(Db)), openOther: func([], owned(Db, { drop: "closeOther" })), openOut: func([out(owned(Db))], i32, { ok: (code) => code === 0 }),
    exec: func([Db], i32), close: func([Db], unit), closeOther: func([Db], unit), consume: func([owned(Db)], unit), commit: func([owned(Db)], i32, checked),
    swap: func([inOut(owned(Db, { nullable: true }))], unit), afterOutput: func([out(u8), u8, owned(Db)], unit), adopt: func([Db, kept(owned(Db), { by: "0" })], unit),
    prepare: func([Db, out(inDb)], i32, checked), prepareOut: func([Db, out(inDb)], i32), prepareSecond: func([Db, out(wasm32.pointer(u8)), out(inDb)], i32),
    current: func([Db], kept(Row, { by: "0" })), watch: func([kept(Db, { by: "return" })], owned(Row)), join: func([Db, Db], kept(owned(Row), { by: "1" })),
    step: func([Row], i32), name: func([Row], kept(wasm32.pointer(u8), { by: "0" })), get: func([Db, out(kept(Pixels, { by: "0" }))], i32, checked),
    load: func([], owned(Image)), release: func([inOut(owned(Image, { nullable: true }))], unit), consumeImage: func([owned(Image)], unit), byAddress: func([wasm32.handle("db")], unit),
    construct: func([out(owned(State))], i32, checked), seed: func([], owned(Seed)), digest: func([Seed], i32),
    byPointer: func([wasm32.pointer(Point)], i32), run: func([Tick], unit), count: func([out(u8)], i32),
  };
  const lib = wasmLibrary({
    ...Object.fromEntries([...Object.keys(functions), "finalize", "destroy"].map((name) => [name, next])),
    openOut: store, construct: () => 0, load: () => { const at = next(); store(at); return at; }, run: (index: number) => table.get(index)(),
    ...Object.fromEntries(["prepare", "prepareOut", "prepareSecond", "get"].map((name) => [name, (_: number, ...slots: number[]) => store(...slots)])),
    memory, table, malloc: (size: number) => (top += 64 * Math.ceil(size / 64) + 64) - 64 * Math.ceil(size / 64), free() {},
  });
  declare const given: unknown[];
  const noting = <F extends object>(bound: F): F => Object.fromEntries(Object.entries(bound).map(([name, run]) =>
    [name, (...values: unknown[]) => given[given.push(run(...values)) - 1]])) as F;
  const c = noting(lib.bind(functions)), slow = noting(lib.bindAsync(functions));`.replaceAll("\n", "");

export const withObjects = (programs: Record<string, string>) =>
  Object.fromEntries(Object.entries(programs).map(([name, code]) => [name, `${OBJECTS}\n${code}`]));
