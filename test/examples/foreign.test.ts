// The examples that need a C compiler are run by test/oracle.
import { closeSync, openSync, statSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { WASI } from "node:wasi";
import fc from "fast-check";
import { aligned, array, boxed, memoryOver, outParam, sizeOf, struct, u8, u32, u64 } from "maybe-uninit";
import { describe, expect, onTestFinished, test } from "vitest";
import { Chunk, ChunkedList } from "../../examples/chunked-list/list.js";
import { ROOT, runExample } from "../support/examples.js";
import { kindOf, refusal } from "../support/refusal.js";

const linesOf = (example: string) => runExample(example).trim().split(/\r?\n/);

test("libc gives the time, and no value for a clock that does not exist", ({ skip }) => {
  skip(process.platform !== "linux", "it calls the C library of Linux");
  const before = Date.now();
  const [time, failure] = linesOf("clock-gettime");
  expect(Date.parse(time.replace("clock 0: ", ""))).toSatisfy((now) => before <= now && now <= Date.now());
  expect(failure).toBe("clock 9999: failed with errno 22");
});

test("libc reads our pointers with writev, and we read its own from getpwuid_r", ({ skip }) => {
  skip(
    process.platform !== "linux" || !["x64", "arm64"].includes(process.arch),
    "it calls the C library of 64-bit Linux",
  );
  const { uid, username, homedir } = userInfo();
  expect(linesOf("libc-pointers")).toEqual([
    `user ${uid} is ${username} at ${homedir}`,
    "user 4000000000 is unknown",
    "errno 2 is No such file or directory",
  ]);
});

describe("WASI", () => {
  const file = join(ROOT, "examples/wasi-filestat.ts");

  test("its filestat agrees with node:fs", () => {
    const { size, mtimeNs } = statSync(file, { bigint: true });
    expect(linesOf("wasi-filestat")).toEqual([
      "filestat has 64 bytes, with its times at 40, 48, 56",
      `descriptor 0: regularFile of ${size} bytes, modified at ${mtimeNs} ns`,
      "descriptor 99: failed",
    ]);
  });

  test("verify finds a layout that takes its padding for a field", () => {
    const stdin = openSync(file, "r");
    onTestFinished(() => closeSync(stdin));
    const [wasi, memory] = [new WASI({ version: "preview1", stdin }), new WebAssembly.Memory({ initial: 1 })];
    wasi.initialize({ exports: { memory } });
    const statWith = (type) =>
      outParam(
        memoryOver(memory).uninit(struct({ ids: array(u64, 2), type, rest: array(u64, 5) }), 64),
        ({ address }) => wasi.wasiImport.fd_filestat_get(0, address) === 0,
        { verify: true },
      );
    expect(refusal(() => statWith(u32))).toMatchObject({ kind: "uninit-read", path: "type", range: [81, 84] });
    expect(statWith(u8)?.read("rest.1")).toBe(statSync(file, { bigint: true }).size);
  });
});

test("the uniform block has the offsets and the size that WGSL gives it", () => {
  expect(linesOf("wgsl-uniform")).toEqual([
    "light at 16",
    "light.intensity at 28",
    "light.color at 32",
    "transform at 48",
    "transform.1 at 64",
    "viewport at 96",
    "112 bytes: 0.5 0 0 0 1 2 3 4 5 6 7 0 1 0 0 0 0 1 0 0 0 0 1 0 640 480 0 0",
  ]);
});

describe("the chunked list", () => {
  test("runs", () => {
    expect(linesOf("chunked-list")).toEqual(["removed 4000000, 7, 1; 2998 left", "took b", "closed a", "closed c"]);
    expect(sizeOf(Chunk)).toBe(4096);
  });

  test("acts as an array does, and drops what is left once, in order", () => {
    const steps = fc.array(fc.tuple(fc.constantFrom("insert", "insert", "remove"), fc.nat()), { size: "medium" });
    fc.assert(
      fc.property(steps, (steps) => {
        const [model, dropped]: number[][] = [[], []];
        // Four fit in a chunk, so that chunks split and empty all the time.
        const list = new ChunkedList(
          struct({ id: boxed<number>({ drop: (id) => dropped.push(id) }), bulk: array(u8, 1000) }),
        );
        steps.forEach(([action, position], id) => {
          if (action === "insert") {
            const index = position % (model.length + 1);
            list.insert(index, { id, bulk: new Uint8Array(1000) });
            model.splice(index, 0, id);
          } else if (model.length) {
            const index = position % model.length;
            expect(list.remove(index).id).toBe(model.splice(index, 1)[0]);
          }
        });
        expect(list.length).toBe(model.length);
        list.clear();
        expect(dropped).toEqual(model);
      }),
      { seed: 4, numRuns: 60 },
    );
  });

  test("removes from a chunk that is full to its last byte, and survives a refused value", () => {
    const list = new ChunkedList(array(u8, 2039));
    list.insert(0, new Uint8Array(2039).fill(2));
    expect(kindOf(() => list.insert(0, []))).toBe("invalid-value");
    list.insert(0, new Uint8Array(2039).fill(1));
    expect([list.remove(0)[2038], list.remove(0)[2038]]).toEqual([1, 2]);
  });

  test("refuses an element that no chunk can hold, and an index outside the list", () => {
    expect(() => new ChunkedList(array(u8, 5000))).toThrow("room");
    expect(() => new ChunkedList(aligned(u8, 32))).toThrow("alignment");
    expect(() => new ChunkedList(u8).remove(0)).toThrow("no index 0");
  });
});
