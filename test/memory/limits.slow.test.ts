import { execFileSync } from "node:child_process";
import { array, arrayVec, init, inspect, maybeUninit, struct, u8, u64, uninit, unit, zeroed } from "maybe-uninit";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";
import { kindOf } from "../support/refusal.js";

const GiB = 2 ** 30;

test("a place of 1 GiB takes memory only where it is used", () => {
  const program = `import { array, u8, uninit } from "maybe-uninit";
    const before = process.memoryUsage();
    const place = uninit(array(u8, ${GiB}));
    const reserved = process.memoryUsage().arrayBuffers - before.arrayBuffers;
    place.write(0, 1).write(${GiB - 1}, 2).read(${GiB - 1});
    const written = process.memoryUsage().rss - before.rss;
    place.drop();
    const dropped = process.memoryUsage().rss - before.rss;
    const map = new Int32Array(${GiB / 32});
    for (let word = 0; word < map.length; word += 1024) if (map[word]) throw new Error("not zero");
    const scanning = process.memoryUsage().rss - before.rss - dropped;
    console.log(JSON.stringify({ reserved, written, dropped, scanning, alive: [place.isInit(), map.length] }));`;
  const { reserved, written, dropped, scanning } = JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: ROOT, encoding: "utf8" }),
  );
  expect(reserved).toBeLessThan(2 ** 20);
  expect(written).toBeLessThan(GiB / 16);
  // A drop reads the whole state. Most kernels take no memory for a page that is only read, and some do.
  expect(dropped - scanning).toBeLessThan(GiB / 16);
});

test.each([2 ** 23, 10 * 2 ** 23])("the state of %i bytes takes one bit for each", (size) => {
  const program = `import { array, memoryOver, struct, u8, u32 } from "maybe-uninit";
    const used = () => (gc(), process.memoryUsage().arrayBuffers + process.memoryUsage().heapUsed);
    const buffer = new ArrayBuffer(${size});
    const before = used();
    const place = memoryOver(buffer).uninit(array(struct({ a: u8, b: u32 }), ${size / 8}), 0).fill(() => ({ a: 1, b: 2 }));
    console.log(place.isInit() && used() - before);`;
  const flags = ["--expose-gc", "--input-type=module", "-e", program];
  const taken = Number(execFileSync(process.execPath, flags, { cwd: ROOT, encoding: "utf8" }));
  // The allowance is for compiled code, and does not grow with the size.
  expect(taken).toBeLessThan(size / 8 + 2 ** 19);
});

test("the last byte of 4 GiB works, and one more is refused", () => {
  const place = uninit(array(u8, 4 * GiB));
  expect(kindOf(() => place.unsafeRead(4 * GiB - 1))).toBe("uninit-read");
  expect(place.write(4 * GiB - 1, 9).unsafeRead(4 * GiB - 1)).toBe(9);
  expect(kindOf(() => uninit(array(u8, 4 * GiB + 1)))).toBe("limit");
  expect(kindOf(() => arrayVec(u64, GiB))).toBe("limit");
});

test("a layout too large to measure exactly is refused", () => {
  expect(kindOf(() => array(u8, 2 ** 53))).toBe("limit");
  expect(kindOf(() => array(array(u8, 2 ** 30), 2 ** 30))).toBe("limit");
});

test("layouts nest 256 deep, and no deeper", () => {
  let [layout, value] = [u8, 1];
  for (let depth = 0; depth < 256; depth++) [layout, value] = [struct({ a: layout }), { a: value }];
  expect(init(layout, value).read()).toEqual(value);
  expect(kindOf(() => array(layout, 1))).toBe("limit");
});

test("a value too large for JavaScript is refused before any of it is built", () => {
  const large = zeroed(array(u8, 2 ** 27));
  expect(kindOf(() => large.assumeInit())).toBe("limit");
  expect(kindOf(() => uninit(array(u8, GiB)).unsafeAssumeInit())).toBe("uninit-read");
  expect(kindOf(() => large.transpose())).toBe("limit");
  expect(kindOf(() => inspect(large))).toBe("limit");
  expect([large.isInit(), large.view().length, inspect(large, 5, 7).length]).toEqual([true, 2 ** 27, 2]);
  for (const layout of [array(unit, 2 ** 40), array(array(unit, 2 ** 20), 2 ** 20), array(maybeUninit(u8), 10 ** 8)]) {
    expect(uninit(layout).isInit()).toBe(true);
    expect(kindOf(() => uninit(layout).assumeInit())).toBe("limit");
  }
});
