import {
  allocate,
  array,
  bitfields,
  bool,
  cstring,
  maybeUninit,
  memoryOver,
  option,
  outParam,
  struct,
  u8,
  u16,
  u32,
  uninit,
  union,
  variants,
} from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { picture } from "./states.js";

const Status = struct({ ready: bool, count: u16 });
const VERIFY = { verify: true };

/** A callee that stores these bytes, and skips each `null`. */
const storing =
  (...values: (number | null)[]) =>
  ({ bytes }) => {
    values.forEach((value, index) => value === null || (bytes[index] = value));
    return true;
  };

function inDirtyMemory() {
  const bytes = new Uint8Array(8).fill(0xee);
  return { bytes, place: memoryOver(bytes).uninit(Status, 2) };
}

test("the callee is called once, with the place's own bytes zeroed and its address", () => {
  const { bytes, place } = inDirtyMemory();
  const seen = [];
  const result = outParam(place, (target) => {
    seen.push([target.address, ...target.bytes]);
    return storing(1, 0x99, 5, 0)(target);
  });
  expect(seen).toEqual([[2, 0, 0, 0, 0]]);
  expect(result?.assumeInit()).toEqual({ ready: true, count: 5 });
  expect(picture(place)).toBe("01 __ 05 00");
  expect([...bytes]).toEqual([0xee, 0xee, 1, 0, 5, 0, 0xee, 0xee]);
});

test("the callee's view shows no other place", () => {
  uninit(u32).write(0xffffffff);
  let visible;
  outParam(uninit(u16), ({ bytes }) => Boolean((visible = [...new Uint8Array(bytes.buffer)])));
  expect(visible).toEqual([0, 0]);
});

test("a part is filled without touching the rest of its place", () => {
  const place = uninit(struct({ head: u16, status: Status })).write("head", 7);
  outParam(place.at("status"), storing(1, null, 2, 0));
  expect(place.unsafeAssumeInit()).toEqual({ head: 7, status: { ready: true, count: 2 } });
});

describe.each([false, true])("with verify %s", (verify) => {
  const failure = new Error("from the callee");
  test.each<[string, (target) => unknown, unknown]>([
    ["fails", (target) => !storing(1, 1, 1, 1)(target), undefined],
    ["stores no value", storing(2, 0, 0, 0), "invalid-value"],
    ["returns C's status", (target) => storing(1, 1, 1, 1)(target) && -1, "invalid-value"],
    ["is asynchronous", async () => true, "invalid-value"],
    [
      "throws",
      () => {
        throw failure;
      },
      failure,
    ],
  ])("a callee that %s leaves the place unwritten and zeroed", (_, call, expected) => {
    const { bytes, place } = inDirtyMemory();
    let outcome;
    try {
      outcome = outParam(place.write({ ready: true, count: 9 }), call as never, { verify });
    } catch (error) {
      outcome = error.kind ?? error;
    }
    expect(outcome).toBe(expected);
    expect(picture(place)).toBe("__ __ __ __");
    expect([...bytes]).toEqual([0xee, 0xee, 0, 0, 0, 0, 0xee, 0xee]);
  });

  test("the callee may grow WebAssembly memory", () => {
    const wasm = new WebAssembly.Memory({ initial: 1 });
    const call = ({ address }) => (
      wasm.grow(1),
      storing(1, null, 5, 0)({ bytes: new Uint8Array(wasm.buffer, address) })
    );
    expect(outParam(memoryOver(wasm).uninit(Status, 64), call, { verify })?.read()).toEqual({ ready: true, count: 5 });
  });

  test("a callee that frees, detaches or shrinks the memory gives no value", () => {
    const ending = (memory, end) => kindOf(() => outParam(memory.uninit(Status), () => (end(), true), { verify }));
    const [owned, sent, shrunk] = [allocate(4, 2), new ArrayBuffer(4), new ArrayBuffer(4, { maxByteLength: 4 })];
    expect(ending(owned, () => owned.free())).toBe("use-after-free");
    expect(ending(memoryOver(sent), () => structuredClone(sent, { transfer: [sent] }))).toBe("use-after-free");
    expect(ending(memoryOver(shrunk), () => shrunk.resize(2))).toBe("out-of-bounds");
  });
});

describe("verify", () => {
  test("a callee that does nothing passes without it, and is caught with it", () => {
    expect(outParam(uninit(Status), storing())?.read()).toEqual({ ready: false, count: 0 });
    const error = refusal(() => outParam(uninit(Status), storing(), VERIFY));
    expect(error).toMatchObject({ kind: "uninit-read", path: "ready" });
    expect(error.message).toContain("expected the call to write these bytes");
  });

  test("one forgotten byte is named by its slot and its offset in the memory", () => {
    const error = refusal(() => outParam(inDirtyMemory().place, storing(1, null, 5, null), VERIFY));
    expect(error).toMatchObject({ kind: "uninit-read", path: "count", range: [5, 6] });
  });

  test("no byte that a callee stores is taken for the pattern", () => {
    for (let byte = 0; byte < 256; byte++) expect(outParam(uninit(u8), storing(byte), VERIFY)?.read()).toBe(byte);
  });

  test("a failure of the second call alone is a failure", () => {
    let calls = 0;
    expect(outParam(uninit(u8), (target) => storing(1)(target) && ++calls === 1, VERIFY)).toBeUndefined();
    expect(calls).toBe(2);
  });

  test.each([
    ["padding", Status, [1, null, 2, 0], "01 __ 02 00"],
    ["the end of a short string", cstring(4), [65, 0], "41 00 __ __"],
    ["the payload of None", option(u16), [0], "00 __ __ __"],
    ["the rest of a short variant", variants(u8, { Short: u8, Long: array(u8, 3) }), [0, 9], "00 09 __ __"],
    ["the rest of a union", union({ short: u8, long: u32 }), [9], "09 __ __ __"],
    ["a maybeUninit", struct({ count: u16, spare: maybeUninit(u16) }), [2, 0], "02 00 __ __"],
    ["bytes that hold no bit-field", bitfields(u32, { a: 3, b: 6 }), [9, 1], "09 01 __ __"],
  ])("%s may be left alone, and no pattern stays there", (_, layout, stored, state) => {
    const bytes = new Uint8Array(4);
    const result = outParam(memoryOver(bytes).uninit(layout as never), storing(...stored), VERIFY);
    expect(picture(result)).toBe(state);
    expect([...bytes]).toEqual(Array.from(bytes, (_, index) => stored[index] ?? 0));
    const shorter = storing(...stored.slice(0, -1));
    expect(kindOf(() => outParam(uninit(layout as never), shorter, VERIFY))).toBe("uninit-read");
  });
});

test.each([[{ verify: 1 }], [{ verfy: true }], [true], [null]])(
  "the options %o are refused before any change",
  (options) => {
    const place = uninit(u8).write(7);
    expect(kindOf(() => outParam(place, storing(1), options as never))).toBe("invalid-value");
    expect(kindOf(() => outParam(place, undefined as never))).toBe("invalid-value");
    expect(place.read()).toBe(7);
  },
);

describe("keep", () => {
  const Info = struct({ size: u8, flags: u16, count: u8 });
  const sized = () => uninit(Info).write("size", 6);

  test.each([false, true])("leaves the written slots for the callee, with verify %s", (verify) => {
    const seen = [];
    const callee = (target) => seen.push([...target.bytes.subarray(0, 2)]) > 0 && storing(null, null, 1, 0, 2)(target);
    expect(outParam(sized(), callee, { keep: true, verify }).read()).toEqual({ size: 6, flags: 1, count: 2 });
    expect(seen).toEqual(new Array(verify ? 2 : 1).fill([6, 0]));
  });

  test("gives the second call of a verify the inputs again, which never count as forgotten", () => {
    const results = [0xa5, 0x5a];
    const callee = ({ bytes }) => bytes[0] === 6 && storing(results.shift(), null, 1, 0, 2)({ bytes });
    expect(outParam(sized(), callee, { keep: true, verify: true }).read("size")).toBe(0x5a);
  });

  test("still finds a forgotten field, and shows no old byte", () => {
    const memory = memoryOver(new Uint8Array(6).fill(0xee));
    const forgetful = storing(null, null, 1, 0);
    const fill = (verify) => outParam(memory.uninit(Info).write("size", 6), forgetful, { keep: true, verify });
    expect(fill(false).read("count")).toBe(0);
    expect(refusal(() => fill(true))).toMatchObject({ kind: "uninit-read", path: "count" });
  });

  test("puts the inputs back after a failure", () => {
    const place = sized();
    const before = picture(place);
    expect(outParam(place, ({ bytes }) => !bytes.fill(9), { keep: true })).toBe(undefined);
    expect(kindOf(() => outParam(place, ({ bytes }) => bytes.fill(9), { keep: true }))).toBe("invalid-value");
    expect(picture(place)).toEqual(before);
    expect(kindOf(() => outParam(place, () => true, { keep: 1 }))).toBe("invalid-value");
  });
});

describe("several places", () => {
  test("come back together", () => {
    const filled = outParam(
      [uninit(u8), uninit(Status)],
      ([a, b]) => storing(7)(a) && storing(1, null, 2, 0)(b),
      VERIFY,
    );
    expect(filled.map((place) => place.read())).toEqual([7, { ready: true, count: 2 }]);
  });

  test("are all unwritten if one is refused, or the call fails", () => {
    const places = [uninit(u8), uninit(bool)];
    expect(kindOf(() => outParam(places, (targets) => targets.every(storing(2))))).toBe("invalid-value");
    expect(places.map((place) => place.isInit())).toEqual([false, false]);
    expect(outParam(places, (targets) => !targets.every(storing(1)))).toBe(undefined);
    expect(places.map((place) => place.isInit())).toEqual([false, false]);
  });

  test("may be neighbours, but may not overlap", () => {
    const status = uninit(Status);
    outParam([status.at("count"), status.at("ready")], ([count, ready]) => storing(1, 0)(count) && storing(1)(ready));
    expect(kindOf(() => outParam([status, status.at("count")], () => true))).toBe("overlap");
    expect(refusal(() => outParam([status, 5], () => true))).toMatchObject({ kind: "invalid-value", path: "1" });
    expect(status.unsafeRead()).toEqual({ ready: true, count: 1 });
  });
});
