// Nothing checks a view at run time, so each program's `result` is the judge: it is 1 and 2 unless the view went stale.
import { expect, test } from "vitest";
import { execute } from "../support/execute.js";
import { testRule } from "./harness.js";

/** An allocator that spoils what is freed, as the next block would. */
const MODULE = `const memory = new WebAssembly.Memory({ initial: 1 }), value = { x: 1, y: 2 }; let top = 0;
  const module = { memory, alloc: () => (top += 16), free: (at: number) => new Uint8Array(memory.buffer, at, 16).fill(9) };`;

const returning = (body: string, take = "") => `
  function make() {
    using heap = arena(module); // moved
    const p = heap.init(Point, value);
    ${body}
  }
  export const result = make()${take};`;

const WRONG = {
  "bytes returned from under using": returning("return heap.init(Point, value).bytes(); // lint: freedView"),
  "a view returned from under using": returning("return p.view(); // lint: freedView"),
  "bytes in a variable": returning("const bytes = p.bytes(), same = bytes; return same; // lint: freedView"),
  "a subarray": returning("return p.bytes().subarray(0, 2); // lint: freedView"),
  "one arm of a conditional": returning("return value.x ? p.bytes() : p.bytes().slice(); // lint: freedView"),
  "a Buffer over the same bytes": returning(
    "const b = p.bytes(); return Buffer.from(b.buffer, b.byteOffset, b.length); // lint: freedView",
  ),
  "an object literal": returning("const data = p.bytes(); return { data, size: 2 }; // lint: freedView", ".data"),
  "an object in a variable": returning(
    "const reply = { data: p.bytes(), size: 0 }; reply.size = 2; return reply; // lint: freedView",
    ".data",
  ),
  "a property that is assigned": returning(
    "const reply: { data?: Uint8Array } = {}; reply.data = p.bytes(); return reply; // lint: freedView",
    ".data",
  ),
  "a mapped list": returning("return [value].map((each) => heap.init(Point, each).bytes()); // lint: freedView", "[0]"),
  "a closure over the bytes": returning("const bytes = p.bytes(); return () => [...bytes]; // lint: captured", "()"),
  "a list that gathers the bytes of an arena for each turn": `
    const parts: Uint8Array[] = [];
    for (const each of [value]) {
      using heap = arena(module); // moved
      parts.push(heap.init(Point, each).bytes());
    }
    export const result = Buffer.concat(parts); // lint: freedView`,
  "uses after the block is freed": `
    const heap = arena(module), p = heap.init(Point, value), bytes = p.bytes();
    heap.free(p); // moved
    bytes[0]; // lint: freedView
    new TextDecoder().decode(bytes); // lint: freedView
    for (const byte of bytes) byte; // lint: freedView
    export const result = [...bytes]; // lint: freedView`,
  "bytes returned through a finally": `
    function make(heap: Arena) {
      try {
        return heap.init(Point, value).bytes(); // lint: freedView
      } finally {
        heap.drop(); // moved
      }
    }
    export const result = make(arena(module));`,
  "the bytes of a place that is itself under using": `
    function make() {
      using p = point(); // moved
      return p.bytes(); // lint: droppedView
    }
    export const result = make();`,
  "bytes that a promise still needs": `
    const send = async (bytes: Uint8Array) => { await 0; return [...bytes]; };
    async function make() {
      using heap = arena(module); // moved
      return send(heap.init(Point, value).bytes()); // lint: unawaited
    }
    export const result = await make();`,
};

const RIGHT = {
  "slice": returning("return p.bytes().slice();"),
  "a copy by Buffer.from": returning("return Buffer.from(p.bytes());"),
  "a copy by a constructor": returning("return new Uint8Array(p.bytes());"),
  "a copy of the buffer": returning(
    "const b = p.bytes(); return new Uint8Array(b.buffer.slice(b.byteOffset, b.byteOffset + 2));",
  ),
  "a spread": returning("return [...p.view()];"),
  "elements": returning("const b = p.bytes(), [x, y] = b; return value.x ? [b[0], b[1]] : [x, y];"),
  "a variable that gets a copy": returning("let b = p.bytes(); b = b.slice(); return b;"),
  "a property that gets a copy": returning(
    "const reply = { data: p.bytes() }; reply.data = reply.data.slice(); return reply;",
    ".data",
  ),
  "a property that gets a copy through an alias": returning(
    "const reply = { data: p.bytes() }, same = reply; same.data = Uint8Array.of(1, 2); return reply;",
    ".data",
  ),
  "a property that a closure replaces": returning(
    "const own = () => { reply.data = reply.data.slice(); }, reply = { data: p.bytes() }; own(); return reply;",
    ".data",
  ),
  "a list that is joined in time": returning("const parts = [p.bytes()]; return Buffer.concat(parts);"),
  "a mapped list of copies": returning("return [value].map((each) => heap.init(Point, each).bytes().slice());", "[0]"),
  "a list that is emptied in each turn": `
    const parts: Uint8Array[] = [], all: Uint8Array[] = [];
    for (const each of [value, value]) {
      using heap = arena(module);
      parts.push(heap.init(Point, each).bytes());
      all.push(Buffer.concat(parts));
      parts.length = 0;
    }
    export const result = all[1];`,
  "the length of a view whose block has gone": `
    const heap = arena(module), bytes = heap.init(Point, value).bytes();
    heap.drop();
    export const result = [1, bytes.length];`,
  "the bytes of the caller's arena, and of no arena": `
    function make(outer: Arena) {
      using heap = arena(module);
      heap.string("scratch");
      return value.x ? outer.init(Point, value).bytes() : point().bytes();
    }
    export const result = make(arena(module));`,
  "the bytes of a memory that was freed": `
    const bytes = allocate(2, 1), view = bytes.uninit(Point).write(value).bytes();
    bytes.free();
    export const result = [...view];`,
  "a view that is written again through its place": `
    function make() {
      const p = point(), bytes = p.bytes();
      p.drop().write(value);
      return bytes;
    }
    export const result = make();`,
  "a promise that is awaited": `
    const send = async (bytes: Uint8Array) => { await 0; return [...bytes]; };
    async function make() {
      using heap = arena(module);
      return await send(heap.init(Point, value).bytes());
    }
    export const result = await make();`,
  "a standard API that copies at once": `
    function hash() {
      using heap = arena(module);
      return crypto.subtle.digest("SHA-256", heap.init(Point, value).bytes() as BufferSource);
    }
    const hashes = [await hash(), await crypto.subtle.digest("SHA-256", Uint8Array.of(1, 2))];
    export const result = Buffer.from(hashes[0]).equals(Buffer.from(hashes[1])) ? [1, 2] : [];`,
};

const cases = testRule(
  "no-use-after-move",
  Object.fromEntries(Object.entries({ ...WRONG, ...RIGHT }).map(([name, code]) => [name, MODULE + code])),
);

test.each(cases)("the bytes agree: $name", async ({ name, code }) => {
  const { result } = await execute(code);
  expect(Array.from(result as number[]).join()).toMatch(name in RIGHT ? /^1,2$/ : /^(9,9|0,0)$/);
});
