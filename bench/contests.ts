// What is measured, for one shape at a time.
import assert from "node:assert/strict";
import * as m from "../dist/index.js";
import type { Contest } from "./compare.js";
import type { Coder, PEERS } from "./peers.js";
import { program, type Shape } from "./shapes.js";

/** Calls in one batch of single structs, and records in one array. */
const CALLS = 1000;
const RECORDS = 20_000;
const PARTICLES = 100_000;

type Run = () => unknown;
export type Peers = Readonly<Record<string, (typeof PEERS)["typegpu"]>>;

/** A buffer with room for `count` records, and the programs over it. */
function stage(shape: Shape, count: number, peers: Peers = {}) {
  const size = m.sizeOf(shape.layout);
  const buffer = new ArrayBuffer(count * size);
  const values = Array.from({ length: count }, (_, index) => shape.value(index));
  const bytes = new Uint8Array(buffer);
  const scope = { m, T: shape.layout, memory: m.memoryOver(buffer), view: new DataView(buffer), bytes, values };
  const loop = (body: string, more = {}, before = "", after = ""): Run =>
    program(
      { ...scope, ...more },
      `() => { ${before}; for (let i = 0, at = 0; i < ${count}; i++, at += ${size}) { ${body} } ${after} }`,
    );
  const storeByHand = loop(`const value = values[i]; ${shape.store("value", "at")}`);
  storeByHand();
  const expected = bytes.slice();
  return {
    ...scope,
    size,
    expected,
    loop,
    storeByHand,
    /** A loop that gathers what an expression gives. */
    gather: (expression: string, more = {}) =>
      loop(`out[i] = ${expression};`, more, `const out = new Array(${count})`, "return out;"),
    peers: (length: number | undefined, enter: (coder: Coder) => Run | undefined) =>
      Object.fromEntries(
        Object.entries(peers).flatMap(([name, coderOf]) => {
          const coder = coderOf(shape, buffer, length);
          const run = coder && enter(coder);
          return run ? [[name, run]] : [];
        }),
      ) as Record<string, Run>,
  };
}

const asText = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? `${item}` : item));

/** typegpu takes no offset, so one struct at a time it handles only the first place of the buffer. */
const atStartOnly = (name: string): boolean => name === "typegpu";

const storesAll =
  ({ bytes, expected, size }: ReturnType<typeof stage>, single = false): Contest["verify"] =>
  (run, name) => {
    bytes.fill(0);
    run();
    if (single && atStartOnly(name)) assert.deepEqual(bytes.subarray(0, size), expected.subarray(-size));
    else assert.ok(Buffer.compare(bytes, expected) === 0, name);
  };

const givesAll =
  (values: unknown[], single = false): Contest["verify"] =>
  (run, name) =>
    assert.ok(asText(run()) === asText(single && atStartOnly(name) ? values.map(() => values[0]) : values), name);

export function writeOne(shape: Shape, peers: Peers): Contest {
  const on = stage(shape, CALLS, peers);
  const contenders = {
    "by hand": on.storeByHand,
    "maybe-uninit": on.loop("memory.uninit(T, at).write(values[i])"),
    ...on.peers(undefined, ({ write }) => write && on.loop("write(values[i], at)", { write })),
  };
  return { items: CALLS, contenders, verify: storesAll(on, true) };
}

export function initOne(shape: Shape): Contest {
  const on = stage(shape, CALLS);
  const make = program(
    {},
    `(value) => { const view = new DataView(new ArrayBuffer(${on.size})); ${shape.store("value", "0")} return view; }`,
  );
  const bytesOf = (made: DataView | { bytes(): Uint8Array }) =>
    made instanceof DataView ? new Uint8Array(made.buffer) : made.bytes();
  return {
    items: CALLS,
    contenders: {
      "by hand": on.gather("make(values[i])", { make }),
      "maybe-uninit": on.gather("m.init(T, values[i])"),
    },
    verify: (run, name) => assert.ok(Buffer.concat((run() as DataView[]).map(bytesOf)).equals(on.expected), name),
  };
}

export function writeFields(shape: Shape): Contest {
  const on = stage(shape, CALLS);
  const writes = shape.fields!.map(({ name }) => `.write("${name}", value.${name})`).join("");
  const run = on.loop(`const value = values[i]; memory.uninit(T, at)${writes}`);
  return { items: CALLS, contenders: { "by hand": on.storeByHand, "maybe-uninit": run }, verify: storesAll(on) };
}

export function loadOne(shape: Shape, peers: Peers): Contest {
  const on = stage(shape, CALLS, peers);
  const contenders = {
    "by hand": on.gather(shape.load("at")),
    "maybe-uninit": on.gather("memory.unsafeLoad(T, at).assumeInit()"),
    ...on.peers(undefined, ({ read }) => read && on.gather("read(at)", { read })),
  };
  return { items: CALLS, contenders, verify: givesAll(on.values, true) };
}

export function decodeOne(shape: Shape, peers: Peers): Contest {
  const on = stage(shape, CALLS, peers);
  const packets = on.values.map(
    (_, index) => new Uint8Array(on.bytes.buffer.slice(index * on.size, (index + 1) * on.size)),
  );
  const parse = program(
    {},
    `(bytes) => { const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length); return ${shape.load("0")}; }`,
  );
  const contenders = {
    "by hand": on.gather("parse(packets[i])", { parse, packets }),
    "maybe-uninit": on.gather("m.decode(T, packets[i])", { packets }),
    ...on.peers(undefined, ({ decode }) => on.gather("decode(packets[i])", { decode, packets })),
  };
  return { items: CALLS, contenders, verify: givesAll(on.values) };
}

export function push(shape: Shape): Contest {
  const on = stage(shape, CALLS);
  const vec = m.arrayVec(shape.layout, CALLS);
  const run = on.loop("vec.push(values[i])", { vec }, "vec.clear()");
  return {
    items: CALLS,
    contenders: { "by hand": on.storeByHand, "maybe-uninit": run },
    verify: (entered, name) =>
      storesAll(on)(entered === run ? () => (run(), on.bytes.set(vec.bytes())) : entered, name),
  };
}

export function fill(shape: Shape, peers: Peers): Contest {
  const on = stage(shape, RECORDS, peers);
  const scope = { ...on, All: m.array(shape.layout, RECORDS) };
  const contenders = {
    "by hand": on.storeByHand,
    "maybe-uninit": program(scope, "() => memory.uninit(All).fill((index) => values[index])"),
    ...on.peers(RECORDS, ({ write }) => write && (() => write(on.values, 0))),
  };
  return { items: RECORDS, contenders, verify: storesAll(on) };
}

export function assumeInit(shape: Shape, peers: Peers): Contest {
  const on = stage(shape, RECORDS, peers);
  const loaded = on.memory.unsafeLoad(m.array(shape.layout, RECORDS));
  const contenders = {
    "by hand": on.gather(shape.load("at")),
    "maybe-uninit": () => loaded.assumeInit(),
    ...on.peers(RECORDS, ({ read }) => read && (() => read(0))),
  };
  return { items: RECORDS, contenders, verify: givesAll(on.values) };
}

/** Moves each particle by its velocity: four fields read, and two written. */
export function move(shape: Shape): Contest {
  const on = stage(shape, PARTICLES);
  const [x, y, dx, dy] = shape.fields!.filter(({ shape }) => shape.type?.startsWith("Float"));
  const steps = (step: (to: NonNullable<typeof x>, by: NonNullable<typeof x>) => string) =>
    step(x!, dx!) + step(y!, dy!);
  const all = on.memory.unsafeLoad(m.array(shape.layout, PARTICLES));
  const byHand = on.loop(
    steps((to, by) =>
      to.shape.store(
        `${to.shape.load(`at + ${to.offset}`)} + ${by.shape.load(`at + ${by.offset}`)}`,
        `at + ${to.offset}`,
      ),
    ),
  );
  byHand();
  const moved = on.bytes.slice();
  const byPath = steps(({ name }, by) => `p.write("${name}", p.read("${name}") + p.read("${by.name}"));`);
  const inCopy = steps(({ name }, by) => `p.${name} += p.${by.name};`);
  return {
    items: PARTICLES,
    contenders: {
      "by hand": byHand,
      "at(i)": on.loop(`const p = all.at(i); ${byPath}`, { all }),
      updateEach: program({ all }, `() => all.updateEach((p) => { ${inCopy} return p; })`),
    },
    verify(run, name) {
      on.bytes.set(on.expected);
      run();
      assert.ok(Buffer.compare(on.bytes, moved) === 0, name);
    },
  };
}

export function readText(): Contest {
  const text = "größe ".repeat(500);
  const place = m.init(m.cstring(4096), text);
  const [bytes, decoder] = [place.bytes(), new TextDecoder()];
  return {
    items: 1,
    contenders: {
      TextDecoder: () => decoder.decode(bytes.subarray(0, bytes.indexOf(0))),
      "maybe-uninit": () => place.read(),
    },
    verify: (run) => assert.equal(run(), text),
  };
}

export function writeText(size: number): Contest {
  const text = Array.from({ length: size - 1 }, (_, index) => "select "[index % 7]).join("");
  const [bytes, encoder] = [new Uint8Array(size), new TextEncoder()];
  const place = m.memoryOver(bytes).uninit(m.cstring(size));
  return {
    items: 1,
    contenders: {
      TextEncoder: () => bytes.fill(0, encoder.encodeInto(text, bytes).written),
      "maybe-uninit": () => place.write(text),
    },
    verify(run) {
      bytes.fill(1);
      run();
      assert.deepEqual(bytes, encoder.encode(`${text}\0`));
    },
  };
}

export function copyBytes(): Contest {
  const source = Uint8Array.from({ length: 2 ** 24 }, (_, index) => index % 251);
  const target = new Uint8Array(source.length);
  const place = m.memoryOver(target).uninit(m.array(m.u8, source.length), 0);
  return {
    items: 1,
    contenders: {
      "TypedArray.set": () => (target.set(source), target),
      "maybe-uninit": () => place.write(source).bytes(),
    },
    verify(run) {
      target.fill(0);
      assert.ok(Buffer.compare(run() as Uint8Array, source) === 0);
    },
  };
}
