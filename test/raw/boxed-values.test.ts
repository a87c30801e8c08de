import fc from "fast-check";
import {
  allocate,
  array,
  bool,
  boxed,
  fromBytes,
  init,
  maybeUninit,
  MemoryError,
  memoryOver,
  option,
  outParam,
  ptrTo,
  struct,
  transmute,
  u8,
  u32,
  u64,
  variants,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

function setUp(...values: string[]) {
  const dropped: string[] = [];
  const Owned = boxed<string>({ drop: (name) => dropped.push(name) });
  const memory = allocate(32, 8);
  const slots = [0, 8, 16, 24].map((offset) => memory.ptr(Owned, offset));
  values.forEach((value, index) => slots[index].write(value));
  return { dropped, Owned, memory, slots };
}

test("a value that was copied is read out once, through either copy", () => {
  const { dropped, memory, slots } = setUp("a");
  slots[0].copyTo(slots[1], 1);
  expect(slots[1].read()).toBe("a");
  for (const slot of slots.slice(0, 2)) {
    expect(kindOf(() => slot.read())).toBe("use-after-move");
    expect(kindOf(() => slot.dropInPlace())).toBe("use-after-move");
  }
  memory.free();
  expect(dropped).toEqual([]);
});

test("one read cannot take a value twice, and then takes nothing", () => {
  const { Owned, memory, slots } = setUp("a");
  slots[0].copyTo(slots[1], 1);
  expect(refusal(() => memory.ptr(array(Owned, 2)).read())).toMatchObject({ kind: "use-after-move", path: "1" });
  expect(slots[0].read()).toBe("a");
});

test("a value copied to another memory outlives the first, as in a reallocation", () => {
  const { dropped, Owned, memory, slots } = setUp("moved", "left");
  const larger = allocate(64, 8);
  slots[0].copyToNonoverlapping(larger.ptr(Owned), 1);
  memory.free();
  expect(dropped).toEqual(["left"]);
  larger.free();
  expect(dropped).toEqual(["left", "moved"]);
});

test.each<[string, (context: ReturnType<typeof setUp>) => unknown]>([
  ["a write", ({ slots }) => slots[0].write("c")],
  ["a write of its last byte", ({ memory }) => memory.ptr(u8, 7).write(0)],
  ["a typed array", ({ memory }) => memory.ptr(array(u8, 2), 3).write(new Uint8Array(2))],
  ["a fill", ({ slots }) => slots[0].writeBytes(0, 4)],
  ["a copy of another value", ({ slots }) => slots[1].copyTo(slots[0], 1)],
  ["a copy of unwritten bytes", ({ slots }) => slots[3].copyTo(slots[0], 1)],
  ["a swap of its half", ({ memory }) => memory.ptr(u32, 4).swap(memory.ptr(u32, 24))],
  ["a swap that overlaps", ({ memory }) => memory.ptr(array(u64, 2)).swap(memory.ptr(array(u64, 2), 8))],
  ["a reset", ({ memory }) => memory.uninit(array(u8, 2), 4)],
])("%s over a value's last copy is a leak, and changes nothing", (_, overwrite) => {
  const context = setUp("a", "b");
  expect(refusal(() => overwrite(context))).toMatchObject({ kind: "leak", range: [0, 8] });
  expect([context.slots[0].read(), context.slots[1].read()]).toEqual(["a", "b"]);
  expect(context.dropped).toEqual([]);
});

test("a swap moves values between memories", () => {
  const [mine, theirs] = [setUp("a"), setUp("b")];
  mine.slots[0].swap(theirs.slots[0]);
  mine.memory.free();
  expect([mine.dropped, theirs.dropped]).toEqual([[], ["b"]]);
  expect(theirs.slots[0].read()).toBe("a");
});

test("no bytes make a boxed value", () => {
  const { Owned, memory, slots } = setUp("a");
  const bits = memory.ptr(u64).read();
  memory.ptr(u64, 8).write(bits);
  for (const half of [0, 4]) memory.ptr(u32, half).copyTo(memory.ptr(u32, 16 + half), 1);
  slots[3].writeBytes(1, 1);
  const forgeries = [
    ...slots.slice(1).flatMap((slot) => [() => slot.read(), () => slot.dropInPlace()]),
    () => slots[0].byteAdd(4).readUnaligned(),
    () => memory.unsafeLoad(Owned, 8),
    () => memoryOver(BigUint64Array.of(bits)).unsafeLoad(Owned),
    () => fromBytes(Owned, BigUint64Array.of(bits)),
    () => transmute(memory.unsafeLoad(u64), Owned),
  ];
  expect(forgeries.map(kindOf)).toEqual(forgeries.map(() => "invalid-value"));
  expect(slots[0].read()).toBe("a");
});

test("moving a maybeUninit that covers half of a value leaves the value", () => {
  const { Owned, memory } = setUp();
  memory.ptr(Owned, 4).writeUnaligned("a");
  const half = memory.ptr(maybeUninit(Owned));
  half.add(2).write(half.read());
  half.add(3).write(memory.unsafeLoad(struct({ half: maybeUninit(Owned) })).at("half"));
  expect(memory.ptr(Owned, 4).readUnaligned()).toBe("a");
});

test("a boxed value is not handed over as bytes", () => {
  const place = init(struct({ name: boxed() }), { name: "a" }) as never;
  expect(kindOf(() => transmute(place, u64))).toBe("invalid-layout");
  expect(kindOf(() => outParam(place, () => true))).toBe("invalid-layout");
});

test("dropInPlace drops the live variant, and leaves plain data and a maybeUninit alone", () => {
  const { dropped, Owned } = setUp();
  const Choice = variants(u8, { Plain: u64, Owning: Owned });
  const Record = struct({
    a: Owned,
    spare: maybeUninit(Owned),
    b: option(Owned),
    none: option(Owned),
    c: Choice,
    flag: bool,
  });
  const place = init(Record, {
    a: "a",
    spare: "spare",
    b: "b",
    none: null,
    c: { tag: "Owning", value: "c" },
    flag: true,
  });
  ptrTo(place).field("flag").writeBytes(13, 1);
  ptrTo(place).dropInPlace();
  expect(dropped).toEqual(["a", "b", "c"]);
  expect(ptrTo(place).field("flag").cast(u8).read()).toBe(13);
  expect(kindOf(() => place.read("c"))).toBe("use-after-move");
  place.drop();
  expect(dropped).toEqual(["a", "b", "c", "spare"]);
});

test("dropInPlace drops nothing if a value is missing", () => {
  const { dropped, Owned, memory } = setUp("a");
  expect(refusal(() => memory.ptr(array(Owned, 2)).dropInPlace())).toMatchObject({ kind: "uninit-read", path: "1" });
  expect(dropped).toEqual([]);
});

test("free runs every hook though some throw, and no hook can reach the memory", () => {
  const memory = allocate(16, 8);
  const slot = memory.ptr(boxed({ drop: () => slot.read() }));
  slot.write("a");
  slot.add(1).write("b");
  expect(() => memory.free()).toThrow(
    expect.objectContaining({ errors: Array(2).fill(expect.objectContaining({ kind: "use-after-free" })) }),
  );
});

test("a write whose getter frees the memory leaves the value with its caller", () => {
  const { dropped, Owned, memory } = setUp();
  const value = {
    get name() {
      memory.free();
      return "a";
    },
  };
  expect(kindOf(() => memory.ptr(struct({ name: Owned })).write(value))).toBe("use-after-free");
  expect(dropped).toEqual([]);
});

test("whatever raw operations run, each value that was stored ends exactly once", () => {
  const spot = fc.record({ side: fc.nat(1), offset: fc.constantFrom(0, 0, 4, 8, 8, 16, 16, 24) });
  const name = fc.constantFrom(
    "write",
    "write",
    "copy",
    "copy",
    "bytes",
    "swap",
    "read",
    "drop",
    "fill",
    "reset",
    "move",
  );
  const operations = fc.array(fc.tuple(name, spot, spot, fc.nat(3)), { minLength: 10, maxLength: 40 });
  fc.assert(
    fc.property(operations, (steps) => {
      const [stored, ended]: number[][] = [[], []];
      const Owned = boxed<number>({ drop: (id) => ended.push(id) });
      const memories = [allocate(32, 8), memoryOver(new ArrayBuffer(32))];
      steps.forEach(([name, here, there, count], id) => {
        const [from, to] = [here, there].map(({ side, offset }) => memories[side].ptr(Owned, offset));
        const actions = {
          write: () => (from.writeUnaligned(id), stored.push(id)),
          copy: () => from.copyTo(to, count),
          bytes: () => from.cast(u32).copyTo(to.cast(u32), count),
          swap: () => from.cast(array(u32, count + 1)).swap(to.cast(array(u32, count + 1))),
          read: () => ended.push(from.readUnaligned()),
          drop: () => from.cast(array(Owned, count)).dropInPlace(),
          fill: () => from.writeBytes(0, count),
          reset: () => memories[here.side].uninit(array(u32, count), here.offset),
          move() {
            using held = from.cast(maybeUninit(Owned)).read();
            to.cast(maybeUninit(Owned)).write(held);
          },
        };
        try {
          actions[name]();
        } catch (error) {
          if (!(error instanceof MemoryError)) throw error;
        }
      });
      memories.forEach((memory) => memory.free());
      expect(ended.sort((a, b) => a - b)).toEqual(stored);
    }),
    { seed: 4, numRuns: 1500 },
  );
});
