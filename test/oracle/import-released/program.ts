// Written for the module of version 0.1.0. It must compile, and print the same, with the one that is generated today.
import { arena, array, bigEndian, decode, enumOf, i32, init, nonZero, option, refine } from "maybe-uninit";
import { sizeOf, struct, u64, x86_64, zeroed } from "maybe-uninit";
import type { Init, Ptr, Scalar, Struct, Value } from "maybe-uninit";
import * as api from "./released.generated.js";
import { cookie, either, job, point, point_t, session_ref, slots, table } from "./released.generated.js";

const heap = arena();
const value: Value<job> = { at: { x: 1, y: 2 }, data: 16n, owner: 32n, release: 0n, next: null, jar: [1n, 2n] };
const place = heap.init(job, value);
const address: bigint = place.read("data") + place.read("owner");
place.write("owner", place.read("data")).write("jar", BigUint64Array.of(3n, 4n));
console.log(address, heap.address(place), place.bytes().join(), decode(job, place.bytes()).jar);

// A struct that was typed by hand passes for the imported one, and the other way round.
const ByHand = struct({ x: i32, y: i32 });
const sum = (at: Init<typeof ByHand>) => at.read("x") + at.read("y");
const imported: Init<point> = init(ByHand, { x: 3, y: 4 });
const plain: Struct<{ x: Scalar<"i32">; y: Scalar<"i32"> }> = point;
place.write("next", heap.init(ByHand, { x: 5, y: 6 })).write("next", heap.init(point_t, { x: 7, y: 8 }));
console.log(sum(init(point, { x: 1, y: 2 })), imported.read(), sizeOf(plain), heap.address(place));

// A pointer to an address took a place of the plain integer, or of the typedef.
const targets = heap.init(slots, {
  any: heap.init(x86_64.ptr, 5n),
  owners: heap.init(array(u64, 2), [6n, 7n]),
  refs: heap.init(session_ref, 8n),
  jars: heap.init(array(cookie, 1), [8n]),
});
const any: Ptr<Scalar<"u64">> | null = targets.read("any");
console.log(heap.address(targets), any?.read(), targets.read("owners")?.add(1).read());
targets.write("owners", heap.ptr(x86_64.ptr, heap.address(heap.init(u64, 9n))));
console.log(heap.address(targets), init(either, { address: 3n }).bytes().join(), sizeOf(table), zeroed(table).read());
targets.write("jars", heap.init(array(x86_64.ptr, 1), [1n])).write("refs", heap.init(u64, 2n));
const Given = refine(cookie, (at) => at > 0n, "an address");
console.log(heap.address(targets), init(Given, 1n).read(), init(bigEndian(session_ref), 1n).bytes().join());

// A typedef of an address was an integer to build on.
const Checked = struct({ owner: option(nonZero(session_ref)), data: enumOf(cookie, { none: 0n }, { open: true }) });
console.log(sizeOf(Checked), init(Checked, { owner: null, data: "none" }).bytes().join());
const views: BigUint64Array[] = [place.at("jar").view(), init(array(session_ref, 1), [5n]).view()];
console.log(views.map((view) => view.join()));

const named = [api.Handle, api.NamedStruct, api.VoidPointer, api.Func, api.func, api.ref, api.out, api.unit];
const object: api.Object = api.Object;
console.log([...named, api.maybeUninit, api.functions, api.version, object].map(sizeOf), api.LIMIT);
