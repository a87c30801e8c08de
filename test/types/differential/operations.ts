// The calls that write a place and those that need a proof, apart from the code that they stand in.
//
// Left out on purpose, as docs/guarantees.md lists them as beyond TypeScript: raw pointers, `transmute`,
// any use of a handle from before initialization was taken away, and in code that does not know the
// layout, a write to a bit-field or of a wrong value.
import { type Model, record, typedValue } from "../../support/random-layouts.js";
import { anyTarget, either, type Scene } from "./scene.js";
import { partsOf, pathOf, type Target, wholeOf } from "./targets.js";

export interface Write {
  /** The name of a method, and of the function that does the same as a statement. */
  name: "write" | "fill" | "assign";
  args: string;
  targets: Target[];
}

export interface Read {
  name: string;
  on: (place: string) => string;
}

export const targetsOf = (writes: Write[]) => writes.flatMap(({ targets }) => targets);

export const chained = (place: string, writes: Write[]) =>
  place + writes.map(({ name, args }) => `.${name}(${args})`).join("");

export const stated = (place: string, writes: Write[]) =>
  writes.map(({ name, args }) => `m.${name}(${place}, ${args});`).join(" ");

/** The arguments of a call at a target, which start with its path unless it is the whole. */
export const argumentsAt = (target: Target, ...rest: string[]) =>
  [...(target.keys.length ? [pathOf(target)] : []), ...rest].join(", ");

/** A valid value, or now and then a place that is not written, which only a `maybeUninit` may take. */
function valueFor({ random, isGeneric }: Scene, { kind, source, value }: Model): string {
  if (!isGeneric && source.startsWith("m.wasm32.pointer") && random.chance(15))
    return either(random, "heap.uninit(m.u8)", value());
  const inner = /^m\.maybeUninit\((.*)\)$/.exec(source)?.[1];
  return kind === "maybe" && inner && random.chance(50) ? `m.${random.pick(["uninit", "zeroed"])}(${inner})` : value();
}

function writeTo(scene: Scene, target: Target): Write {
  const { random } = scene;
  const elements = target.model.kind === "array" ? partsOf(target) : [];
  if (!elements.length || random.chance(15))
    return { name: "write", args: argumentsAt(target, valueFor(scene, target.model)), targets: [target] };
  const produce = `() => ${typedValue(elements[0].model)}`;
  if (random.chance(40)) return { name: "fill", args: argumentsAt(target, produce), targets: [target] };
  const end = 1 + random.below(elements.length);
  const bound = random.chance(20) ? either(random, `${end - 1}`, `${end}`) : `${end}`;
  return { name: "fill", args: argumentsAt(target, "0", bound, produce), targets: elements.slice(0, end) };
}

function assignTo(scene: Scene, targets: Target[]): Write {
  const { random } = scene;
  const entries = targets.map(({ keys, model }): [string | number, string] => [keys[0], valueFor(scene, model)]);
  const [all, rest, first] = [entries, entries.slice(1), entries.slice(0, 1)].map(record);
  const withoutFirst = [
    either(random, rest, all),
    `{ ...${rest}, ...${either(random, "{}", first)} }`,
    `{ ...${rest}, ...(no() && ${first}) }`,
  ];
  if (!scene.isGeneric)
    withoutFirst.push(record([[entries[0][0], either(random, "undefined", entries[0][1])], ...entries.slice(1)]));
  return { name: "assign", args: random.chance(75) ? all : random.pick(withoutFirst), targets };
}

/** One write, or writes to all the parts of the layout or of one part, often but for one. */
export function randomWrites(scene: Scene): Write[] {
  const { random, model } = scene;
  const target = random.chance(45) ? wholeOf(model) : anyTarget(scene);
  const parts = partsOf(target);
  if (!parts.length || random.chance(target.keys.length || model.kind === "array" ? 50 : 10))
    return [writeTo(scene, target)];
  if (parts.length > 1 && random.chance(45)) parts.splice(random.below(parts.length), 1);
  const canAssign = !target.keys.length && model.kind === "struct";
  return canAssign && random.chance(40) ? [assignTo(scene, parts)] : parts.map((part) => writeTo(scene, part));
}

export function randomRead(scene: Scene, target: Target): Read {
  const { random, layout, inHeap, isLast } = scene;
  const { keys, model } = target;
  const path = argumentsAt(target);
  const reads: [name: string, on: Read["on"]][] = [];
  const offer = (name: string, when: unknown, on: Read["on"]) => when && reads.push([name, on]);
  const part = (place: string) => (keys.length ? `${place}.at(${path})` : place);
  const holder = `m.struct({ to: m.wasm32.pointer(${layout}) })`;
  const isPlainArray = model.kind === "array" && !model.owns;

  offer("read", true, (place) => `${place}.read(${path})`);
  offer("read", true, (place) => `${place}.read(${path})`);
  offer("at", keys.length, (place) => `${part(place)}.read()`);
  offer("assumeInit", !keys.length && (isLast || !model.owns), (place) => `${place}.assumeInit()`);
  offer("arrayAssumeInit", !keys.length && !model.owns, (place) => `m.arrayAssumeInit([${place}])`);
  offer("bytes", !keys.length && !model.owns, (place) => `${place}.bytes()`);
  offer("view", /^m\.array\(m\.(u8|i16|u32|f64),/.test(model.source), (place) => `${part(place)}.view()`);
  offer("transpose", isPlainArray, (place) => `${part(place)}.transpose().map((element) => element.read())`);
  offer("updateEach", isPlainArray, (place) => `${place}.updateEach(${argumentsAt(target, "(value) => value")})`);
  offer("take", keys.length && isLast, (place) => `${place}.take(${path})`);
  offer("replace", keys.length && isLast, (place) => `${place}.replace(${path}, ${model.value()})`);
  for (const [name, value] of model.bits) {
    const bit = pathOf({ keys: [...keys, name] });
    offer("bit-field", true, (place) => `${place}.read(${bit})`);
    offer("bit-field write", !scene.isGeneric, (place) => `${place}.write(${bit}, ${value})`);
    offer("bit-field write", !scene.isGeneric, (place) => `m.write(${place}, ${bit}, ${value})`);
  }
  if (inHeap && !keys.length && !model.owns) {
    offer("address", true, (place) => `heap.address(${place})`);
    offer("address", isLast, (place) => `heap.release(${place})`);
    offer("pointer", true, (place) => `heap.address(heap.uninit(${holder}).write("to", ${place}))`);
    offer("pointer", true, (place) => `heap.address(heap.init(${holder}, { to: ${place} }))`);
  }
  const [name, on] = random.pick(reads);
  return { name, on };
}
