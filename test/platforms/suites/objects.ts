// What objects.c must do on every platform.
import { deepStrictEqual as same, throws } from "node:assert";
import { cstring, i32, struct, unit } from "maybe-uninit";
import { func, kept, out, owned, ref, resource } from "maybe-uninit/ffi";
import type { Checks } from "../../oracle/calls/library-checks.js";

export function signaturesFor(abi) {
  const Db = resource(abi.handle("db"), { drop: "db_close" });
  const Query = resource(abi.handle("query"), { drop: "query_finish" });
  const NodeData = struct({ id: i32, name: abi.pointer(cstring()) });
  const Node = resource(abi.pointer(NodeData), { drop: "node_free", indirect: true });
  const Stream = resource(struct({ self: abi.ptr, total: i32 }), { drop: "stream_end" });
  return {
    take_log: func([], ref(cstring())),
    db_open: func([kept(ref(cstring()), { by: "return" })], owned(Db), { throws: true }),
    db_close: func([Db], unit),
    db_name: func([Db], ref(cstring())),
    db_copy_name: func([Db], ref(cstring(), { drop: "text_free" })),
    db_set_hook: func([Db, kept(func([i32], i32), { by: "0" })], unit),
    db_fire: func([Db, i32], i32),
    query_prepare: func([Db, i32, out(kept(owned(Query), { by: "0" }))], i32, {
      ok: (code) => code === 0,
      throws: "describe",
    }),
    query_db: func([Query], Db),
    query_step: func([Query], i32),
    node_new: func([], owned(Node)),
    stream_init: func([out(owned(Stream))], unit),
    stream_add: func([Stream, i32], i32),
  };
}

const ENDED = { kind: "use-after-free" };

export const CHECKS: Checks = {
  "an object is destroyed once, and keeps its text until then"(_, c) {
    const [first, second] = [c.db_open("größe"), c.db_open("other")];
    same([c.db_name(first), c.db_copy_name(second)], ["größe", "other"]);
    first.drop();
    first.drop();
    c.db_close(second);
    second.drop();
    for (const db of [first, second]) throws(() => c.db_name(db), ENDED);
    same(c.take_log(), "tdd");
  },

  "what lives inside an object ends first"(_, c) {
    const db = c.db_open("main");
    const query = c.query_prepare(db, 2);
    const borrowed = c.query_db(query);
    same([c.query_step(query), c.db_name(borrowed), borrowed.address], [2, "main", db.address]);
    db.drop();
    throws(() => c.query_step(query), ENDED);
    throws(() => c.db_name(borrowed), ENDED);
    same(c.take_log(), "qd");
  },

  "a failure throws with its code, its text and errno"(_, c, on) {
    throws(() => c.db_open(""), { code: null, errno: on === "win64" || on === "wasm32" ? undefined : 33 });
    const db = c.db_open("main");
    throws(() => c.query_prepare(db, 0), { code: 7, message: /no rows/ });
    db.drop();
    same(c.take_log(), "d");
  },

  "a kept function lasts, and may drop the object of the running call"(_, c) {
    const db = c.db_open("abc");
    c.db_set_hook(db, (n) => (n ? n * 10 : (db.drop(), c.take_log().length)));
    same([c.db_fire(db, 2), c.db_fire(db, 0), c.take_log()], [23, 3, "d"]);
  },

  "an object's own bytes can be read until it ends"(_, c) {
    const node = c.node_new();
    const name = node.place.read("name");
    same([node.place.read("id"), name.read()], [7, "seven"]);
    node.drop();
    throws(() => name.read(), ENDED);
    same(c.take_log(), "n");
  },

  "an object that the caller allocates stays where it is"(_, c) {
    const [stream] = c.stream_init();
    for (let round = 0; round < 2500; round++) c.stream_add(stream, 2);
    same(stream.place.read("total"), 5000);
    stream.drop();
    same(c.take_log(), "s");
  },
};
