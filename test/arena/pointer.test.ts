import { inspect } from "node:util";
import {
  aligned,
  alignOf,
  arena,
  array,
  bigEndian,
  convert,
  cstring,
  decode,
  f32,
  flexible,
  fromBytes,
  i686,
  init,
  maybeUninit,
  option,
  ptrTo,
  refine,
  reserved,
  sizeOf,
  struct,
  u8,
  u16,
  u32,
  uninit,
  wasm32,
  withLength,
  x86_64,
  zeroed,
} from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { SPACES, wasmArena } from "./spaces.js";

test("a pointer is as wide as its ABI says, and its option is no wider", () => {
  const measures = [wasm32, i686, x86_64].map(({ pointer }) => [sizeOf(option(pointer(u8))), alignOf(pointer(u8))]);
  expect(measures).toEqual([
    [4, 4],
    [4, 4],
    [8, 8],
  ]);
  expect(zeroed(option(wasm32.pointer(u8))).read()).toBe(null);
  expect(kindOf(() => zeroed(wasm32.pointer(u8)).unsafeRead())).toBe("invalid-value");
});

test("a pointer that cannot be is refused", () => {
  const declarations = [
    () => wasm32.pointer({ x: u8 }),
    () => wasm32.pointer(reserved(u8)),
    () => wasm32.pointer(u8, { length: "n" }),
    () => wasm32.pointer(u8, { count: 3 }),
    () => bigEndian(struct({ p: wasm32.pointer(u8) })),
    () => arena().uninit(struct({ p: wasm32.pointer(u8, { count: "size" }), n: u32 })),
    () => arena().uninit(struct({ p: wasm32.pointer(u8, { count: "p" }) })),
    () => arena().uninit(wasm32.pointer(u8, { count: "n" })),
  ];
  expect(declarations.map(kindOf)).toEqual(declarations.map(() => "invalid-layout"));
});

test("outside an arena a pointer has only its address", () => {
  const Holder = struct({ p: x86_64.pointer(u32) });
  const bytes = Uint8Array.of(8, 1, 0, 0, 0, 0, 0, 0);
  const { p } = decode(Holder, bytes);
  expect([p.address, p.add(1).address, fromBytes(wasm32.pointer(u8), bytes.subarray(0, 4)).read().address]).toEqual([
    264n,
    268n,
    264,
  ]);
  expect(refusal(() => p.unsafeLoad()).message).toContain("only its address");
  expect(kindOf(() => p.cast(cstring()).unsafeLoad())).toBe("out-of-bounds");
  expect([inspect({ p }), JSON.stringify({ p })]).toEqual(["{ p: Ptr<u32> 0x108 }", '{"p":"0x108"}']);
  expect(init(Holder, { p }).bytes()).toEqual(bytes);
  expect(refusal(() => init(Holder, { p: arena().init(u32, 1) })).message).toContain("must lie in the same arena");
});

describe.each(SPACES)("in $name", ({ open, abi }) => {
  test("a pointer takes a place, an array, a part or a Ptr", () => {
    const heap = open();
    const numbers = heap.init(array(u16, 3), [1, 2, 3]);
    const holder = heap.uninit(abi.pointer(u16));
    const targets = [heap.init(u16, 9), numbers, numbers.at(1), ptrTo(numbers).cast(u16).add(2)];
    expect(targets.map((target) => holder.write(target).read().read())).toEqual([9, 1, 2, 3]);
    expect(holder.read().add(-2).address).toBe(heap.address(numbers));
  });

  test("anything else is refused, and changes nothing", () => {
    const heap = open();
    const holder = heap.init(struct({ p: abi.pointer(u32) }), { p: heap.init(u32, 7) });
    const freed = heap.init(u32, 1);
    heap.free(freed);
    const packed = heap.init(struct({ a: u8, b: u32 }, { packed: true, align: 4 }), { a: 1, b: 2 });
    const cases = [
      [8, "invalid-value"],
      [null, "invalid-value"],
      [init(u32, 1), "invalid-value"],
      [ptrTo(init(u32, 1)), "invalid-value"],
      [open().init(u32, 1), "invalid-value"],
      [ptrTo(arena().init(u32, 1)), "invalid-value"],
      [heap.init(f32, 1), "invalid-value"],
      [ptrTo(heap.init(f32, 1)), "invalid-value"],
      [heap.init(array(aligned(u32, 8), 2), [1, 2]), "invalid-value"],
      [packed.at("b"), "misaligned"],
      [freed, "use-after-free"],
    ];
    for (const [value, kind] of cases) {
      expect(refusal(() => holder.write("p", value))).toMatchObject({ kind, path: "p" });
      expect(refusal(() => holder.write({ p: value }))).toMatchObject({ kind, path: "p" });
    }
    expect(holder.read("p").read()).toBe(7);
  });

  test("a stored pointer dies with its target, even if the address is reused", () => {
    const heap = open();
    const target = heap.init(u32, 1);
    const holder = heap.init(abi.pointer(u32), target);
    heap.free(target);
    heap.init(u32, 2);
    expect(kindOf(() => holder.read().unsafeLoad())).toBe("use-after-free");
    expect(kindOf(() => holder.write(holder.read()))).toBe("use-after-free");
  });

  test("text is read up to its NUL, within its block, in the pointer's encoding", () => {
    const heap = open();
    const wide = heap.init(abi.pointer(cstring({ encoding: "utf-16" })), heap.string("AĀ😀", { encoding: "utf-16" }));
    expect([wide.read().unsafeLoad().read(), wide.read().add(1).read(), wide.read().unsafeLoad(1).read()]).toEqual([
      "AĀ😀",
      "Ā😀",
      "A",
    ]);
    expect(kindOf(() => wide.write(heap.string("narrow")))).toBe("invalid-value");
    expect(kindOf(() => heap.init(abi.pointer(cstring()), heap.string("é", { encoding: "latin1" })))).toBe(
      "invalid-value",
    );
    expect(kindOf(() => wide.read().write("x"))).toBe("invalid-layout");
    const unended = heap.init(array(u8, 2), [65, 66]);
    expect(kindOf(() => heap.ptr(cstring(), heap.address(unended)).unsafeLoad())).toBe("out-of-bounds");
  });

  test("a pointer to a flexible struct takes any length, and loads the length that it finds", () => {
    const heap = open();
    const Message = struct({ length: u16, data: flexible(u8, "length") });
    const message = heap.init(withLength(Message, 3), { length: 3, data: [1, 2, 3] });
    const holder = heap.init(abi.pointer(Message), message);
    heap.address(holder);
    heap.address(holder.write(holder.read()));
    expect(holder.read().unsafeLoad().read()).toEqual({ length: 3, data: [1, 2, 3] });
    expect(kindOf(() => holder.read().unsafeLoad(2))).toBe("invalid-value");
    holder.read().field("length").write(60_000);
    expect([kindOf(() => holder.read().unsafeLoad()), kindOf(() => heap.address(holder))]).toEqual([
      "out-of-bounds",
      "out-of-bounds",
    ]);
    expect(
      kindOf(() => holder.write(heap.init(struct({ length: u16, data: array(u16, 1) }), { length: 1, data: [1] }))),
    ).toBe("invalid-value");
  });

  test("a pointer is found inside any wrapper", () => {
    const heap = open();
    const Text = abi.pointer(cstring());
    const text = heap.string("hi");
    const holders = [
      heap.init(aligned(Text, 16), text),
      heap.init(array(aligned(Text, 16), 2), [heap.string(""), text]),
      heap.init(
        refine(Text, (pointer) => pointer.read() === "hi", "a greeting"),
        text,
      ),
      heap.init(convert(Text, { decode: (pointer) => pointer.read(), encode: () => text }), "hi"),
      heap.init(option(option(Text)), text),
      heap.init(withLength(struct({ n: u8, items: flexible(Text, "n") }), 1), { n: 1, items: [text] }),
    ];
    holders.forEach((holder) => heap.address(holder));
    heap.free(text);
    expect(holders.map((holder) => kindOf(() => heap.address(holder)))).toEqual(holders.map(() => "use-after-free"));
  });

  test("hot layouts keep their pointers' provenance", () => {
    const heap = open();
    const Job = struct({ id: u32, name: option(abi.pointer(u8)) });
    const jobs = heap.uninit(array(Job, 3000)).fill((id) => ({ id, name: null }));
    const target = heap.init(u8, 1);
    for (let id = 0; id < 3000; id++) heap.address(jobs.at(id).write({ id, name: id < 2999 ? null : target }));
    jobs.updateEach((job) => ({ ...job, id: 0 }));
    heap.free(target);
    expect(refusal(() => heap.address(jobs))).toMatchObject({ kind: "use-after-free", path: "2999.name" });
  });

  test("structs may be empty, and may point to each other", () => {
    const heap = open();
    const Handle = struct({});
    const Parent = struct({ child: option(abi.pointer(() => Child)), handle: abi.pointer(Handle) });
    const Child = struct({ parent: abi.pointer(Parent) });
    const parent = heap.init(Parent, { child: null, handle: heap.uninit(Handle) });
    parent.write("child", heap.init(Child, { parent }));
    expect(parent.read("child").read().parent.address).toBe(heap.address(parent));
  });

  test("room is a place in any state", () => {
    const heap = open();
    const holder = heap.uninit(abi.pointer(maybeUninit(u32)));
    for (const room of [
      heap.uninit(u32),
      heap.uninit(array(u32, 2)),
      heap.uninit(array(maybeUninit(u32), 2)),
      ptrTo(heap.uninit(u32)),
    ])
      heap.address(holder.write(room));
    expect(kindOf(() => holder.read().cast(u32).read())).toBe("uninit-read");
    expect([heap.uninit(u16), uninit(u32)].map((room) => kindOf(() => holder.write(room)))).toEqual([
      "invalid-value",
      "invalid-value",
    ]);
  });
});

test("a load takes foreign code's word, by the real alignment, and un-writes nothing", () => {
  const { heap, bytesAt } = wasmArena();
  const Entry = struct({ kind: u8, size: u16 });
  const room = heap.uninit(array(u8, 8));
  const { address } = ptrTo(room);
  bytesAt(address, 8).set([1, 0xee, 2, 0, 3, 0xee, 4, 0]);
  expect(heap.ptr(Entry, address).add(1).unsafeLoad().read()).toEqual({ kind: 3, size: 4 });
  expect([kindOf(() => room.unsafeRead(0)), kindOf(() => room.unsafeRead(5))]).toEqual(["uninit-read", "uninit-read"]);
  ptrTo(room).unsafeLoad();
  heap.ptr(Entry, address).unsafeLoad(2);
  expect(room.unsafeRead()).toEqual([1, 0xee, 2, 0, 3, 0xee, 4, 0]);
});

test("a value in the place of a target is told how to become one", () => {
  const heap = arena();
  const holder = heap.init(wasm32.pointer(cstring()), heap.string(""));
  const adviceFor = (value) => refusal(() => holder.write(value)).message.split("; ")[1];
  expect(["text", [1], 16, null].map(adviceFor)).toEqual([
    "pass heap.string(text)",
    "pass heap.init(layout, value)",
    "for an address, pass heap.ptr(layout, address)",
    "only option(pointer(…)) may be null",
  ]);
  expect(refusal(() => heap.free(holder.read())).message).toContain("unsafeLoad");
});
