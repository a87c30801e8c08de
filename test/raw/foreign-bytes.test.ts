import { allocate, cstring, decode, memoryOver, sizeOf, struct, u8, u16, u32 } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

test("offsets, counts and sizes may be bigints", () => {
  const memory = allocate(16n, 4n);
  memory.uninit(u16, 2n).write(7);
  const words = memory.ptr(u16, 2n);
  words.add(1n).writeBytes(1, 1n);
  words.copyTo(words.byteAdd(4n), 2n);
  words.copyToNonoverlapping(words.add(4n), 1n);
  expect([memory.unsafeLoad(u16, 10n).read(), words.unsafeLoad(4n).read()]).toEqual([7, [7, 257, 7, 257]]);
  const wild = [() => memory.ptr(u8, 2n ** 64n), () => memory.uninit(u8, -1n), () => words.writeBytes(0, -1n)];
  expect(wild.map(kindOf)).toEqual(wild.map(() => "out-of-bounds"));
  expect([kindOf(() => allocate(2n ** 64n, 1)), kindOf(() => allocate(-1n, 1))]).toEqual(["limit", "invalid-layout"]);
});

test("a load that is misaligned names a way that works", () => {
  const Record = struct({ kind: u8, size: u32 });
  const packet = Uint8Array.from({ length: 27 + sizeOf(Record) }, (_, index) => +(index === 31));
  expect(refusal(() => memoryOver(packet).unsafeLoad(Record, 27)).message).toContain("decode(layout, source, offset)");
  expect(decode(Record, packet, 27)).toEqual({ kind: 0, size: 1 });
});

test("a read of bytes from outside names unsafeLoad, which a pointer has too", () => {
  const pointer = memoryOver(Buffer.from("\x07hi\0")).ptr(u8);
  for (const read of [() => pointer.read(), () => pointer.readUnaligned(), () => pointer.cast(cstring()).read()])
    expect(refusal(read).message).toContain("unsafeLoad");
  expect([pointer.unsafeLoad().read(), pointer.read()]).toEqual([7, 7]);
  const text = pointer.add(1).cast(cstring());
  expect([text.address, text.unsafeLoad().read()]).toEqual([1, "hi"]);
});

test("two memories over a shared WebAssembly.Memory overlap, though it grew in between", () => {
  const shared = new WebAssembly.Memory({ initial: 1, maximum: 2, shared: true });
  const before = [memoryOver(shared).ptr(u8), memoryOver(new Uint8Array(shared.buffer)).ptr(u8)];
  shared.grow(1);
  const after = memoryOver(shared).ptr(u8);
  for (const early of before) {
    expect(kindOf(() => early.copyToNonoverlapping(after.add(3), 4))).toBe("overlap");
    early.copyToNonoverlapping(after.add(4), 4);
  }
});

test("a pointer to a field needs only the field's alignment, as one from &raw does", () => {
  const misplaced = allocate(16, 8).ptr(struct({ a: u8, b: u32 }), 1);
  misplaced.field("a").write(5);
  expect(misplaced.field("a").read()).toBe(5);
  expect([kindOf(() => misplaced.field("b").write(1)), kindOf(() => misplaced.read())]).toEqual([
    "misaligned",
    "misaligned",
  ]);
});
