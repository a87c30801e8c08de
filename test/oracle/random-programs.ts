// Programs of raw pointer operations, each step written once for the library and once for Rust.
import {
  alignOf,
  allocate,
  array,
  init,
  inspect,
  maybeUninit,
  MemoryError,
  ptrTo,
  sizeOf,
  transmute,
  u8,
} from "maybe-uninit";
import type { Random } from "../support/random.js";
import { randomShape, rustDialect } from "./random-shapes.js";
import type { RustLeaves } from "./rust-leaves.js";
import type { RustSource } from "./rust-source.js";
import { childrenOf, contains, int, layoutOf, leavesOf, pathsOf, randomValue, type Shape } from "./shapes.js";

/** What a program did: the values that it read, or why and at which step it was stopped. */
export type Outcome = { values: string[] } | { kind: string; step: number };

export interface Program {
  /** One line of Rust for each step. */
  steps: string[];
  outcome: Outcome;
  /** What else is wrong with the last step, where Rust looks for the two in another order. */
  secondFault?: string;
}

interface Step {
  rust: string;
  /** Gives the leaves of what it read, if it reads. */
  act(): (bigint | string)[] | void;
  /** It copies through a misaligned pointer, whatever else is wrong with it. */
  misaligned?: boolean;
  /** Whether the value that it reads lacks a byte, whatever else is wrong with it. */
  readsGap?(): boolean;
  rustcNotices?(kind: string): boolean;
}

function secondFaultOf(step: Step, kind: string): string | undefined {
  if (kind === "out-of-bounds" && step.misaligned) return "misaligned";
  // rustc loads both halves of a pair of scalars before it validates either.
  if (kind === "invalid-value" && step.readsGap?.()) return "uninit-read";
}

const U8 = int("u8");
const UNIT: Shape = { kind: "unit" };
const DIALECT = rustDialect("x86_64");
const layout = (shape: Shape) => layoutOf(shape, "x86_64");
const size = (shape: Shape): number => sizeOf(layout(shape));

/** Where docs/rust.md says that we differ from Rust on purpose. */
const differsOnPurpose = (shape: Shape) =>
  contains(shape, (part) => {
    if (part.kind !== "option") return false;
    const widenedTag = size(part) > size(part.inner) && alignOf(layout(part)) > 1;
    return widenedTag || part.inner.kind === "option";
  });

/** Rust's unions need no write; ours need none if a field needs none. */
function addUnitToUnions(shape: Shape) {
  childrenOf(shape).forEach(addUnitToUnions);
  if (shape.kind === "union") shape.fields.push(UNIT);
}

export function randomTypes(random: Random, count: number): Shape[] {
  const types: Shape[] = [];
  while (types.length < count) {
    const shape = randomShape(random, DIALECT, random.below(4));
    addUnitToUnions(shape);
    if (size(shape) <= 32 && !differsOnPurpose(shape)) types.push(shape);
  }
  return types;
}

const byteArrays = new Map<number, Shape[]>();
/** The shapes that show each byte of a value: one that needs them all written, and one that carries their state. */
function bytesLike(shape: Shape): Shape[] {
  const length = size(shape);
  const elements: Shape[] = [U8, { kind: "maybeUninit", inner: U8 }];
  if (!byteArrays.has(length))
    byteArrays.set(
      length,
      elements.map((inner) => ({ kind: "array", inner, length })),
    );
  return byteArrays.get(length)!;
}

export function randomProgram(random: Random, allTypes: Shape[], source: RustSource, leaves: RustLeaves): Program {
  const types = [U8, ...random.list(1, 3, () => random.pick(allTypes))];
  const memories = ["a", "b"].map((name) => {
    const [size, align] = [random.pick([16, 32, 48, 64]), random.pick([1, 2, 4, 8, 16, 16, 16, 16])];
    return { name, size, align, memory: allocate(size, align) };
  });
  const touched: { target: (typeof memories)[number]; offset: number; shape: Shape }[] = [];

  /** A pointer, mostly into or at what an earlier step used. */
  function pointer(shape: Shape) {
    const align = alignOf(layout(shape));
    const earlier = touched.length && !random.oneIn(3) ? random.pick(touched) : undefined;
    const target = earlier?.target ?? random.pick(memories);
    const near = earlier
      ? earlier.offset + random.below(size(earlier.shape) || 1)
      : random.between(-1, target.size + 1);
    const offset =
      earlier?.shape === shape && !random.oneIn(3) ? earlier.offset : near - (random.oneIn(8) ? 0 : near % align);
    const elements = random.oneIn(6) ? random.pick([-2, -1, 1, 2]) : 0;
    const at = offset + elements * size(shape);
    return {
      rust: `${target.name}.offset(${offset}).cast::<${source.typeOf(shape)}>()${elements ? `.offset(${elements})` : ""}`,
      get: () => target.memory.ptr(u8).byteAdd(offset).cast(layout(shape)).add(elements),
      misaligned: target.align < align || at % align !== 0,
      use: { target, offset: at, shape },
    };
  }

  let used: typeof touched = [];
  function usePointer(shape: Shape) {
    const made = pointer(shape);
    used.push(made.use);
    return made;
  }

  const show = (shape: Shape, rust: string) => `${leaves.showerOf(shape)}(${rust}, &mut out);`;
  const unalignedOrNot = () => (random.oneIn(4) ? ["Unaligned", "_unaligned"] : ["", ""]);

  function write(shape: Shape): Step {
    const [to, value, [js, rust]] = [usePointer(shape), randomValue(random, shape), unalignedOrNot()];
    return {
      rust: `${to.rust}.write${rust}(${source.valueOf(shape, value)});`,
      act: () => to.get()[`write${js}`](value),
    };
  }

  const lacksByte = (from, shape: Shape) =>
    inspect(from.cast(maybeUninit(layout(shape))).readUnaligned()).some(
      ({ value, padding }) => value === null && !padding,
    );

  function read(shape: Shape): Step {
    const [from, [js, rust]] = [usePointer(shape), unalignedOrNot()];
    return {
      rust: show(shape, `${from.rust}.read${rust}()`),
      act: () => leavesOf(shape, from.get()[`read${js}`]()),
      readsGap: () => lacksByte(from.get(), shape),
    };
  }

  function readField(shape: Shape): Step {
    const paths = pathsOf(shape);
    if (!paths.length) return read(shape);
    const [from, path] = [usePointer(shape), random.pick(paths)];
    let [rust, holder] = [from.rust, shape];
    for (const key of path.keys) {
      holder = pathsOf(holder).find(({ keys }) => keys[0] === key)!.shape;
      const part = typeof key === "number" ? `[${key}]` : `.${key}`;
      rust = `(&raw mut (*${rust})${part}).cast::<${source.typeOf(holder)}>()`;
    }
    return {
      rust: show(path.shape, `${rust}.read()`),
      act: () => leavesOf(path.shape, from.get().field(path.keys.join(".")).read()),
    };
  }

  /** A typed copy, which unlike `copy` checks the value and forgets its padding. */
  function move(shape: Shape): Step {
    if (contains(shape, ({ kind }) => kind === "f32" || kind === "f64")) return read(shape);
    const [from, to] = [usePointer(shape), usePointer(shape)];
    return {
      rust: `${to.rust}.write(${from.rust}.read());`,
      act: () => to.get().write(from.get().read()),
      readsGap: () => lacksByte(from.get(), shape),
    };
  }

  function fill(shape: Shape): Step {
    const [to, byte, count] = [usePointer(shape), random.pick([0, 0, 1, 1, 2, 255]), random.pick([0, 1, 1, 2, 5, 16])];
    const rust = `${to.rust}.write_bytes(${byte}, ${count});`;
    // Rust's documentation requires alignment here, but its evaluator does not check it.
    return { rust, act: () => to.get().writeBytes(byte, count), rustcNotices: (kind) => kind !== "misaligned" };
  }

  function copy(shape: Shape): Step {
    const [from, to, count] = [usePointer(shape), usePointer(shape), random.pick([0, 1, 1, 1, 2, 3, 9])];
    const [js, rust] = random.pick([
      ["copyTo", "copy_to"],
      ["copyToNonoverlapping", "copy_to_nonoverlapping"],
    ]);
    const holdsWrittenByte = () => {
      const bytes = from.get().cast(maybeUninit(array(u8, count * size(shape))));
      return inspect(bytes.read()).some(({ value }) => value !== null);
    };
    return {
      rust: `${from.rust}.${rust}(${to.rust}, ${count});`,
      act: () => from.get()[js](to.get(), count),
      // rustc skips a copy of bytes that are all unwritten before it looks for an overlap.
      rustcNotices: (kind) => kind !== "overlap" || holdsWrittenByte(),
      misaligned: from.misaligned || to.misaligned,
    };
  }

  function swap(shape: Shape): Step {
    const [x, y] = [usePointer(shape), usePointer(shape)];
    return {
      rust: `${x.rust}.swap(${y.rust});`,
      act: () => x.get().swap(y.get()),
      misaligned: x.misaligned || y.misaligned,
    };
  }

  /** Reads the result, or stores it so that later steps see the state of its bytes. */
  function convert(shape: Shape): Step {
    const other = random.pick(
      random.oneIn(2) ? bytesLike(shape) : [shape, ...allTypes.filter((type) => size(type) === size(shape))],
    );
    const [from, to] = random.oneIn(3) ? [other, shape] : [shape, other];
    const value = randomValue(random, from);
    const rust = `transmute::<${source.typeOf(from)}, ${source.typeOf(to)}>(${source.valueOf(from, value)})`;
    const result = () => transmute(init(layout(from), value), layout(to));
    if (random.oneIn(2)) return { rust: show(to, rust), act: () => leavesOf(to, result().read()) };
    const target = usePointer(to);
    return {
      rust: `let value = ${rust}; (&raw const value).copy_to(${target.rust}, 1);`,
      act: () => ptrTo(result()).copyTo(target.get(), 1),
      misaligned: target.misaligned,
    };
  }

  /** Frees a memory and uses it at once. Both are one step, since Rust lets an empty access through afterwards. */
  function misuseFreed(): Step {
    const { name, size, align, memory } = random.pick(memories);
    const free = `const_deallocate(${name}, ${size}, ${align});`;
    const stale = memory.ptr(u8);
    const [rust, act] = random.pick<[string, () => void]>([
      [free, () => memory.free()],
      [`${name}.read();`, () => void stale.read()],
      [`${name}.write(1);`, () => stale.write(1)],
      [`${name}.add(1);`, () => void stale.add(1)],
    ]);
    return { rust: `${free} ${rust}`, act: () => (memory.free(), act()) };
  }

  const steps = memories.map(({ name, size, align }) => `let ${name} = const_allocate(${size}, ${align});`);
  const values: string[] = [];
  const makers = [write, write, write, read, read, read, readField, move, fill, copy, copy, swap, convert];
  // A refused step changes nothing, so it can be left out. Half of the programs end on one, of a kind chosen first.
  const ending = random.oneIn(2) ? undefined : random.pick(ENDINGS);
  const length = random.between(4, 24);
  for (let tries = 0; tries < 400 && (ending || steps.length < length); tries++) {
    const due = steps.length >= length;
    used = [];
    const step = due && ending === "use-after-free" ? misuseFreed() : random.pick(makers)(random.pick(types));
    try {
      values.push(...(step.act() ?? []).map((leaf) => leaf.toString(16)));
      steps.push(step.rust);
      touched.push(...used);
    } catch (error) {
      if (!(error instanceof MemoryError)) throw error;
      if (!due || error.kind !== ending || step.rustcNotices?.(ending) === false) continue;
      const outcome = { kind: error.kind, step: steps.length };
      return { steps: [...steps, step.rust], outcome, secondFault: secondFaultOf(step, error.kind) };
    }
  }
  return { steps, outcome: { values } };
}

const ENDINGS = [
  ...Array(4).fill("uninit-read"),
  ...Array(3).fill("invalid-value"),
  "out-of-bounds",
  "out-of-bounds",
  "misaligned",
  "misaligned",
  "overlap",
  "use-after-free",
];
