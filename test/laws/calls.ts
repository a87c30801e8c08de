// Programs that call C, for the law that fast paths agree. Each function is hot before anything is observed.
import koffi from "koffi";
import * as m from "maybe-uninit";
import { func, inOut, nativeLibrary, out, ref } from "maybe-uninit/ffi";
import { generating } from "../../src/fast-paths/compile.js";
import { HOT_VALUES } from "../../src/fast-paths/routines.js";
import { takingShortcuts } from "../../src/memory/shortcuts.js";
import { standIn } from "../ffi/stand-in.js";
import { asText, outcome } from "./observe.js";

const { array, cstring, i32, option, struct, u8, u16, u32, u64, unit, wasm32, x86_64 } = m;

export const hasLibc = process.platform === "linux" && process.arch === "x64";

/** The first of the actions is a good call, and makes its function hot. */
function observed(actions: (() => unknown)[], after: () => unknown = () => ""): string[][] {
  if (generating) for (let round = 0; round <= HOT_VALUES; round++) outcome(actions[0]);
  return actions.map((action) => [`${action}`, asText(outcome(action)), asText(after())]);
}

export function calls(): string[][] {
  const Padded = struct({ x: u8, y: u32 });
  const Job = struct({ items: wasm32.pointer(u8, { count: "n" }), n: u32 });
  let seen;
  const { c, lib } = standIn((c) => ({
    look: (address, length) => void (seen = address && c.slice(address, length)),
    fill(code, first, second) {
      c.bytes[first] = 7;
      c.bytes[second]++;
      return code;
    },
    skip: (list) => list + 2,
    same: (value) => value,
    visit: (callback, list, count) => c.callPointer(callback, list, count),
    touch: (address, count) => void c.bytes.fill(9, address, address + count),
    follow: (job) => void (seen = c.slice(c.view.getUint32(job, true), c.view.getUint32(job + 4, true))),
  }));
  const as = (symbol, parameters, result, options?) =>
    lib.bind({ f: func(parameters, result, { symbol, ...options }) }).f;
  const record = as("look", [ref(Padded, { nullable: true }), u32], unit);
  const byValue = as("look", [Padded, u32], unit);
  const text = as("look", [ref(cstring(), { count: "1" }), u32], unit);
  const always = as("fill", [i32, out(Padded), inOut(u8)], i32);
  const ifOk = as("fill", [i32, out(Padded), inOut(u8)], i32, { ok: (code) => code === 0 });
  const noResult = as("fill", [i32, out(Padded), inOut(u8)], unit);
  const invalid = as("fill", [i32, out(m.refine(u8, (n) => n < 7, "small")), inOut(u8)], i32, {
    ok: (code) => code === 0,
  });
  const counted = as("skip", [ref(u16), u32], ref(u16, { count: "1" }));
  const wide = as("same", [u64], u64);
  const narrow = as("same", [m.i8], m.bool);
  const visit = as("visit", [func([ref(u16, { count: "1" }), u32], u8), ref(u16), u32], i32);
  const touch = as("touch", [option(wasm32.pointer(u8, { count: "1" })), u32], unit);
  const follow = as("follow", [ref(Job)], unit);
  const wideField = as(
    "look",
    [ref(struct({ data: wasm32.pointer(u8, { count: "n" }), n: u64, z: m.i64 })), u32],
    unit,
  );
  const touched = (bytes, count) => (touch(bytes, count), [...bytes]);
  const inArena = (use) => {
    const heap = lib.arena();
    try {
      return use(heap);
    } finally {
      heap.drop();
    }
  };
  const withWrittenPadding = () => m.init(m.union({ all: u64, record: Padded }), { all: 2n ** 64n - 1n }).at("record");
  const ofRecords = (f) => [
    () => f({ x: 1, y: 2 }, 8),
    () => f({ x: 256, y: 2 }, 8),
    () => f({ x: 1 }, 8),
    () => f(m.init(Padded, { x: 3, y: 4 }), 8),
    () => f(m.uninit(Padded).write("x", 3), 8),
    () => f(m.init(u32, 1), 4),
    () => f(m.memoryOver(new Uint8Array(8).fill(5)).uninit(Padded, 0).write("x", 1).write("y", 2), 8),
    () => f(withWrittenPadding(), 8),
    () => f([{ x: 5, y: 6 }], 8),
    () => f(null, 0),
  ];
  const ofOutputs = (f) => [() => f(1, 1), () => f(0, 2), () => f(0, -1), () => f("0", 1)];
  const texts = ["plain", "", "größe", "\x7f\x80", "a\0b", "\ud800", "a".repeat(300), `${"a".repeat(300)}\0`];
  return [
    ofRecords(record),
    ofRecords(byValue),
    [...texts.map((value) => () => text(value, Buffer.byteLength(value) + 1)), () => text("ab", 4)],
    ...[always, ifOk, noResult, invalid].map(ofOutputs),
    [() => counted([1, 2, 3], 2), () => counted([1, 2, 3], 0), () => counted([1, 2, 3], 3)],
    [5, 2n ** 64n - 1n, -1, 2 ** 53, 0.5, "5"].map((value) => () => wide(value)),
    [1, 0, 2, -128, 128].map((value) => () => narrow(value)),
    [
      () => visit((list, count) => list[1] + count, [4, 5, 6], 2),
      () => visit((list) => list.length, [4, 5, 6], 3),
      () => visit(() => 256, [4], 1),
      () => visit(() => 0, [4], 2),
    ],
    [() => touched(new Uint8Array(3), 2), () => touched(new Uint8Array(3), 4), () => touched(new Int8Array(1), 1)],
    [
      [1, 5],
      [1, -5],
      [1, 2 ** 40],
      [2 ** 32 + 1, 0],
      [-1, 0],
    ].map(
      ([n, z]) =>
        () =>
          wideField({ data: Uint8Array.of(1), n, z }, 24),
    ),
    [2, 3].map((n) => () => follow({ items: Uint8Array.of(1, 2), n })),
    [2, 3].map((n) => () => inArena((heap) => follow({ items: heap.init(array(u8, 2), [1, 2]), n }))),
  ].flatMap((actions) => observed(actions, () => [seen, c.live.size, (seen = undefined)]));
}

export function nativeCalls(): string[][] {
  const { usize } = x86_64;
  const Compare = func([ref(i32), ref(i32)], i32);
  const libc = nativeLibrary(koffi, null).bind({
    addressOf: func([ref(cstring())], u64, { symbol: "labs" }),
    strerror: func([i32], ref(array(u8, 8))),
    bsearch: func([ref(i32), ref(i32, { count: "2" }), usize, usize, Compare], ref(i32, { nullable: true })),
    sprintf: func([x86_64.pointer(cstring()), ref(cstring()), ref(m.aligned(u8, 32))], i32, { variadicFrom: 2 }),
  });
  const misalignment = () => {
    const text = Buffer.alloc(32);
    return BigInt(text.toString("latin1", 0, libc.sprintf(text, "%lu", 1))) % 32n;
  };
  const search = (during) => libc.bsearch(5, [1, 3, 5, 7, 9, 11, 13], 7, 4, (key, item) => (during(), key - item));
  // Only the shortcut promises this: a million calls need no more room than one.
  const usesItsRoomAgain = () => libc.addressOf("a") === libc.addressOf("b") || !takingShortcuts;
  return [
    [usesItsRoomAgain],
    [misalignment],
    [() => libc.strerror(2)],
    [() => search(() => {}), () => search(() => libc.addressOf("x".repeat(100)))],
    [() => libc.addressOf("a") > 0, () => libc.addressOf("a\0")],
  ].flatMap((actions) => observed(actions));
}
