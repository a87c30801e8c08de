import { inspect as print } from "node:util";
import {
  array,
  arrayAssumeInit,
  bool,
  f32,
  fromBytes,
  init,
  inspect,
  maybeUninit,
  MemoryError,
  refine,
  struct,
  u8,
  u16,
  u32,
  uninit,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const Point = struct({ x: f32, y: f32 });
const Path = struct({ closed: bool, points: array(Point, 2) });
const Padded = struct({ a: u8, b: u16 });
const path = {
  closed: true,
  points: [
    { x: 1, y: 2 },
    { x: 3, y: 4 },
  ],
};

test("an error gives the kind, the path and the bytes", () => {
  const error = refusal(() => init(Path, path).take("points.1.y")[1].unsafeAssumeInit());
  expect(error).toBeInstanceOf(Error);
  expect({ ...error }).toEqual({ name: "MemoryError", kind: "uninit-read", path: "points.1.y", range: [16, 20] });
  expect(error.message).toBe(
    "uninit-read at points.1.y (bytes 16..20): expected f32, found unwritten bytes; write the slot before reading it",
  );
  expect(refusal(() => uninit(Path).at("points.1").unsafeRead("y"))).toMatchObject({ path: "y", range: [16, 20] });
  expect([
    new Error() instanceof MemoryError,
    null instanceof MemoryError,
    error instanceof class extends MemoryError {},
  ]).toEqual([false, false, false]);
});

test.each([
  "open",
  "points.2",
  "points.-1",
  "points.01",
  "points.length",
  "closed.x",
  "points.",
  "",
  0,
  null,
  undefined,
  Symbol(),
  {},
])("the path %o is out-of-bounds", (key) => {
  const place = init(Path, path);
  for (const use of [() => place.read(key), () => place.write(key, 1), () => place.at(key), () => place.take(key)])
    expect(kindOf(use)).toBe("out-of-bounds");
});

test("a refused write changes no byte and no state", () => {
  const place = uninit(Path).write("points.0.x", 9);
  const before = inspect(place);
  const failure = new Error("getter");
  expect(refusal(() => place.write({ ...path, points: [path.points[0], { x: 1, y: "2" }] })).path).toBe("points.1.y");
  expect(() =>
    place.write("points.0", {
      x: 1,
      get y() {
        throw failure;
      },
    }),
  ).toThrow(failure);
  expect(kindOf(() => place.replace("points.0.x", "1"))).toBe("invalid-value");
  expect(kindOf(() => place.fill("points", 0, 2))).toBe("invalid-value");
  expect(inspect(place)).toEqual(before);
});

test("a getter that changes its answer cannot get a bad value in", () => {
  let calls = 0;
  expect(
    init(Padded, {
      get a() {
        return calls++ ? 300 : 1;
      },
      b: 2,
    }).read(),
  ).toEqual({ a: 1, b: 2 });
});

test("handles are views of the same bytes, and values are copies", () => {
  const empty = uninit(Point);
  const full = empty.write("x", 1).write("y", 2);
  full.assumeInit().x = 9;
  expect([empty.isInit(), empty.unsafeAssumeInit(), full.replace("x", 5), empty.at("x").unsafeRead()]).toEqual([
    true,
    { x: 1, y: 2 },
    1,
    5,
  ]);
  full.drop();
  expect(kindOf(() => full.read("x"))).toBe("uninit-read");
});

test("a write to a maybeUninit never un-writes what a place inside it knows", () => {
  const outer = uninit(struct({ slot: maybeUninit(Point) }));
  const inner = outer.at("slot").write({ x: 1, y: 2 });
  outer.write({ slot: uninit(Point).write("y", 5) });
  expect(inner.read()).toEqual({ x: 1, y: 5 });
});

test("bytes() shares the bytes, and keeps padding zero and unwritten", () => {
  const place = uninit(Padded).write("a", 1).write("b", 2);
  place.bytes().set([7, 0xff]);
  expect([[...place.bytes()], place.read("a"), inspect(place)[1].value]).toEqual([[7, 0, 2, 0], 7, null]);
});

test("the buffer behind bytes() shows no other place and nothing that was taken", () => {
  const neighbours = [init(u32, 0xaaaaaaaa), init(Padded, { a: 0xbb, b: 0xcccc }), init(u32, 0xaaaaaaaa)];
  const [, rest] = neighbours[1].take("b");
  expect([...new Uint8Array(rest.at("a").bytes().buffer)]).toEqual([0xbb, 0, 0, 0]);
  expect(neighbours[2].read()).toBe(0xaaaaaaaa);
});

test("a place whose buffer was transferred is use-after-free", () => {
  const place = init(u32, 1);
  const { buffer } = place.bytes();
  structuredClone(buffer, { transfer: [buffer] });
  expect([kindOf(() => place.read()), kindOf(() => place.write(1)), init(u32, 2).read()]).toEqual([
    "use-after-free",
    "use-after-free",
    2,
  ]);
  expect(print(place)).toContain("detached");
});

test("fromBytes copies, validates, and does not keep the padding", () => {
  const source = Uint8Array.of(9, 1, 0xff, 2, 0).subarray(1);
  const place = fromBytes(Padded, source);
  source[0] = 7;
  expect([place.read(), [...place.bytes()]]).toEqual([{ a: 1, b: 2 }, [1, 0, 2, 0]]);
  expect(kindOf(() => fromBytes(Padded, new Uint8Array(5)))).toBe("out-of-bounds");
  expect(kindOf(() => fromBytes(Padded, [1, 0, 2, 0]))).toBe("invalid-value");
});

test("arrayAssumeInit names the place that is not ready", () => {
  expect(refusal(() => arrayAssumeInit([init(u8, 1), uninit(Point).write("x", 1)]))).toMatchObject({
    kind: "uninit-read",
    path: "1.y",
  });
  expect(refusal(() => arrayAssumeInit([init(u8, 1), 2]))).toMatchObject({ kind: "invalid-value", path: "1" });
});

test("inspect tells written, unwritten, padding and invalid bytes apart", () => {
  const place = init(struct({ flag: bool, even: refine(u8, (n) => n % 2 === 0, "even"), pair: Padded }), {
    flag: true,
    even: 2,
    pair: { a: 3, b: 4 },
  });
  place.bytes().set([2, 1]);
  place.take("pair.b");
  expect(inspect(place).map(Object.values)).toEqual([
    [0, 2, "flag", false, true],
    [1, 1, "even", false, true],
    [2, 3, "pair.a", false, false],
    [3, null, "pair", true, false],
    [4, null, "pair.b", false, false],
    [5, null, "pair.b", false, false],
  ]);
  expect(kindOf(() => inspect(place, 0, 7))).toBe("out-of-bounds");
});

test("console.log draws the bytes, and only the first of many", () => {
  expect(print(uninit(Padded).write("a", 255))).toMatchInlineSnapshot(`
    "struct, 4 bytes
        0  ff                       a
        1  ..                       (padding)
        2  ?? ??                    b"
  `);
  expect(
    print(zeroed(array(u8, 10 ** 7)))
      .split("\n")
      .slice(-2),
  ).toEqual([expect.stringMatching(/^ +255 +00 +255$/), expect.stringContaining("9999744 more")]);
  expect(print(uninit(struct({ "\x1b[2J": u8 })))).not.toContain("\x1b");
});
