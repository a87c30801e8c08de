// node sleeping.js MODULE. Calls exports that sleep, and prints what each trial gave.
import { readFileSync } from "node:fs";
import { cstring, i32, i64, struct, unit } from "maybe-uninit";
import { func, out, ref, wasmLibrary } from "maybe-uninit/ffi";

const file = process.argv[2];
const module = await (await import(file)).default({ wasmBinary: readFileSync(file.replace(/\.\w+$/, ".wasm")) });
const Pair = struct({ a: i32, b: i32 });
const FUNCTIONS = {
  answer: func([out(i32)], i32),
  measure: func([ref(cstring()), i32], i32),
  last_measured: func([], i32),
  doubled: func([i64], i64),
  swapped: func([Pair], Pair),
  ask: func([func([], unit)], i32),
  visit: func([func([], unit)], unit),
  crash: func([i32], i32),
  depth: func([], i32),
};
let blocks = 0;
const lib = wasmLibrary(module, {
  alloc: (size) => (blocks++, module._malloc(size)),
  free: (address) => (blocks--, module._free(address)),
});
const [c, waiting] = [lib.bind(FUNCTIONS), lib.bindAsync(FUNCTIONS)];
const messageOf = async (action) => await (async () => action())().then(String, ({ message }) => message);
const top = c.depth();

const TRIALS = {
  waits: () => waiting.answer(),
  wide: async () => String(await waiting.doubled(2n ** 40n)),
  byValue: () => waiting.swapped({ a: 1, b: 2 }),
  awake: async () => (await waiting.depth()) === top,
  together: () => Promise.all([3, 1, 2].map((length) => waiting.measure("x".repeat(length), length * 3))),
  async refused() {
    const message = messageOf(() => c.measure("four", 2));
    const held = blocks;
    // These would take the place of its text, and of its variables.
    const later = waiting.measure("a longer text", 0);
    const measured = waiting.last_measured();
    c.depth();
    return [await message, held, await later, await measured];
  },
  async wokeOnItsText() {
    await messageOf(() => c.measure("four", 2));
    using heap = lib.arena();
    heap.string("other text");
    return await waiting.last_measured();
  },
  async besideASleeper() {
    const first = waiting.measure("abc", 5);
    return [/lib\.bindAsync/.test(await messageOf(() => c.measure("other", 1))), await first];
  },
  async fromACallback() {
    let inner;
    c.visit(() => void (inner = waiting.measure("abc", 1)));
    c.depth();
    return await inner;
  },
  callbackError: () => messageOf(() => waiting.ask(() => JSON.parse("{"))).then((message) => /JSON/.test(message)),
  trap: async () => [await messageOf(() => waiting.crash(1)), await waiting.answer()],
  left: () => [blocks, c.depth() - top],
};

const results = {};
for (const [name, trial] of Object.entries(TRIALS)) results[name] = await trial();
console.log(JSON.stringify(results));
