// A struct and a string allocated, handed over and freed. It needs clang, lld and wasi-libc, for a real malloc.
import assert from "node:assert/strict";
import * as m from "../dist/index.js";
import { compileToWasm } from "./compilers.js";
import type { Contest } from "./compare.js";
import { program, type Shape } from "./shapes.js";

const CALLS = 1000;

/** `run` adds a byte of the name to one of the record, so that both contenders must give it the same. */
const SOURCE = `
  #include <stdlib.h>
  #define EXPORT(name) __attribute__((export_name(name)))
  EXPORT("malloc") void *allocate(size_t size) { return malloc(size); }
  EXPORT("free") void release(void *block) { free(block); }
  EXPORT("run") unsigned run(unsigned char **job, size_t at) { return (*job)[5] + ((unsigned char *)job)[at]; }`;

let compiled: WebAssembly.Module | undefined;

function instantiate() {
  compiled ??= compileToWasm(SOURCE);
  const c = new WebAssembly.Instance(compiled).exports as {
    memory: WebAssembly.Memory;
    malloc(size: number): number;
    free(address: number): void;
  };
  // Grown once, so that the hand-written code may keep its views.
  c.free(c.malloc(65_536));
  return c;
}

export function arenaCall(shape: Shape): Contest {
  const c = instantiate();
  const Job = m.struct({ name: m.wasm32.pointer(m.cstring()), record: shape.layout });
  const start = m.offsetOf(Job, "record");
  const scope = {
    c,
    Job,
    heap: m.arena({ memory: c.memory, alloc: c.malloc, free: c.free }),
    view: new DataView(c.memory.buffer),
    bytes: new Uint8Array(c.memory.buffer),
    values: Array.from({ length: CALLS }, (_, index) => shape.value(index)),
    names: Array.from({ length: CALLS }, (_, index) => `item ${index}`),
  };
  const loop = (body: string) =>
    program(
      scope,
      `() => { let sum = 0; for (let i = 0; i < ${CALLS}; i++) { const value = values[i]; ${body} } return sum; }`,
    );
  const byHand = loop(`
    const room = names[i].length * 3 + 1, name = c.malloc(room), job = c.malloc(${m.sizeOf(Job)});
    bytes[name + encoder.encodeInto(names[i], bytes.subarray(name, name + room)).written] = 0;
    view.setUint32(job, name, true);
    ${shape.store("value", `job + ${start}`)}
    sum += c.run(job, ${start});
    c.free(job);
    c.free(name);`);
  const ours = loop(`
    const name = heap.string(names[i]), job = heap.init(Job, { name, record: value });
    sum += c.run(heap.address(job), ${start});
    heap.free(job);
    heap.free(name);`);
  return {
    items: CALLS,
    contenders: { "by hand": byHand, "maybe-uninit": ours },
    verify: (run) => assert.equal(run(), byHand()),
  };
}
