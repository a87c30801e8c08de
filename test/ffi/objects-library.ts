// A stand-in library with objects. It fails a test if C meets a dead one, and lists what it destroyed.
import assert from "node:assert";
import * as m from "maybe-uninit";
import { borrowed, func, inOut, kept, out, owned, ref, resource } from "maybe-uninit/ffi";
import { fakeModule } from "./module.js";

const { cstring, i32, option, struct, u32, unit, wasm32 } = m;
const { handle, pointer } = wasm32;

export const Db = resource(handle("db"), { drop: "close" });
export const Query = resource(handle("query"), { drop: "finish" });
export const NodeData = struct({ id: u32, name: pointer(cstring()) }, { name: "node" });
export const Node = resource(pointer(NodeData), { drop: "free_node", indirect: true });
export const StreamData = struct(
  { input: option(pointer(m.u8, { count: "size" })), size: u32, state: m.reserved(u32) },
  { name: "stream" },
);
export const Stream = resource(StreamData, { drop: "end_stream" });
export const Hook = func([], i32);
const checked = { ok: (code) => code === 0, throws: "describe" } as const;

export const SIGNATURES = {
  open: func([], owned(Db)),
  openOther: func([], owned(Db, { drop: "finish" }), { symbol: "open" }),
  close: func([Db], unit),
  commit: func([owned(Db)], unit, { symbol: "close" }),
  take: func([owned(Db), borrowed(Db, { nullable: true }), u32], unit),
  adopt: func([Db, kept(owned(Query), { by: "0" })], unit, { symbol: "use" }),
  use: func([Db], u32),
  useQuery: func([Query], u32, { symbol: "use" }),
  same: func([Db], Db, { symbol: "use" }),
  prepare: func([Db, i32, out(kept(owned(Query), { by: "0" }))], i32, checked),
  tryPrepare: func([Db, i32, out(kept(owned(Query), { by: "0" }))], i32, { symbol: "prepare", ok: checked.ok }),
  nest: func([Db], kept(owned(Db), { by: "0" }), { symbol: "open" }),
  during: func([Db, Hook], i32),
  link: func([Db, kept(Db, { by: "0" })], unit, { symbol: "use" }),
  setText: func([Db, kept(ref(cstring()), { by: "0" })], unit, { symbol: "keep" }),
  setPlace: func([Db, kept(pointer(cstring()), { by: "0" })], unit, { symbol: "keep" }),
  setHook: func([Db, kept(Hook, { by: "0" })], unit, { symbol: "keep" }),
  setLasting: func([Db, kept(ref(cstring()))], unit, { symbol: "keep" }),
  setLastingHook: func([Db, kept(Hook)], unit, { symbol: "keep" }),
  openWith: func([kept(ref(cstring()), { by: "return" })], owned(Db, { nullable: true })),
  text: func([Db], ref(cstring()), { symbol: "kept" }),
  fire: func([Db], i32),
  label: func([Db], kept(pointer(cstring()), { by: "0" })),
  part: func([Db], kept(Query, { by: "0" }), { symbol: "label" }),
  copy: func([ref(cstring())], ref(cstring(), { drop: "free", nullable: true })),
  newNode: func([], owned(Node)),
  freeNode: func([inOut(owned(Node, { nullable: true }))], unit, { symbol: "free_node" }),
  initStream: func([out(owned(Stream)), i32], i32, checked),
  state: func([Stream], u32),
  visit: func([borrowed(Db, { nullable: true }), func([Db], unit)], unit),
};

export function objectsLibrary() {
  const objects = new Map<number, { name: string; kept?: number }>();
  const destroyed: string[] = [];
  let made = 0;
  const { c, lib } = fakeModule((c) => {
    const word = (address) => c.view.getUint32(address, true);
    const putText = (address, text) => (c.bytes.set(Buffer.from(`${text}\0`), address), address);
    const make = (kind, address = 60_000 - 16 * made) => (objects.set(address, { name: `${kind}${++made}` }), address);
    const live = (address) => objects.get(address) ?? assert.fail(`C met a dead object at ${address}`);
    const destroy = (address) => {
      c.onDestroy?.();
      destroyed.push(live(address).name);
      objects.delete(address);
    };
    return {
      open: () => make("db"),
      close: destroy,
      finish: destroy,
      take: destroy,
      end_stream: destroy,
      use: (address) => (live(address), address),
      prepare(db, code, query) {
        live(db);
        c.view.setUint32(query, code === 0 ? make("query") : 8, true);
        return code;
      },
      describe: (code) => putText(32, `error ${code}`),
      during: (db, hook) => c.callPointer(hook) + (live(db), 0),
      keep: (db, address) => void (live(db).kept = address),
      openWith(text) {
        if (c.text(text) === "") return 0;
        const db = make("db");
        live(db).kept = text;
        return db;
      },
      kept: (db) => live(db).kept,
      fire: (db) => c.callPointer(live(db).kept),
      label: (db) => putText(db + 8, live(db).name),
      copy: (text) => (c.text(text) ? putText(c.malloc(16), c.text(text)) : 0),
      newNode() {
        const node = make("node");
        c.view.setUint32(node, 7, true);
        c.view.setUint32(node + 4, putText(node + 8, "seven"), true);
        return node;
      },
      free_node(address) {
        destroy(word(address));
        c.view.setUint32(address, 0, true);
      },
      initStream(stream, code) {
        c.seen = c.slice(stream, 12);
        if (code === 0) c.view.setUint32(make("stream", stream) + 8, 42, true);
        return code;
      },
      state: (stream) => (live(stream), word(stream + 8)),
      visit: (db, callback) => c.callPointer(callback, db || 100),
    };
  });
  const reset = () => void (made = destroyed.length = 0);
  return { c, lib, destroyed, objects, reset, f: lib.bind(SIGNATURES) };
}
