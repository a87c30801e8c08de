// The ways in which a helper may declare the place that it takes. Some promise what the helper needs
// and some do not: telling them apart is the compiler's job.
//
// Left out on purpose, as docs/guarantees.md lists them as beyond TypeScript: type predicates,
// overloads, types that restate a place's methods, spreads, `Object.assign`, and a struct's type
// that leaves out an optional field.
import { indexOf, likelyTarget, type Scene } from "./scene.js";
import { partsOf, type Target, wholeOf } from "./targets.js";

export interface Signature {
  kind: string;
  /** The type parameters, with their brackets. */
  generics: string;
  parameter: string;
  /** The layout's type inside the helper. */
  layout: string;
  /** What the parameter's type says is written, as an `Idx`. */
  index: string;
  /** The scene as the helper sees it. */
  inside: Scene;
}

type Form = [generics: string, parameter: string, layout?: string, index?: string];

/** The layout's type with a type parameter in it, where it can be spelled. */
function openLayouts({ model, layout }: Scene): [generics: string, type: string][] {
  const forms: [string, string][] = [[`T extends typeof ${layout}`, "T"]];
  if (model.source.startsWith("m.array(")) {
    const length = model.parts.length;
    forms.push(["E extends m.Layout", `m.ArrayOf<E, ${length}>`]);
    forms.push(["E extends m.Layout, N extends number", "m.ArrayOf<E, N>"]);
    forms.push(["N extends number", `m.ArrayOf<typeof ${layout} extends m.ArrayOf<infer E, number> ? E : never, N>`]);
  }
  if (model.source.startsWith("m.struct({") && !model.source.includes("...")) {
    const names = partsOf(wholeOf(model)).map(({ keys }) => JSON.stringify(keys[0]));
    const generics = names.map((_, at) => `F${at} extends m.Layout`).join(", ");
    forms.push([generics, `m.Struct<{ ${names.map((name, at) => `${name}: F${at}`).join("; ")} }>`]);
    forms.push([`F extends Record<${names.join(" | ")}, m.Layout> & Record<string, m.Layout>`, "m.Struct<F>"]);
  }
  return forms;
}

/** A signature for a helper that needs the `needs` written. */
export function randomSignature(scene: Scene, needs: Target[]): Signature {
  const { random } = scene;
  const L = `typeof ${scene.layout}`;
  const index = indexOf(random.chance(85) ? needs : [likelyTarget(scene)]);
  const other = indexOf([likelyTarget(scene)]);
  const state = (layout: string, idx = index) =>
    idx === "string" ? `m.Init<${layout}>` : idx === "never" ? `m.Uninit<${layout}>` : `m.Partial<${layout}, ${idx}>`;
  const [uninit, init, enough] = [state(L, "never"), state(L, "string"), state(L)];
  const partial = (generics: string, idx: string): Form => [generics, state(L, idx), L, idx];
  const [open, T] = random.pick(openLayouts(scene));
  const some = random.pick([enough, enough, `${uninit} | ${init}`, `${enough} | ${state(L, other)}`, uninit]);

  const forms: Record<string, Form[]> = {
    "generic state": [
      partial("I extends string", "I"),
      partial("I extends string | number", "I"),
      partial("I extends string", `I | ${index}`),
      partial("I extends string = never", `I | ${index}`),
      partial("I extends string = never", `I | ${index}`),
      partial(`I extends ${index} | ${other}`, "I"),
      partial(`I extends ${index} = never`, "I"),
      partial("I extends string = never", `I & (${index})`),
      partial("I extends string = never", `Exclude<I, ${other}>`),
      partial("I extends string = never", "`${I}`"),
      partial("V = {}", "keyof V & string"),
      partial("B extends boolean = false", `(B extends true ? ${index} : never)`),
    ],
    "generic layout": [
      ["T extends m.Layout", state("T", "never"), "T", "never"],
      ["T extends m.Layout", state("T", "string"), "T", "string"],
      ["T extends m.Layout", state("T"), "T"],
      ["T extends m.Layout, I extends string", state("T", "I"), "T", "I"],
      [open, state(T), T],
      [open, state(T), T],
      [open, state(T, "string"), T, "string"],
      [open, state(T, other), T, other],
      [open, state(T, "never"), T, "never"],
    ],
    "generic place": [
      [`S extends ${some}`, "S"],
      [`S extends ${enough}`, "S"],
      [`S extends ${enough}`, random.pick(["Readonly<S>", "NonNullable<S>", `S | ${uninit}`, `S | ${init}`])],
      ["S", `S & (${some})`],
      [`S extends m.${random.pick(["Uninit", "Init"])}<m.Layout>`, "S", "m.Layout"],
      [`T extends m.Layout, S extends m.${random.pick(["Uninit", "Init"])}<T>`, "S & m.Uninit<T>", "T"],
    ],
    "union of states": [
      ["", `${enough} | ${init}`],
      ["", some],
      ["", `(${some}) & ${state(L, other)}`],
    ],
    "mapped type": [
      ["", `Omit<${some}, "drop">`],
      ["", `Readonly<${some}>`],
      ["", `Required<${some}>`],
      ["", `Pick<${some}, keyof ${uninit}>`],
      ["", `Pick<${some}, keyof ${uninit} & string>`],
      ["", `{ [P in keyof ${uninit}]: (${some})[P] }`],
      ["", `{ [P in "a" | "b"]: P extends "a" ? ${enough} : ${some} }["a" | "b"]`],
      [`S extends ${some}`, `Omit<S, "drop">`],
    ],
  };
  const [kind, choices] = random.pick(Object.entries(forms));
  const [generics, parameter, layout = L, claimed = index] = random.pick(choices);
  const inside = { ...scene, place: "q", isGeneric: layout !== L };
  return { kind, generics: generics && `<${generics}>`, parameter, layout, index: claimed, inside };
}
