// Generated loops and the plain path must be told apart only by their speed.
import fc from "fast-check";
import * as m from "maybe-uninit";
import { afterEach, expect, test, vi } from "vitest";
import { takePath } from "../laws/observe.js";
import { countCompilations, HOSTILE_NAMES } from "../support/generated.js";
import { kindOf } from "../support/refusal.js";

const LENGTH = 2100;

const leaf = (layout, value) => ({ build: () => layout, value });
const leaves = fc.constantFrom(
  leaf(m.u8, (n) => n & 255),
  leaf(m.u16, (n) => 65_535 - n),
  leaf(m.i16, (n) => -n),
  leaf(m.u32, (n) => n * 1e6),
  leaf(m.i64, (n) => BigInt(-n)),
  leaf(m.u128, (n) => BigInt(n) << 70n),
  leaf(m.f32, (n) => n / 3),
  leaf(m.f64, (n) => n / 7),
  leaf(m.bool, (n) => n % 2 === 0),
  leaf(m.char, (n) => String.fromCodePoint(n)),
  leaf(m.bigEndian(m.nonZero(m.u16)), (n) => n + 1),
  leaf(m.enumOf(m.u8, { A: 1, B: 5 }), (n) => "AB"[n % 2]),
);
const names = fc
  .oneof(fc.constantFrom(...HOSTILE_NAMES), fc.string({ unit: "binary", maxLength: 3 }))
  .filter((name) => !/\.|^\d+$/.test(name));

const { record } = fc.letrec((tie) => ({
  part: fc.oneof({ maxDepth: 2 }, leaves, leaves, tie("record"), tie("list")),
  list: fc.tuple(tie("part"), fc.integer({ min: 0, max: 3 }), fc.constantFrom(1, 16)).map(([part, length, align]) => ({
    build: () => m.aligned(m.array(part.build(), length), align),
    value: (n) => Array.from({ length }, () => part.value(n)),
  })),
  record: fc
    .tuple(
      fc.uniqueArray(fc.tuple(names, tie("part")), { minLength: 1, maxLength: 4, selector: ([name]) => name }),
      fc.boolean(),
    )
    .map(([fields, packed]) => ({
      build: () => m.struct(Object.fromEntries(fields.map(([name, part]) => [name, part.build()])), { packed }),
      value: (n) => Object.fromEntries(fields.map(([name, part]) => [name, part.value(n)])),
    })),
}));

/** Replaces one leaf of a value, chosen by `choice`. */
function spoil(value, choice, bad) {
  const keys = typeof value === "object" ? Object.keys(value) : [];
  if (keys.length === 0) return bad;
  const key = keys[choice % keys.length];
  return Object.defineProperty(value, key, { value: spoil(value[key], choice >> 2, bad) });
}

function outcome(action) {
  try {
    return JSON.stringify(action(), (_, value) => (typeof value === "bigint" ? `${value}n` : value));
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

function observe(fast, shape, badIndex, choice, bad) {
  takePath(fast ? "generated" : "plain");
  const Records = m.array(shape.build(), LENGTH);
  // Generated code stores one way at an aligned address, and another elsewhere.
  const shift = badIndex % 2;
  const bytes = Buffer.alloc(m.sizeOf(Records) + shift, 0xee).subarray(shift);
  const place = m.memoryOver(bytes).uninit(Records, 0);
  const spoiled = (index) => (index === badIndex ? spoil(shape.value(index), choice, bad) : shape.value(index));
  const all = (produce) => Array.from({ length: LENGTH }, (_, index) => produce(index));
  const tail = () => m.inspect(place, Math.max(0, bytes.length - 64));
  return [
    () => place.fill(spoiled).isInit(),
    () => place.fill(shape.value).read(),
    () => place.write(all(spoiled)).isInit(),
    () => place.write(all(shape.value)).read(),
    () => (bytes.fill(0xff, choice % (bytes.length + 1)), place.unsafeRead()),
  ].map((step) => [outcome(step), bytes.toString("base64"), outcome(tail)]);
}

afterEach(() => {
  vi.unstubAllGlobals();
  takePath("generated");
});

test("both paths give the same bytes, states, values and errors", () => {
  const sources = countCompilations();
  const bad = fc.constantFrom(-1e30, 0, 0.5, "x", null, undefined, 2n ** 200n, [], {});
  fc.assert(
    fc.property(record, fc.nat(LENGTH - 1), fc.nat(), bad, (...args) => {
      expect(observe(true, ...args)).toEqual(observe(false, ...args));
    }),
    { seed: 5, numRuns: 60 },
  );
  // Otherwise the comparison was of the plain path with itself.
  expect(sources.length).toBeGreaterThan(30);
});

const fillFresh = (length) =>
  m
    .uninit(m.array(m.struct({ fresh: m.u16 }), length))
    .fill((fresh) => ({ fresh }))
    .read()
    .at(-1);

test("code is generated only for a hot layout, and never once that is switched off", () => {
  const sources = countCompilations();
  fillFresh(100);
  expect(sources).toHaveLength(0);
  fillFresh(5000);
  // One loop for filling, and one for reading.
  expect(sources).toHaveLength(2);
  m.configure({ codegen: false });
  expect([fillFresh(5000), sources.length]).toEqual([{ fresh: 4999 }, 2]);
});

test("a layout that is used a few times compiles nothing, and a hot one each routine once", () => {
  const sources = countCompilations();
  const Once = m.struct({ once: m.u8, text: m.cstring(4) });
  const use = (times) => {
    for (let count = 0; count < times; count++) expect(m.init(Once, { once: 1, text: "a" }).read().text).toBe("a");
  };
  use(100);
  expect(sources).toHaveLength(0);
  use(3000);
  expect(sources).toHaveLength(2);
});

test("a program that makes an array layout for each message compiles no more as it goes on", () => {
  const sources = countCompilations();
  const Item = m.aligned(m.struct({ perMessage: m.u16 }), 4);
  const send = (length) =>
    m
      .uninit(m.array(Item, length))
      .fill((perMessage) => ({ perMessage }))
      .read().length;
  for (const length of [2500, ...Array(50).fill(100)]) send(length);
  const compiled = sources.length;
  for (let length = 10; length < 3000; length += 97) expect(send(length)).toBe(length);
  expect([compiled > 0, sources.length]).toEqual([true, compiled]);
});

test.each([true, false])("a signalling NaN in a typed array keeps its bits, with codegen %s", (codegen) => {
  m.configure({ codegen });
  const signalling = new Float32Array(Uint32Array.of(0x7fa0_0001).buffer);
  const place = m.uninit(m.array(m.struct({ floats: m.array(m.f32, 1) }), 3000)).fill(() => ({ floats: signalling }));
  expect(new Set(new Uint32Array(place.bytes().buffer))).toEqual(new Set([0x7fa0_0001]));
});

test.each([undefined, { codegen: "no" }, { codeGen: false }])("configure refuses %o", (settings) =>
  expect(kindOf(() => m.configure(settings))).toBe("invalid-value"),
);
