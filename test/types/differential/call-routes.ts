// The ways in which a place reaches C as an argument. `lib` is a module whose one function, `f`, does nothing.
//
// Left out on purpose, as docs/guarantees.md lists them as beyond TypeScript: a place that generic code has declared as a
// `Value<T>`, or has put in a field whose layout it does not know.
import { argumentsAt } from "./operations.js";
import { either, indexOf, type Routed, type Scene } from "./scene.js";
import { randomSignature } from "./signatures.js";
import { type Target, wholeOf } from "./targets.js";

const bound = (parameters: string) => `lib.bind({ f: ffi.func([${parameters}], m.unit) }).f`;

/** A parameter for the layout `T`, through which C may read the place. Only a library's arena has addresses to give. */
function randomParameter({ random, inLibrary }: Scene, { model }: Target): { kind: string; of: (T: string) => string } {
  const forms: [kind: string, of: (T: string) => string][] = [
    ["call by ref", (T) => `ffi.ref(${T})`],
    ["call by ref", (T) => `ffi.ref(${T}, { nullable: true })`],
  ];
  if (model.kind === "struct" || model.kind === "union") forms.push(["call by value", (T) => T]);
  if (inLibrary)
    forms.push(
      ["call by pointer", (T) => `m.wasm32.pointer(${T})`],
      ["call by pointer", (T) => `m.option(m.wasm32.pointer(${T}))`],
      ["call by pointer", () => "m.wasm32.voidPointer()"],
    );
  const [kind, of] = random.pick(forms);
  return { kind, of };
}

export function intoC(scene: Scene, wanted: Target): Routed {
  const { random, place, layout, model } = scene;
  const target = wanted.through.includes("union") ? wholeOf(model) : wanted;
  const { kind, of } = randomParameter(scene, target);
  const part = (whole: string) => (target.keys.length ? `${whole}.at(${argumentsAt(target)})` : whole);
  const [given, f] = [part(place), bound(of("T"))];
  const room = "m.wasm32.pointer(m.maybeUninit(T))";
  const state = () => `m.${random.pick(["Init", "Init", "Uninit"])}`;
  const helper = randomSignature(scene, [target]);
  const forms: Record<string, string[]> = {
    "plain call": [
      `${f}(${given});`,
      `${bound(`m.u8, ffi.out(m.u8), ${of("T")}`)}(1, ${given});`,
      `${f}(${either(random, given, `m.init(T, ${target.model.value()})`)});`,
    ],
    "call in a helper": [
      `(${helper.generics}(q: ${helper.parameter}) => ${f}(${part("q")}))(${place});`,
      `(<S extends ${state()}<typeof T>>(q: S) => ${f}(q))(${given});`,
    ],
    "call of a generic layout": [
      `(<U extends m.Layout>(U: U, q: ${state()}<U>) => ${bound(of("U"))}(q))(T, ${given});`,
      `(<U extends m.Layout, S extends ${state()}<U>>(U: U, q: S) => ${bound(of("U"))}(q))(T, ${given});`,
      `(<U extends m.Layout>(U: U, q: ${state()}<m.Aligned<U>>) => ${bound(of("m.aligned(U, 16)"))}(q))(T, m.${random.pick(["uninit", "zeroed"])}(m.aligned(T, 16)));`,
      `(<U extends m.Layout>(U: U) => ${bound(of("U"))})(T)(${given});`,
    ],
    "call of a wider signature": [
      `const U: m.Layout = T; ${bound(of("U"))}(${given});`,
      `const U = ${either(random, "T", "m.maybeUninit(T)")}; ${bound(of("U"))}(${given});`,
      `${bound(either(random, of("T"), room))}(${given});`,
      `${either(random, f, bound(room))}(${given});`,
      `${f}<${random.pick([`${state()}<typeof T>`, "never", "unknown"])}>(${given});`,
    ],
    "call passed on": [
      `[${given}].forEach(${f});`,
      `const g = ${f}; ((...args: Parameters<typeof g>) => g(...args))(${given});`,
      `const g: (q: ${state()}<typeof T>) => void = ${f}; g(${given});`,
      `const g = (q: m.Partial<typeof ${layout}, ${indexOf([target])}>) => ${f}.call(null, ${part("q")}); g(${place});`,
    ],
  };
  const [form, choices] = random.pick(Object.entries(forms));
  const T = target.keys.length ? target.model.source : layout;
  return { code: `const T = ${T}; ${random.pick(choices)}`, kinds: [kind, form] };
}
