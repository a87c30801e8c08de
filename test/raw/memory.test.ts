import { allocate, array, bool, memoryOver, refine, struct, tuple, u8, u16, u32 } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { memoryPicture } from "./states.js";

test.each([
  [-1, 1, "invalid-layout"],
  [1.5, 1, "invalid-layout"],
  ["8", 1, "invalid-layout"],
  [8, 3, "invalid-layout"],
  [8, 0, "invalid-layout"],
  [8, undefined, "invalid-layout"],
  [2 ** 32 + 1, 1, "limit"],
])("allocate(%o, %o) is %s", (size, align, kind) => {
  expect(kindOf(() => allocate(size as never, align as never))).toBe(kind);
});

test.each([
  [-4, "out-of-bounds"],
  [5, "out-of-bounds"],
  [8, "out-of-bounds"],
  [0.5, "out-of-bounds"],
  ["0", "out-of-bounds"],
  [2 ** 32, "out-of-bounds"],
  [2, "misaligned"],
])("a u32 at %o of 8 bytes is %s", (offset, kind) => {
  const memory = allocate(8, 4);
  expect(kindOf(() => memory.uninit(u32, offset as never))).toBe(kind);
  expect(kindOf(() => memory.unsafeLoad(u32, offset as never))).toBe(kind);
  expect(kindOf(() => memory.ptr(u32, offset as never).write(0))).toBe(kind);
  expect(memoryPicture(memory)).toBe("__ __ __ __ __ __ __ __");
});

test("uninit resets its own range, which an older handle then cannot read", () => {
  const memory = allocate(6, 2);
  const old = memory.uninit(array(u16, 3)).write([1, 2, 3]);
  memory.uninit(u16, 2);
  expect(memoryPicture(memory)).toBe("01 00 __ __ 03 00");
  expect(refusal(() => old.read())).toMatchObject({ kind: "uninit-read", path: "1", range: [2, 4] });
});

test("a reset range of allocated memory keeps no old byte", () => {
  const memory = allocate(4, 4);
  const { buffer } = memory.uninit(u32).write(0xffffffff).bytes();
  memory.uninit(u32);
  expect([...new Uint8Array(buffer)]).toEqual([0, 0, 0, 0]);
});

test("unsafeLoad takes the slots as written, and not the padding, and changes no byte", () => {
  const bytes = Uint8Array.of(1, 0xee, 2, 0, 0xee);
  const memory = memoryOver(bytes);
  expect(memory.unsafeLoad(tuple(u8, u16)).read()).toEqual([1, 2]);
  expect(memoryPicture(memory)).toBe("01 __ 02 00 __");
  expect([...bytes]).toEqual([1, 0xee, 2, 0, 0xee]);
});

test("an unsafeLoad that fails leaves the state as it was", () => {
  const memory = memoryOver(Uint8Array.of(0, 1, 1, 7));
  memory.ptr(u8, 2).write(1);
  const error = refusal(() => memory.unsafeLoad(struct({ flags: array(bool, 3) }), 1));
  expect(error).toMatchObject({ kind: "invalid-value", path: "flags.2", range: [3, 4] });
  const Throwing = refine(u8, () => JSON.parse("{"), "anything");
  expect(() => memory.unsafeLoad(Throwing)).toThrow(SyntaxError);
  expect(memoryPicture(memory)).toBe("__ __ 01 __");
});

test.each([
  ["small", () => allocate(8, 4)],
  ["large", () => allocate(8192, 4)],
  ["borrowed", () => memoryOver(new ArrayBuffer(8))],
])("every use of %s memory after free is refused", (_, create) => {
  const memory = create();
  const place = memory.uninit(array(u32, 2)).write([1, 2]);
  const pointer = memory.ptr(u32);
  const other = allocate(4, 4).ptr(u32);
  memory.free();
  const uses = [
    () => memory.size,
    () => memory.uninit(u32),
    () => memory.unsafeLoad(u32),
    () => memory.ptr(u32),
    () => memory.free(),
    () => place.read(),
    () => place.write(0, 1),
    () => place.fill(() => 1),
    () => place.isInit(),
    () => place.bytes(),
    () => place.drop(),
    () => pointer.read(),
    () => pointer.add(1),
    () => pointer.writeBytes(0, 0),
    () => pointer.copyTo(other, 1),
    () => other.copyTo(pointer, 1),
    () => other.swap(pointer),
    () => pointer.dropInPlace(),
  ];
  for (const use of uses) expect(kindOf(use), String(use)).toBe("use-after-free");
});

test("freeing borrowed memory leaves its bytes to their owner", () => {
  const bytes = new Uint8Array(1);
  const memory = memoryOver(bytes);
  memory.uninit(u8).write(7);
  memory.free();
  expect(bytes[0]).toBe(7);
});

test("allocated memory whose buffer was transferred is gone", () => {
  const place = allocate(4, 4).uninit(u32).write(1);
  const buffer = place.bytes().buffer as ArrayBuffer;
  structuredClone(buffer, { transfer: [buffer] });
  expect(kindOf(() => place.read())).toBe("use-after-free");
});
