// Within the limits no call hangs, or takes much more heap than its result. Each program runs in a
// process of its own, which a hang or a full heap ends.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";

/** What a program's last expression gives. `attempt` gives the kind of a `MemoryError`, or else "done". */
function inChild(program: string, flags = ["--max-old-space-size=512"]) {
  const source = `import * as m from "maybe-uninit";
    const attempt = (action) => {
      try { action(); return "done"; } catch (error) { if (error instanceof m.MemoryError) return error.kind; throw error; }
    };
    const doubled = (start, make, times = 40) => Array.from({ length: times }).reduce((inner) => make({ a: inner, b: inner }), start);
    console.log(JSON.stringify(await (async () => { ${program} })()));`;
  const options = { cwd: ROOT, encoding: "utf8", timeout: 240_000, killSignal: "SIGKILL" } as const;
  return JSON.parse(execFileSync(process.execPath, [...flags, "--input-type=module", "-e", source], options));
}

test("a layout of no size that doubles at each level gets an answer or a limit", () => {
  const program = `const Z = doubled(m.unit, m.struct), value = doubled(undefined, (fields) => fields);
    return [
      () => m.uninit(Z).isInit(), () => m.uninit(Z).bytes(), () => m.fromBytes(Z, new Uint8Array(0)), () => m.zeroed(Z),
      () => m.zeroed(m.option(Z)).isInit(), () => m.bigEndian(Z), () => m.inspect(m.uninit(m.tuple(m.u8, Z))),
      () => m.uninit(m.maybeUninit(Z)).read(),
      () => m.init(Z, value), () => m.init(m.union({ z: Z, byte: m.u8 }), { z: value }), () => m.uninit(Z).read(),
      () => m.decode(Z, new Uint8Array(0)), () => m.uninit(m.struct({ z: Z, n: m.never })).unsafeRead("n"),
    ].map(attempt);`;
  expect(inChild(program)).toEqual([...Array(8).fill("done"), ...Array(4).fill("limit"), "invalid-value"]);
});

test("so do unions, tagged unions and large structs that double", () => {
  const program = `const padded = () => m.struct({ a: m.u8, b: m.u16 });
    const U = doubled(padded(), m.union), V = doubled(padded(), (cases) => m.variants(m.u8, cases));
    const half = m.uninit(U); m.ptrTo(half).cast(m.u8).write(1);
    return [
      half.isInit(), m.zeroed(U).read().isInit(), m.zeroed(m.maybeUninit(V)).read().isInit(), m.zeroed(V).read().tag,
      m.init(U, m.zeroed(doubled(padded(), m.union))).isInit(), m.sizeOf(m.option(doubled(m.bool, m.struct))),
    ];`;
  expect(inChild(program)).toEqual([false, true, true, "a", true, 2 ** 40]);
});

test.each([
  ["three million tuples", "m.zeroed(m.array(m.tuple(m.option(m.u8)), 3e6)).read()", 3e6],
  ["transpose at its limit", "m.uninit(m.array(m.u8, 2 ** 23)).transpose()", 2 ** 23],
  [
    "inspect at its limit",
    "m.inspect(m.zeroed(m.struct({ items: m.array(m.struct({ x: m.u8 }), 2 ** 22) })))",
    2 ** 22,
  ],
  ["fifty million numbers", "m.zeroed(m.array(m.u8, 5e7)).read()", 5e7],
])("%s: the result fits in 512 MB", (_, call, length) => expect(inChild(`return ${call}.length;`)).toBe(length));

test("a refusal takes no heap to speak of", () => {
  const program = `const huge = new Uint8Array(2 ** 25), Boxes = m.array(m.boxed(), 2 ** 24 + 1);
    return [
      () => m.init(m.array(m.u8, 4), huge), () => m.init(m.struct({ a: m.u8 }), huge), () => m.init(m.tuple(m.u8), huge),
      () => m.uninit(m.struct({ a: m.u8 })).assign(huge), () => m.init(m.union({ a: m.u8 }), huge),
      () => m.uninit(Boxes).fill(() => 1), () => m.init(Boxes, huge.subarray(0, 2 ** 24 + 1)),
    ].map(attempt);`;
  expect(inChild(program, ["--max-old-space-size=64"])).toEqual([
    ...["invalid-value", "invalid-value", "invalid-value", "out-of-bounds", "invalid-value"],
    ...["limit", "limit"],
  ]);
});

test.each(["readFrom", "readFromAsync"])("%s streams 100 MB in small reads, with linear allocation", (method) => {
  const program = `const vec = m.arrayVec(m.u8, 1e8), seen = new WeakSet();
    let allocated = 0, clean = true;
    while (vec.length < vec.capacity) await vec.${method}((room) => {
      if (!seen.has(room.buffer)) allocated += room.buffer.byteLength;
      seen.add(room.buffer);
      const count = Math.min(1460, room.length);
      clean &&= room[0] === 0 && room[count - 1] === 0;
      room.fill(7, 0, count);
      return count;
    });
    return [clean, allocated < 50 * vec.capacity, vec.bytes().includes(0)];`;
  expect(inChild(program)).toEqual([true, true, false]);
});

test.each(["delete", "throw"])("a field named __proto__ is kept under --disable-proto=%s", (mode) => {
  const program = `const fields = (value) => Object.fromEntries([["__proto__", value]]);
    const all = m.uninit(m.array(m.struct({ ...fields(m.u16), bits: m.bitfields(m.u8, fields(8)) }), 3000));
    const values = all.fill((index) => ({ ...fields(index), bits: fields(1) })).read();
    return [0, 2999].map((index) => JSON.stringify(values[index]));`;
  expect(inChild(program, [`--disable-proto=${mode}`])).toEqual(
    [0, 2999].map((index) => `{"__proto__":${index},"bits":{"__proto__":1}}`),
  );
});
