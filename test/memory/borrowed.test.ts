import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";
import {
  array,
  boxed,
  fromBytes,
  inspect,
  memoryOver,
  outParam,
  ptrTo,
  refine,
  struct,
  u8,
  u16,
  u32,
  u64,
  uninit,
} from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const OLD = 0xee;
const PAGE = 65536;
const Entry = struct({ kind: u8, id: u32 });
const ENTRY_BYTES = [1, 0, 0, 0, 2, 0, 0, 0];
const detach = (buffer: ArrayBuffer) => structuredClone(buffer, { transfer: [buffer] });
const resizable = (size: number, maxByteLength = 1 << 20) => new ArrayBuffer(size, { maxByteLength });
const foreign = (code: string) => runInNewContext(code);

const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];

/** Ways to hold 16 bytes. */
const SOURCES: Record<string, () => ArrayBufferLike | ArrayBufferView> = {
  "an ArrayBuffer": () => new ArrayBuffer(16),
  "a SharedArrayBuffer": () => new SharedArrayBuffer(16),
  "a resizable buffer": () => resizable(16),
  "a growable shared buffer": () => new SharedArrayBuffer(16, { maxByteLength: 32 }),
  "a pooled Buffer": () => [Buffer.allocUnsafe(3), Buffer.allocUnsafe(16)][1],
  "a subarray at an odd offset": () => new Uint8Array(32).subarray(3, 19),
  "a DataView at an odd offset": () => new DataView(new ArrayBuffer(32), 5, 16),
  "a view of shared memory": () => new Uint8Array(new SharedArrayBuffer(32), 1, 16),
  "a view that tracks a resizable buffer": () => new Uint8Array(resizable(23), 7),
  "a view of WebAssembly memory": () => new Uint8Array(new WebAssembly.Memory({ initial: 1 }).buffer, 1001, 16),
  "another realm's ArrayBuffer": () => foreign("new ArrayBuffer(16)"),
  "another realm's SharedArrayBuffer": () => foreign("new SharedArrayBuffer(16)"),
  "another realm's typed array": () => foreign("new Uint16Array(16).subarray(1, 9)"),
  "another realm's DataView": () => foreign("new DataView(new ArrayBuffer(32), 3, 16)"),
  ...Object.fromEntries(
    TYPED_ARRAYS.map((Class) => [Class.name, () => new Class(new ArrayBuffer(32), 8, 16 / Class.BYTES_PER_ELEMENT)]),
  ),
};

describe.each(Object.entries(SOURCES))("%s", (_, create) => {
  function dirty() {
    const source = create();
    const start = ArrayBuffer.isView(source) ? source.byteOffset : 0;
    const whole = new Uint8Array(ArrayBuffer.isView(source) ? source.buffer : source);
    const own = whole.subarray(start, start + 16).fill(OLD);
    const neighbours = () => Buffer.concat([whole.subarray(0, start), whole.subarray(start + 16)]).toString("hex");
    return { source, own, neighbours, memory: memoryOver(source) };
  }

  test("starts unwritten, and shows no old byte", () => {
    const { memory, own } = dirty();
    expect(memory.size).toBe(16);
    expect(kindOf(() => memory.ptr(u8, 15).read())).toBe("uninit-read");
    const place = memory.uninit(Entry, 8).write("kind", 1).write("id", 2);
    expect(inspect(place).map(({ value }) => value)).toEqual([1, null, null, null, 2, 0, 0, 0]);
    expect([...place.bytes()]).toEqual(ENTRY_BYTES);
    expect([...own]).toEqual([...Array(8).fill(OLD), ...ENTRY_BYTES]);
  });

  test("is read as its owner wrote it", () => {
    const { memory, own, source } = dirty();
    own.set(ENTRY_BYTES, 8);
    expect(memory.unsafeLoad(Entry, 8).read()).toEqual({ kind: 1, id: 2 });
    expect(fromBytes(array(Entry, 2), source).read(1)).toEqual({ kind: 1, id: 2 });
  });

  test("keeps every operation within its range", () => {
    const { memory, own, neighbours } = dirty();
    const before = neighbours();
    const first = memory.ptr(u64);
    first.writeBytes(7, 2);
    memory.uninit(array(u8, 16)).fill((index) => index);
    first.swap(first.add(1));
    memory.uninit(array(u16, 8)).write(new Uint16Array(8).fill(0x0707));
    outParam(memory.uninit(array(u8, 16)), ({ bytes }) => bytes.fill(9).length === 16, { verify: true });
    first.cast(Entry).write({ kind: 1, id: 2 });
    first.copyToNonoverlapping(first.add(1), 1);
    const strays = [
      () => memory.uninit(u8, 16),
      () => memory.unsafeLoad(u8, -1),
      () => first.writeBytes(1, 3),
      () => first.byteAdd(9).writeUnaligned(1n),
      () => first.copyTo(first.add(1), 2),
    ];
    expect(strays.map(kindOf)).toEqual(strays.map(() => "out-of-bounds"));
    const after = neighbours();
    expect([...own]).toEqual([...ENTRY_BYTES, ...ENTRY_BYTES]);
    expect(after).toBe(before);
  });
});

test.each([[undefined], [null], [16], ["bytes"], [[1, 2]], [{ buffer: new ArrayBuffer(8) }]])(
  "%o is no source",
  (source) => {
    expect(refusal(() => memoryOver(source as never)).message).toMatch(/^invalid-value: expected an ArrayBuffer/);
  },
);

test("a copy out of borrowed memory brings no old byte along", () => {
  const place = memoryOver(new Uint8Array(8).fill(OLD)).uninit(Entry).write("kind", 1).write("id", 2);
  const copy = uninit(array(u64, 1)).write([0n]);
  const view = copy.bytes();
  ptrTo(place).cast(u64).copyTo(ptrTo(copy).cast(u64), 1);
  expect([...view]).toEqual(ENTRY_BYTES);
});

test("only view() needs the real address to be aligned", () => {
  const words = (offset: number) => memoryOver(new Uint8Array(12).subarray(offset)).uninit(array(u32, 2)).write([1, 2]);
  expect(words(1).read()).toEqual([1, 2]);
  expect(kindOf(() => words(1).view())).toBe("misaligned");
  expect(words(4).view()).toEqual(Uint32Array.of(1, 2));
});

const GROWING = {
  "WebAssembly memory": () => new WebAssembly.Memory({ initial: 1 }),
  "shared WebAssembly memory": () => new WebAssembly.Memory({ initial: 1, maximum: 16, shared: true }),
  "another realm's WebAssembly memory": () => foreign("new WebAssembly.Memory({ initial: 1 })"),
  "a resizable buffer": () => resizable(PAGE),
  "a growable shared buffer": () => new SharedArrayBuffer(PAGE, { maxByteLength: 1 << 20 }),
};

describe.each(Object.entries(GROWING))("as %s grows", (_, create) => {
  function growing() {
    const source = create();
    const grow = () =>
      source.buffer ? source.grow(1) : (source.resize ?? source.grow).call(source, source.byteLength + PAGE);
    const words = (offset: number, count: number) => [...new Uint32Array(source.buffer ?? source, offset, count)];
    return { memory: memoryOver(source), grow, words };
  }

  test("writes on both sides of it land", () => {
    const { memory, grow, words } = growing();
    const half = memory.uninit(Entry, 8).write("kind", 1);
    grow();
    expect(half.write("id", 2).assumeInit()).toEqual({ kind: 1, id: 2 });
    expect(words(8, 2)).toEqual([1, 2]);
  });

  test("an old pointer reaches the new bytes, which are unwritten", () => {
    const { memory, grow, words } = growing();
    const end = memory.ptr(u32, PAGE);
    expect(kindOf(() => end.write(5))).toBe("out-of-bounds");
    grow();
    expect(kindOf(() => end.read())).toBe("uninit-read");
    end.write(5);
    expect([memory.size, ...words(PAGE, 1)]).toEqual([2 * PAGE, 5]);
  });

  // Short, interpreted and generated fills take different paths.
  test.each([4, 100, 5000])("inside a fill of %i, each element lands", (length) => {
    const { memory, grow, words } = growing();
    const place = memory.uninit(array(struct({ id: u32 }), length)).fill((id) => {
      if (id === 0 || id === 2 || id === length - 1) grow();
      if (id === 3) memory.uninit(u8, 2 * PAGE).write(1);
      return { id };
    });
    const ids = Array.from({ length }, (_, id) => id);
    expect(words(0, length)).toEqual(ids);
    expect(place.read().map(({ id }) => id)).toEqual(ids);
  });

  test("inside a getter, a test or an initializer, the value lands", () => {
    const { memory, grow, words } = growing();
    const Growing = refine(u32, () => (grow(), true), "anything");
    const value = {
      first: 1,
      get second() {
        grow();
        return 2;
      },
    };
    const place = memory
      .uninit(struct({ first: Growing, second: u32 }))
      .initWith((slot) => (grow(), slot.write(value)));
    expect(place.read()).toEqual({ first: 1, second: 2 });
    expect(memory.unsafeLoad(array(Growing, 2)).read()).toEqual(words(0, 2));
  });
});

// Once optimized code has seen a resizable buffer, Node 20 gives a detached view its old length there.
test("hot code follows growth", () => {
  const wasm = new WebAssembly.Memory({ initial: 1 });
  const places = [resizable(400), wasm].map((source) => memoryOver(source).uninit(array(struct({ id: u32 }), 100)));
  for (let round = 0; round < 10; round++) {
    for (let id = 0; id < 3000; id++) for (const place of places) place.fill(() => ({ id })).write("0.id", id);
    places[1].fill((index) => (index === 50 && wasm.grow(1), { id: round }));
    wasm.grow(1);
    places[1].write("0.id", round);
    expect(new Uint32Array(wasm.buffer, 0, 100)).toEqual(new Uint32Array(100).fill(round));
  }
});

describe("above 2 GiB", () => {
  // The pages are only reserved: a test touches a few of them.
  const wasm = new WebAssembly.Memory({ initial: 65536 });
  const memory = memoryOver(wasm);

  test.each([2 ** 31 - 8, 2 ** 31, 3 * 2 ** 30, 2 ** 32 - 16])("address %i is itself", (address) => {
    const entries = memory.uninit(array(Entry, 2), address).write(0, { kind: 1, id: 2 });
    expect(refusal(() => entries.unsafeRead())).toMatchObject({ path: "1.kind", range: [address + 8, address + 9] });
    const first = memory.ptr(Entry, address);
    first.copyToNonoverlapping(first.add(1), 1);
    expect([...new Uint8Array(wasm.buffer, address, 16)]).toEqual([...ENTRY_BYTES, ...ENTRY_BYTES]);
    expect(entries.unsafeRead(1)).toEqual({ kind: 1, id: 2 });
    const addresses = [];
    outParam(entries, (target) => addresses.push(target.address) > 0);
    expect(addresses).toEqual([address]);
    expect(kindOf(() => memory.ptr(u8, address % 2 ** 30).read())).toBe("uninit-read");
  });

  test.each([2 ** 31 - 20000, 2 ** 32 - 40000])("a bulk fill from %i is written and read", (address) => {
    const place = memory.uninit(array(Entry, 5000), address).fill((id) => ({ kind: 1, id }));
    expect(place.read().map(({ id }) => id)).toEqual(Array.from({ length: 5000 }, (_, id) => id));
    expect(kindOf(() => memory.ptr(u8, address + 39993).read())).toBe("uninit-read");
  });

  test("the end is the end", () => {
    expect(kindOf(() => memory.ptr(u8, 2 ** 32).read())).toBe("out-of-bounds");
  });

  test("an address that WebAssembly returned as negative is explained", () => {
    expect(refusal(() => memory.uninit(u8, (2 ** 31) | 0)).message).toContain("address >>> 0");
    expect(refusal(() => memoryOver(new ArrayBuffer(8)).uninit(u8, -1)).message).not.toContain(">>>");
  });
});

describe.each([
  ["is detached", (buffer) => detach(buffer), "use-after-free", /detached/],
  ["shrinks", (buffer) => buffer.resize(4), "out-of-bounds", /shrunk|within bytes 0\.\.[04]/],
])("when the buffer %s", (_, spoil, kind, message) => {
  const views = { buffer: (b) => b, tracking: (b) => new Uint8Array(b), DataView: (b) => new DataView(b, 0, 32768) };

  test.each(Object.entries(views))("each access through a %s is refused", (_, view) => {
    const buffer = resizable(32768);
    const memory = memoryOver(view(buffer));
    const place = memory.uninit(Entry).write({ kind: 1, id: 2 });
    const pointer = ptrTo(place);
    spoil(buffer);
    const uses = [
      () => place.read(),
      () => place.write("id", 3),
      () => place.bytes(),
      () => place.isInit(),
      () => inspect(place),
      () => pointer.read(),
      () => pointer.writeBytes(0, 1),
      () => memory.uninit(Entry),
      () => outParam(place, () => true),
    ];
    for (const use of uses)
      expect(refusal(use), String(use)).toMatchObject({ kind, message: expect.stringMatching(message) });
  });

  test.each([4, 100, 5000])("in a fill of %i, it stops there", (length) => {
    const buffer = resizable(32768);
    let calls = 0;
    const place = memoryOver(buffer).uninit(array(struct({ id: u32 }), length));
    expect(kindOf(() => place.fill((id) => (calls++ === 2 && spoil(buffer), { id })))).toBe(kind);
    expect(calls).toBe(3);
  });

  test("in a getter or a test, the access is refused", () => {
    const [written, read] = [resizable(8), resizable(8)];
    const value = {
      kind: 1,
      get id() {
        spoil(written);
        return 2;
      },
    };
    expect(kindOf(() => memoryOver(written).uninit(Entry).write(value))).toBe(kind);
    const Spoiling = struct({ first: u32, second: refine(u32, () => (spoil(read), true), "anything") });
    expect(kindOf(() => memoryOver(read).unsafeLoad(Spoiling))).toBe(kind);
  });

  test("free still drops the boxed values", () => {
    const [buffer, dropped] = [resizable(8), []];
    const memory = memoryOver(buffer);
    memory.uninit(boxed({ drop: (name) => dropped.push(name) })).write("a");
    spoil(buffer);
    memory.free();
    expect(dropped).toEqual(["a"]);
  });
});

test("a buffer that is already detached is refused, and an empty one can be freed", () => {
  const [full, empty] = [new ArrayBuffer(8), new ArrayBuffer(0)];
  const memory = memoryOver(empty);
  [full, empty].forEach(detach);
  expect(kindOf(() => memoryOver(full))).toBe("use-after-free");
  memory.free();
  expect(refusal(() => memory.free()).message).toContain("was freed");
});

test("a view of WebAssembly memory does not follow its growth, and the error says why", () => {
  const wasm = new WebAssembly.Memory({ initial: 1 });
  const place = memoryOver(wasm.buffer).uninit(u8);
  wasm.grow(1);
  expect(refusal(() => place.write(1)).message).toMatch(/^use-after-free.*growing WebAssembly.Memory/);
});

test("bytes that a buffer was seen to lose come back unwritten, and the others stay", () => {
  const buffer = resizable(8);
  const place = memoryOver(buffer).uninit(array(u32, 2)).write([1, 2]);
  buffer.resize(4);
  expect(place.read(0)).toBe(1);
  buffer.resize(8);
  expect(refusal(() => place.read())).toMatchObject({ kind: "uninit-read", path: "1" });
});

test.each([4, 100, 5000])("freeing in a fill of %i writes no later byte", (length) => {
  const words = new Uint32Array(length);
  const memory = memoryOver(words);
  const place = memory.uninit(array(struct({ id: u32 }), length));
  expect(kindOf(() => place.fill((index) => (index === 2 && memory.free(), { id: 7 })))).toBe("use-after-free");
  expect(words.lastIndexOf(7)).toBe(1);
});

test("what another thread wrote is unwritten here until it is loaded, and is checked on each read", async () => {
  const shared = new SharedArrayBuffer(4);
  const storeInThread = (value: number) =>
    new Promise((resolve, reject) => {
      const code = `new Uint32Array(require("node:worker_threads").workerData)[0] = ${value}`;
      new Worker(code, { eval: true, workerData: shared }).on("exit", resolve).on("error", reject);
    });
  const memory = memoryOver(shared);
  await storeInThread(2);
  expect(kindOf(() => memory.ptr(u32).read())).toBe("uninit-read");
  const even = memory.unsafeLoad(refine(u32, (n) => n % 2 === 0, "an even number"));
  expect(even.read()).toBe(2);
  await storeInThread(3);
  expect(kindOf(() => even.read())).toBe("invalid-value");
});
