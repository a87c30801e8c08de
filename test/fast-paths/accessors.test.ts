// A hot layout's reads and writes by a path must be told apart from a cold one's only by their speed.
import * as m from "maybe-uninit";
import { afterEach, expect, test, vi } from "vitest";
import { outcome, placeOver, stateOf, takePath } from "../laws/observe.js";
import { countCompilations, HOSTILE_NAMES } from "../support/generated.js";
import { seeded } from "../support/random.js";
import { kindOf } from "../support/refusal.js";

const HOT = 2100;

afterEach(() => {
  vi.unstubAllGlobals();
  takePath("generated");
});

const accessorsIn = (sources) => sources.filter((source) => source.includes("switch (path)"));

const SLOTS = [
  [m.u8, 200],
  [m.i16, -300],
  [m.u32, 2 ** 32 - 1],
  [m.f32, 0.1],
  [m.f64, -0],
  [m.i64, -5n],
  [m.u128, 1n << 100n],
  [m.bool, true],
  [m.char, "é"],
  [m.bigEndian(m.u16), 258],
  [m.nonZero(m.u8), 3],
  [m.enumOf(m.u8, { A: 1, B: 5 }), "B"],
  [m.cstring(3), "ab"],
  [m.option(m.u16), null],
];
const BAD = [-1e30, 0, 0.5, "x", null, undefined, 2n ** 200n, {}];

function observed(fast) {
  takePath(fast ? "generated" : "plain");
  const fields = Object.fromEntries(SLOTS.map(([layout], index) => [HOSTILE_NAMES[index], layout]));
  const layout = m.struct({
    inner: m.struct(fields, { packed: true }),
    pair: m.array(m.u16, 2),
    either: m.union({ whole: m.u32, halves: m.tuple(m.u16, m.bool) }),
    flags: m.bitfields(m.i8, { low: 3, on: m.bool }),
  });
  const writes = [
    ...SLOTS.map(([, value], index) => [`inner.${HOSTILE_NAMES[index]}`, value]),
    ["pair.1", 7],
    ["either.whole", 0x0102_0304],
    ["either.halves.1", false],
    ["flags", { low: 1, on: false }],
    ["flags.low", -2],
    ["flags.on", true],
    ["absent", 1],
  ];
  const { place, buffer, offset } = placeOver(layout, 0xaa);
  const random = seeded(1);
  return Array.from({ length: 2 * HOT }, () => {
    const [path, value] = random.pick(writes);
    if (random.chance(2)) place.drop();
    if (random.chance(5)) buffer[offset + random.below(m.sizeOf(layout))] = 0xff;
    const written = outcome(() => void place.write(path, random.chance(10) ? random.pick(BAD) : value));
    return [written, outcome(() => place.read(random.pick(writes)[0])), stateOf(place)];
  });
}

test("both paths give the same bytes, states, values and errors, whatever the fields are called", () => {
  const sources = countCompilations();
  expect(observed(true)).toEqual(observed(false));
  expect(accessorsIn(sources)).toHaveLength(1);
});

function heated(place, path, value) {
  for (let count = 0; count < HOT; count++) place.write(path, value);
  return place;
}

test("a hot path follows a memory that grows, and stops at one that was freed or detached", () => {
  const Cell = m.struct({ value: m.u32 });
  const wasm = new WebAssembly.Memory({ initial: 1 });
  const memory = m.memoryOver(wasm);
  const place = heated(memory.uninit(Cell, 8), "value", 1);
  wasm.grow(1);
  expect([place.write("value", 2).read("value"), new Uint32Array(wasm.buffer)[2]]).toEqual([2, 2]);
  memory.free();
  const buffer = new ArrayBuffer(4);
  const moved = m.memoryOver(buffer).uninit(Cell).write("value", 3);
  structuredClone(buffer, { transfer: [buffer] });
  for (const gone of [place, moved]) {
    expect(kindOf(() => gone.read("value"))).toBe("use-after-free");
    expect(kindOf(() => gone.write("value", 4))).toBe("use-after-free");
  }
});

test("a hot path does not write over a boxed value", () => {
  const memory = m.allocate(8, 8);
  const place = heated(memory.uninit(m.struct({ value: m.u32 })), "value", 1);
  memory.uninit(m.boxed({ drop() {} })).write("held");
  expect(kindOf(() => place.write("value", 2))).toBe("leak");
});

test("paths are compiled once they are hot, and again only for a new one", () => {
  const sources = countCompilations();
  const place = m.uninit(m.struct({ early: m.u8, late: m.u8 })).write("early", 0);
  expect(accessorsIn(sources)).toHaveLength(0);
  const counts = ["early", "early", "late", "late"].map(
    (path) => (heated(place, path, 1), accessorsIn(sources).length),
  );
  expect(counts).toEqual([1, 1, 2, 2]);
});

test("paths that a program builds for each element get no accessors", () => {
  const sources = countCompilations();
  const place = m.uninit(m.array(m.struct({ built: m.u16 }), HOT));
  for (let index = 0; index < HOT; index++) place.write(`${index}.built`, index);
  expect([place.read("2099.built"), accessorsIn(sources)]).toEqual([2099, []]);
});
