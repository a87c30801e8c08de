// Random programs with injected failures, against a model that knows which blocks exist and what they point to.
import fc from "fast-check";
import { arena, array, boxed, MemoryError, option, ptrTo, struct, u8, u32, wasm32 } from "maybe-uninit";
import { expect, test } from "vitest";
import { strictAllocator } from "./spaces.js";

const Node = struct({ value: u32, next: option(wasm32.pointer(() => Node)) });

const step = fc.record({
  action: fc.constantFrom(
    "node",
    "node",
    "node",
    "owner",
    "string",
    "large",
    "refused",
    "link",
    "link",
    "free",
    "release",
    "address",
  ),
  first: fc.nat(),
  second: fc.nat(),
  failure: fc.constantFrom("none", "none", "none", "grow", "zero", "throw", "misalign", "free", "hook"),
});

/** What an action threw: the kinds of our errors, and the messages of injected ones. */
function errorsOf(action: () => unknown): string[] {
  const flatten = (error) =>
    error instanceof AggregateError
      ? error.errors.flatMap(flatten)
      : [error instanceof MemoryError ? error.kind : error.message];
  try {
    action();
    return [];
  } catch (error) {
    return flatten(error);
  }
}

function run(steps, lastFailure: string, seen: Set<string>) {
  const { options, memory, live, misuses } = strictAllocator();
  let failure = "none";
  const heap = arena({
    memory,
    alloc(size, align) {
      if (failure === "zero") return 0;
      if (failure === "throw") throw new Error("alloc");
      if (failure === "grow") memory.grow(1);
      return options.alloc(size, align) + (failure === "misalign" && align > 1 ? 1 : 0);
    },
    free(address, size, align) {
      options.free(address - (address % align), size, align);
      if (failure === "free") throw new Error("free");
    },
  });
  const Owner = boxed({
    drop(block) {
      block.drops++;
      if (failure === "hook") throw new Error("hook");
    },
  });
  const blocks = [];
  const pick = (index, among = blocks) => among[index % among.length];

  function allocate(kind, make, aligned = true) {
    const block = { kind, state: "live", next: null, drops: 0 };
    const errors = errorsOf(() => {
      block.place = make(block);
      blocks.push(Object.assign(block, { address: ptrTo(block.place).address }));
    });
    const injected = { zero: ["limit"], throw: ["alloc"], misalign: aligned ? ["misaligned"] : undefined }[failure];
    const refused = kind === "refused" ? ["invalid-value", ...(failure === "free" ? ["free"] : [])] : [];
    return [errors, injected ?? refused];
  }

  function handOverErrors(block) {
    if (block.state !== "live") return ["use-after-free"];
    if (block.kind === "owner") return ["invalid-layout"];
    if (block.kind === "large") return ["uninit-read"];
    for (const visited = new Set(); block?.state === "live" && !visited.has(block); block = block.next)
      visited.add(block);
    return block?.state === "freed" ? ["use-after-free"] : [];
  }

  const freeErrors = ({ kind }) => (failure === "free" || (failure === "hook" && kind === "owner") ? [failure] : []);

  /** Each gives what was thrown, and what the model expects. */
  const actions = {
    node: () => allocate("node", () => heap.init(Node, { value: blocks.length, next: null })),
    owner: () => allocate("owner", (block) => heap.init(Owner, block)),
    string: () => allocate("string", () => heap.string("größe"), false),
    large: () => allocate("large", () => heap.uninit(array(u8, 50_000)), false),
    refused: () => allocate("refused", () => heap.init(Node, { value: -1, next: null })),
    link({ first, second }) {
      const nodes = blocks.filter(({ kind }) => kind === "node");
      const [from, to] = [pick(first, nodes), pick(second, nodes)];
      if (!from) return [[], []];
      const works = from.state === "live" && to.state === "live";
      if (works) from.next = to;
      return [errorsOf(() => from.place.write("next", to.place)), works ? [] : ["use-after-free"]];
    },
    free({ first }) {
      const block = pick(first);
      const expected = block.state === "live" ? freeErrors(block) : ["use-after-free"];
      if (block.state === "live") block.state = "freed";
      return [errorsOf(() => heap.free(block.place)), expected];
    },
    release({ first }) {
      const block = pick(first);
      const expected = handOverErrors(block);
      if (expected.length === 0) block.state = "released";
      return [errorsOf(() => heap.release(block.place)), expected];
    },
    address: ({ first }) => [errorsOf(() => heap.address(pick(first).place)), handOverErrors(pick(first))],
  };

  function expectSameBlocks() {
    const addressesOf = (wanted) => blocks.filter(({ state }) => wanted.includes(state)).map(({ address }) => address);
    expect(misuses).toEqual([]);
    expect([...live.keys()].sort()).toEqual(addressesOf(["live", "released"]).sort());
    expect(heap.blocks().map(({ address }) => address)).toEqual(addressesOf(["live"]));
    expect(blocks.map(({ drops }) => drops)).toEqual(
      blocks.map(({ kind, state }) => +(kind === "owner" && state === "freed")),
    );
    const nodes = blocks.filter(({ kind, state }) => kind === "node" && state === "live");
    expect(nodes.map(({ place }) => place.read("value"))).toEqual(nodes.map((node) => blocks.indexOf(node)));
  }

  actions.node();
  for (const next of steps) {
    failure = next.failure;
    const [errors, expected] = actions[next.action](next);
    expect(errors).toEqual(expected);
    errors.forEach((error) => seen.add(error));
    expectSameBlocks();
  }
  failure = lastFailure;
  const remaining = blocks.filter(({ state }) => state === "live");
  expect(errorsOf(() => heap.drop())).toEqual(remaining.flatMap(freeErrors));
  for (const block of remaining) block.state = "freed";
  heap.drop();
  expectSameBlocks();
}

test("nothing leaks and nothing is freed twice, whatever throws", () => {
  const seen = new Set<string>();
  const program = fc.array(step, { maxLength: 40, size: "max" });
  fc.assert(
    fc.property(program, fc.constantFrom("none", "free", "hook"), (steps, last) => run(steps, last, seen)),
    { seed: 13, numRuns: 150 },
  );
  expect([...seen].sort().join(" ")).toBe(
    "alloc free hook invalid-layout invalid-value limit misaligned uninit-read use-after-free",
  );
});
