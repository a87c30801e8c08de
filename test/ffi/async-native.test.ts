// The C library of this process, on other threads.
import koffi from "koffi";
import * as m from "maybe-uninit";
import { func, nativeLibrary, out, ref } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { hasLibc } from "../laws/calls.js";

const { array, cstring, i32, u8, u64, unit, x86_64 } = m;
const { isize, pointer, usize, voidPointer } = x86_64;
const Compare = func([ref(i32), ref(i32)], i32);

describe.runIf(hasLibc)("natively", () => {
  const lib = nativeLibrary(koffi, null);
  const c = lib.bindAsync({
    read: func([i32, voidPointer({ count: "2", room: true }), usize], isize),
    strlen: func([ref(cstring())], usize),
    div: func([i32, i32], m.struct({ quot: i32, rem: i32 })),
    qsort: func([pointer(i32, { count: "1" }), usize, usize, Compare], unit),
    chdir: func([ref(cstring())], i32, { ok: (code) => code === 0, throws: true }),
    pthread_join: func([u64, out(u64)], i32),
    printf: func([ref(cstring()), i32], i32, { variadicFrom: 1 }),
  });
  const sync = lib.bind({
    pipe: func([out(array(i32, 2))], i32),
    write: func([i32, ref(u8, { count: "2" }), usize], isize),
    close: func([i32], i32),
    pthread_create: func([out(u64), voidPointer(), func([u64], u64), u64], i32),
  });

  test("JavaScript runs while C waits, and what C writes arrives", async () => {
    const [, [from, to]] = sync.pipe();
    const [bytes, moved] = [new Uint8Array(2), new Uint8Array(2)];
    for (const target of [bytes, moved]) {
      const pending = c.read(from, target, 2);
      await new Promise((resolve) => setTimeout(resolve));
      if (target === moved) structuredClone(moved.buffer, { transfer: [moved.buffer] });
      sync.write(to, [4, 5], 2);
      expect(await pending).toBe(2n);
    }
    expect([[...bytes], sync.close(from), sync.close(to)]).toEqual([[4, 5], 0, 0]);
  });

  test("10,000 calls that start at once all settle, each with a callback of its own", async () => {
    const before = koffi.stats().callbacks;
    const lists = Array.from({ length: 10_000 }, (_, index) => Int32Array.of(index + 1, index));
    await Promise.all(lists.map((list) => c.qsort(list, 2, 4, (a, b) => a - b)));
    expect(lists.every((list, index) => list[0] === index)).toBe(true);
    expect(koffi.stats().callbacks - before).toBeLessThan(400);
  });

  test("each has its own arguments, result and errno", async () => {
    const texts = Array.from({ length: 300 }, (_, length) => "x".repeat(length));
    expect(await Promise.all(texts.map((text) => c.strlen(text)))).toEqual(texts.map(({ length }) => BigInt(length)));
    expect(await c.div(7, 2)).toEqual({ quot: 3, rem: 1 });
    const { ENOENT, ENOTDIR } = koffi.os.errno;
    const failures = await Promise.allSettled(texts.map((_, index) => c.chdir(index % 2 ? "/no/such" : "/dev/null/x")));
    expect(failures.map(({ reason }) => reason.errno)).toEqual(texts.map((_, index) => (index % 2 ? ENOENT : ENOTDIR)));
  });

  test("a callback's error rejects only its own call", async () => {
    using shared = lib.callback(Compare, (a, b) => (a === 13 ? JSON.parse("{") : a - b));
    const all = await Promise.allSettled(
      Array.from({ length: 40 }, (_, index) => c.qsort(Int32Array.of(index, index), 2, 4, shared)),
    );
    expect(all.flatMap(({ status }, index) => (status === "rejected" ? [index] : []))).toEqual([13]);
  });

  test("C can join a thread that calls back", async () => {
    using start = lib.callback(func([u64], u64), (n) => n * 2n);
    const [, thread] = sync.pthread_create(null, start, 21);
    expect(await c.pthread_join(thread)).toEqual([0, 42n]);
  });

  test("a variadic function is refused with the reason", async () => {
    await expect(c.printf("%d", 1)).rejects.toMatchObject({
      kind: "invalid-layout",
      message: expect.stringContaining("variadic"),
    });
  });
});
