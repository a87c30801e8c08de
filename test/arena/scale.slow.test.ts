// In a process of its own, to bound the heap and the stack, and to collect garbage on demand.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";

const PRELUDE = `
  import koffi from "koffi";
  import { arena, array, cstring, option, refine, struct, u8, u32, wasm32, x86_64 } from "maybe-uninit";
  function open(space) {
    if (space === "own") return arena();
    if (space === "native") return arena({ addressOf: koffi.address, bytesAt: koffi.view });
    // Hands out addresses upwards, and starts over once nothing is live.
    const memory = new WebAssembly.Memory({ initial: 1 });
    let [top, live] = [16, 0];
    const alloc = (size) => {
      const address = top;
      top += Math.ceil(size / 16) * 16;
      while (top > memory.buffer.byteLength) memory.grow(16);
      live++;
      return address;
    };
    return arena({ memory, alloc, free: () => --live || (top = 16) });
  }
  async function footprint() {
    for (let round = 0; round < 3; round++) await new Promise((done) => setTimeout(done, 0, gc()));
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  }`;

function run(program: string) {
  const args = ["--expose-gc", "--max-old-space-size=1536", "--input-type=module", "-e", PRELUDE + program];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" }));
}

test("a list and a ring of a million nodes are handed over with one check of each", () => {
  const result = run(`
    const heap = open("wasm");
    let checks = 0;
    const Node = struct({ value: refine(u8, () => ++checks > 0, "any"), next: option(wasm32.pointer(() => Node)) });
    const last = heap.init(Node, { value: 0, next: null });
    let head = last;
    for (let count = 1; count < 1e6; count++) head = heap.init(Node, { value: 0, next: head });
    const checksOfHandOver = () => ((checks = 0), heap.address(head), checks);
    const list = checksOfHandOver();
    last.write("next", head);
    const ring = checksOfHandOver();
    last.take("value");
    try { heap.address(head); } catch ({ kind, path }) { console.log(JSON.stringify({ list, ring, kind, path })); }
    heap.drop();`);
  expect(result).toEqual({ list: 1e6, ring: 1e6, kind: "uninit-read", path: `….${"next.".repeat(8)}value` });
});

test.each(["own", "wasm", "native"])("allocating and freeing in a loop keeps a flat footprint: %s", (space) => {
  const { growth, span } = run(`
    const heap = open("${space}");
    const Job = struct({ name: x86_64.pointer(cstring()), id: u32 });
    let [low, high] = [Infinity, 0];
    function churn(count) {
      for (let id = 0; id < count; id++) {
        const name = heap.string("x".repeat(id % 40));
        const job = heap.init(Job, { name, id });
        const address = heap.address(job);
        heap.ptr(Job, address).unsafeLoad();
        [low, high] = [Math.min(low, Number(address)), Math.max(high, Number(address))];
        heap.free(job);
        heap.free(name);
      }
    }
    churn(10_000);
    const before = await footprint();
    churn(150_000);
    console.log(JSON.stringify({ growth: (await footprint()) - before, span: high - low }));
    heap.drop();`);
  // Less than 4 bytes for each of the 300,000 blocks.
  expect(growth).toBeLessThan(1_000_000);
  if (space !== "native") expect(span).toBeLessThan(1000);
});

test("a native block stays alive and in place when only foreign code knows of it", () => {
  const values = run(`
    const addresses = [3, 100_000].flatMap((length) => {
      const [heap, dropped] = [open("native"), open("native")];
      const block = (owner) => owner.uninit(array(u8, length)).fill(() => 7);
      const pair = [heap.address(block(heap)), dropped.release(block(dropped))];
      dropped.drop();
      return pair;
    });
    await footprint();
    globalThis.others = [4096, 100_000].flatMap((size) => Array.from({ length: 200 }, () => new Uint8Array(size).fill(1)));
    console.log(JSON.stringify(addresses.flatMap((address) => [...new Uint8Array(koffi.view(address, 3))])));`);
  expect(values).toEqual(new Array(12).fill(7));
});
