import type { Example } from "../protocol.js";

export const SANDBOX_ID = "sandbox";

const SPRITE = `import { array, bool, struct, uninit } from "maybe-uninit";
import { f32, u8, u16 } from "maybe-uninit";

const Sprite = struct({
  visible: bool,
  position: struct({ x: f32, y: f32 }),
  frame: u16,
  color: array(u8, 3),
});

const sprite = uninit(Sprite)
  .write("visible", true)
  .write("position.x", 1.5)
  .write("position.y", -2)
  .fill("color", (i) => 100 + i)
  .write("frame", 300);

console.log(sprite.assumeInit());
`;

const MESSAGE = `import { bitfields, bool, convert } from "maybe-uninit";
import { cstring, f16, flexible } from "maybe-uninit";
import { reserved, struct, u8, u32 } from "maybe-uninit";
import { assign, fill, write } from "maybe-uninit";
import { uninit, withLength } from "maybe-uninit";

const Seconds = convert(u32, {
  decode: (seconds) => new Date(seconds * 1000),
  encode: (date: Date) => date.getTime() / 1000,
});

const Report = struct({
  flags: bitfields(u8, { kind: 7, urgent: bool }),
  count: u8,
  unused: reserved(f16),
  sent: Seconds,
  city: cstring(4, { encoding: "utf-16" }),
  degrees: flexible(f16, "count"),
});
const ThreeDays = withLength(Report, 3);

const report = uninit(ThreeDays);
write(report, "flags", { kind: 5, urgent: false });
assign(report, { count: 3, city: "Уфа" });
write(report, "sent", new Date("2001-02-03"));
fill(report, "degrees", (i) => 20.5 + i);
write(report, "flags.urgent", true);

console.log(report.assumeInit());
`;

const LIST = `import { arena, option, struct } from "maybe-uninit";
import { u32, wasm32, write } from "maybe-uninit";
import type { Option, Pointer, Struct } from "maybe-uninit";

type Item = Struct<{
  value: typeof u32;
  next: Option<Pointer<Item>>;
}>;
const Item: Item = struct({
  value: u32,
  next: option(wasm32.pointer(() => Item)),
});

const heap = arena();
const last = heap.init(Item, { value: 3, next: null });
const middle = heap.init(Item, { value: 2, next: last });
const first = heap.init(Item, { value: 1, next: middle });

heap.free(middle);
write(first, "next", last); // Delete this line.

console.log(heap.address(first));
`;

const CALLS = `import { array, cstring, i32 } from "maybe-uninit";
import { unit, wasm32 } from "maybe-uninit";
import { func, ref, wasmLibrary } from "maybe-uninit/ffi";
import * as wasm from "./words.wasm";

const Text = wasm32.pointer(cstring());
const Items = wasm32.pointer(i32, { count: "1" });

const lib = wasmLibrary(wasm);
const c = lib.bind({
  shout: func([ref(cstring())], Text),
  discard: func([Text], unit),
  map: func([Items, i32, func([i32], i32)], unit),
});

const loud = c.shout("hello");
console.log(loud.unsafeLoad().read());
c.discard(loud);

const items = lib.arena().init(array(i32, 3), [1, 2, 3]);
c.map(items, 2, (n) => n * 16);
console.log(items.read());
`;

export const SANDBOX_PROGRAMS: readonly Example[] = [
  { id: SANDBOX_ID, title: "A sprite", program: SPRITE },
  { id: "weather-report", title: "Flags, text and a tail", program: MESSAGE },
  { id: "linked-list", title: "A list in an arena", program: LIST },
  { id: "calls-into-c", title: "Calls into C", program: CALLS },
  ...EXAMPLES,
];
