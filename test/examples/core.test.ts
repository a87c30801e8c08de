import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lruCache } from "../../examples/lru-cache.js";
import { ROOT, runExample } from "../support/examples.js";

test("the examples compile", () => {
  const { status, stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "examples"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

test("the tour shows tsc's error, the bytes as they fill, and a canonical WAV header", () => {
  const output = runExample("start");
  const header = Buffer.alloc(44);
  header.write("RIFF....WAVEfmt ");
  header.write("data", 36);
  for (const [at, value] of [
    [4, 36 + 176_400],
    [16, 16],
    [24, 44_100],
    [28, 176_400],
    [40, 176_400],
  ])
    header.writeUInt32LE(value, at);
  for (const [at, value] of [
    [20, 1],
    [22, 2],
    [32, 4],
    [34, 16],
  ])
    header.writeUInt16LE(value, at);
  expect(output).toMatch(/wav-header\.ts\(\d+,\d+\): error TS2345: .{0,80}"unwritten: format\.byteRate"/);
  expect(output.match(/\d+ of 44 written/g)).toEqual(["12 of 44 written", "36 of 44 written", "44 of 44 written"]);
  expect(output).toContain("sampleRate: 44100");
  expect(output).toContain(header.toString("hex"));
});

test("a thousand lists are a thousand lists", () => {
  expect(runExample("lists-in-place")).toBe("1000 lists\n[ [ 'stop', 'pots', 'tops' ], [ 'bytes' ] ]\n");
});

test("field initializers close what they opened", () => {
  expect(runExample("field-initializers").trim().split("\n")).toEqual([
    "ports 8000, 8001, 8002",
    "closed log",
    "closed config",
    "closed log",
    "failed with ENOENT",
  ]);
});

test("the LRU cache agrees with one made of a Map", () => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(5)), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), steps, (capacity, steps) => {
      const [dropped, evicted, model] = [[], [], new Map()];
      const cache = lruCache(capacity, (value) => dropped.push(value));
      for (const [value, [isSet, key]] of steps.entries()) {
        const old = model.get(key);
        if (!isSet) expect(cache.get(key)).toBe(old);
        if (!isSet && old === undefined) continue;
        if (isSet) cache.set(key, value);
        const victim = model.has(key) || model.size < capacity ? key : [...model.keys()][0];
        if (isSet && model.has(victim)) evicted.push(model.get(victim));
        model.delete(victim);
        model.set(key, isSet ? value : old);
      }
      expect([dropped, cache.hasSentinelEntry()]).toEqual([evicted, false]);
      cache.close();
      expect(dropped.toSorted()).toEqual([...evicted, ...model.values()].toSorted());
    }),
    { seed: 8 },
  );
});
