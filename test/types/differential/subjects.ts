// The layout that a program is about. It is small, so that a few writes complete it.
//
// Left out on purpose, as docs/guarantees.md lists them as beyond TypeScript: fields from a variable whose
// type hides some of them, and a length that is a member of a numeric enum.
import {
  arrayOf,
  maybeOf,
  type Model,
  randomLayout,
  slot,
  structOf,
  tupleOf,
  unionOf,
  WRAPPERS,
} from "../../support/random-layouts.js";
import type { Random } from "../../support/random.js";
import { either } from "./scene.js";

const BYTE = slot("m.u8", "7");
const FLAGS = slot("m.bitfields(m.u8, { on: m.bool })", "{ on: true }", { bits: [["on", "false"]] });
const POINTER = slot("m.wasm32.pointer(m.u8)", "heap.init(m.u8, 7)");

/** The wrappers that paths lead through, which therefore have the most to get wrong. */
const SEE_THROUGH = [WRAPPERS.aligned, WRAPPERS.bigEndian];

const isSmall = ({ parts, writable }: Model): boolean =>
  writable && parts.length < 5 && parts.every(([, part]) => isSmall(part));

/** `actual` at run time, under a type that also admits `decoy`. The program sees only the parts that both have. */
function disguised(random: Random, actual: Model, decoy: Model, source = either(random, actual.source, decoy.source)) {
  return { ...actual, source, parts: actual.parts.filter(([key]) => decoy.parts.some(([other]) => other === key)) };
}

/** A layout whose type is, or holds, a union of layouts, of which one asks for less than the real one. */
function unionOfLayouts(random: Random, part: Model): Model {
  const one = structOf([["a", part]]);
  const fields = Object.entries({ a: part, b: BYTE });
  const two = structOf(fields);
  const [short, long] = [arrayOf(part, 1), arrayOf(part, 2)];
  const [extra, lessExtra] = [`{ a: ${part.source}, b: m.u8 }`, `{ a: ${part.source} }`];
  return random.pick([
    () => disguised(random, two, one),
    () => disguised(random, two, one),
    () => disguised(random, two, one, `m.struct(${either(random, extra, lessExtra)})`),
    () => disguised(random, two, one, `m.struct({ a: ${part.source}, ...${either(random, "{ b: m.u8 }", "{}")} })`),
    () => disguised(random, long, short),
    () => disguised(random, long, short, `m.array(${part.source}, ${either(random, "2", "1")})`),
    () => disguised(random, long, short, `m.array(${part.source}, Number(2))`),
    () => disguised(random, tupleOf([part, part]), random.pick([short, tupleOf([part])])),
    () => disguised(random, two, part.owns ? one : unionOf(random, fields)),
    () => disguised(random, two, maybeOf(two)),
    () => disguised(random, maybeOf(two), two),
    () => disguised(random, slot("m.nonZero(m.u8)", "7"), BYTE),
    () => disguised(random, BYTE, random.pick([maybeOf(BYTE), slot("m.unit", ""), slot("m.reserved(m.u8)", "")])),
  ])();
}

/** Parts often repeat, so that one value suits several keys. */
function around(random: Random, part: Model): Model {
  return random.pick([
    () => structOf(Object.entries({ x: part, y: part })),
    () => structOf(Object.entries({ x: part, y: BYTE, z: BYTE })),
    () => arrayOf(part, 1 + random.below(3)),
    () => tupleOf([part, part]),
  ])();
}

/** The layout in some wrapper, if that takes what the layout `standsFor`. */
function wrapped(random: Random, model: Model, standsFor = model): Model {
  const { accepts, wrap } = random.pick([...Object.values(WRAPPERS), ...SEE_THROUGH, ...SEE_THROUGH]);
  return accepts(standsFor) ? wrap(model, random) : model;
}

/** A layout that a helper builds from its parameters `layout` and `value`, to which it will be given `argument`. */
export function builtAround(random: Random, argument: Model): Model {
  const part = slot("layout", "value", { owns: argument.owns });
  const model = around(random, random.chance(50) ? wrapped(random, part, argument) : part);
  return random.chance(25) ? around(random, model) : model;
}

export function randomSubject(random: Random, inHeap: boolean): { model: Model; mixed: boolean } {
  const mixed = random.chance(25);
  let model = random.chance(20)
    ? random.pick([FLAGS, arrayOf(BYTE, 2)])
    : randomLayout(random, random.below(mixed ? 2 : 3), isSmall);
  if (mixed) model = unionOfLayouts(random, model);
  if (random.chance(mixed ? 50 : 20)) model = wrapped(random, model);
  if (inHeap && random.chance(40)) model = structOf(Object.entries({ x: model, to: POINTER, from: POINTER }));
  else if (!model.parts.length || random.chance(25)) model = around(random, model);
  return { model, mixed };
}
