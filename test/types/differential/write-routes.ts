// The abstractions that a write goes through. Each gives statements that leave the place in the variable `next`.
//
// Left out on purpose, as docs/guarantees.md lists them as beyond TypeScript: arrays and fields that are
// changed through a wider type, a variable, element or getter that changes unseen after it was narrowed,
// and a variable declared as a `Partial` that a loop both writes to and reassigns.
import { argumentsAt, chained, randomWrites, stated, targetsOf, type Write } from "./operations.js";
import { anyTarget, either, indexOf, type Routed, type Scene, twinOf } from "./scene.js";
import { randomSignature } from "./signatures.js";
import { statedWrite } from "./stated-routes.js";
import { partsOf, pathOf, type Target, wholeOf } from "./targets.js";

/** `targets` are what the statements write, or seem to. */
type Route = (scene: Scene, next: string) => Routed & { targets: Target[] };

/** A route that picks one of several forms of the same writes. */
const routeOf =
  (kind: string, forms: (scene: Scene, next: string, writes: Write[]) => string[]): Route =>
  (scene, next) => {
    const writes = randomWrites(scene);
    const code = scene.random.pick(forms(scene, next, writes));
    return { code, kinds: [kind, ...new Set(writes.map(({ name }) => `${kind} ${name}`))], targets: targetsOf(writes) };
  };

const inChain = routeOf("method", ({ place }, next, writes) => [`const ${next} = ${chained(place, writes)};`]);

const asStatements = routeOf("statement", ({ place }, next, writes) => [
  `const ${next} = ${place}; ${stated(next, writes)}`,
]);

const inControlFlow = routeOf("control flow", (scene, next, writes) => {
  const { random, place } = scene;
  const [these, others] = [stated(next, writes), stated(next, randomWrites(scene))];
  return [
    `if (${random.pick(["yes", "no"])}()) { ${these} } else { ${these} }`,
    `if (no()) { ${these} } else { ${others} }`,
    `if (no()) { ${these} }`,
    `while (no()) { ${these} }`,
    `do { ${these} } while (no());`,
    `try { if (yes()) throw new Error(); ${these} } catch {}`,
    `try { ${others} } finally { ${these} }`,
    `switch (Number(1)) { case 0: ${these} case 1: ${others} }`,
    `if (!${next}.isInit()) { ${these} }`,
    `if (${next}.isInit()) { ${others} } ${these}`,
    `void (() => { ${these} });`,
    `(() => { ${these} })();`,
  ].map((code) => `const ${next} = ${place}; ${code}`);
});

/** The compiler works out a loop from its first round, in which the variable may be further on than in the second. */
const inLoop: Route = (scene, next) => {
  const { random, place, layout } = scene;
  const [first, writes] = [randomWrites(scene), randomWrites(scene)];
  const variable = `${next}_`;
  const [before, these] = [stated(variable, first), stated(variable, writes)];
  const again = random.pick([`${variable} = m.uninit(${layout});`, `${variable} = ${place};`, ""]);
  const loop = random.pick([
    `for (let round = 0; ; round++) { ${these} if (round) break; ${again} }`,
    `for (let round = 0; round < 2; round++) { ${again} ${these} }`,
    `{ let round = 0; do { if (round) { ${again} } ${these} } while (!round++); }`,
  ]);
  const code = `let ${variable}: m.Uninit<typeof ${layout}> = ${place}; ${before} ${loop} const ${next} = ${variable};`;
  return { code, kinds: ["loop"], targets: targetsOf([...first, ...writes]) };
};

const inBranches = routeOf("union of states", (scene, next, writes) => {
  const { random, place, layout } = scene;
  const [these, others] = [chained(place, writes), chained(place, randomWrites(scene))];
  const declared = `m.Uninit<typeof ${layout}> | m.Init<typeof ${layout}>`;
  return [
    `const ${next} = ${either(random, others, these)};`,
    `const ${next} = ${either(random, place, these)};`,
    `const ${next} = ${chained(either(random, place, others), writes)};`,
    `const ${next} = ${either(random, place, others)}; ${stated(next, writes)}`,
    `const ${next} = ${place}.isInit() ? ${place} : ${these};`,
    `let ${next}_: ${declared} = ${place}; if (no()) ${next}_ = ${these}; const ${next} = ${next}_;`,
    `let ${next}_ = ${place}; ${stated(`${next}_`, writes)} if (yes()) ${next}_ = m.uninit(${layout}); const ${next} = ${next}_;`,
  ];
});

const inField = routeOf("class", ({ place, layout }, next, writes) => {
  const Owner = `Owner_${next}`;
  const owner = (members: string) => `class ${Owner} { q = ${place}; ${members} }`;
  const made = (members: string) => `${owner(members)} const ${next} = new ${Owner}().make();`;
  return [
    made(`make() { ${stated("this.q", writes)} return this.q; }`),
    made(`make() { return ${chained("this.q", writes)}; }`),
    `class ${Owner}<S extends m.Uninit<typeof ${layout}>> { constructor(readonly q: S) {} add() { return new ${Owner}(${chained("this.q", writes)}); } } const ${next} = new ${Owner}(${place}).add().q;`,
    made(`make() { ${stated("this.q", writes)} this.q = m.uninit(${layout}); return this.q; }`),
    made(`#q = this.q; make() { if (no()) { ${stated("this.#q", writes)} } return this.#q; }`),
    `${owner("")} const ${next}_: ${Owner} = new ${Owner}(); ${stated(`${next}_.q`, writes)} const ${next} = ${next}_.q;`,
  ];
});

const inHelper: Route = (scene, next) => {
  const { random, place } = scene;
  const { kind, generics, parameter, layout, index, inside } = randomSignature(scene, scene.written.slice(-1));
  const writes = randomWrites(inside);
  const targets = targetsOf(writes);
  const claimed = random.chance(80) ? targets : [...targets, anyTarget(scene)];
  const result = random.pick([
    "",
    "",
    "",
    `: m.Partial<${layout}, ${index} | ${indexOf(claimed)}>`,
    `: m.Partial<${layout}, ${indexOf(claimed)}>`,
    `: m.Init<${layout}>`,
  ]);
  const body = random.chance(65) ? `return ${chained("q", writes)};` : `${stated("q", writes)} return q;`;
  const helper = `function to_${next}${generics}(q: ${parameter})${result} { ${body} }`;
  const outer = randomSignature(scene, scene.written.slice(-1));
  const call = random.chance(80) ? `to_${next}` : `(${outer.generics}(q: ${outer.parameter}) => to_${next}(q))`;
  const code = `${helper} const ${next} = ${call}(${place});`;
  return { code, kinds: [kind], targets: claimed };
};

/** The helper knows nothing of the layout, and makes a place of its own. */
const fromFactory: Route = ({ random, layout, model }, next) => {
  const result = random.pick(["", "", "", ": m.Init<T>", ": m.Uninit<T>"]);
  const body = random.pick([
    "return m.uninit(layout);",
    "return m.zeroed(layout);",
    "return m.uninit(layout).write(value);",
    "const q = m.uninit(layout); m.write(q, value); return q;",
    "return m.uninit(m.struct({ only: layout })).at('only');",
    "return m.zeroed(m.struct({ only: layout })).at('only');",
    "return m.uninit(m.struct({ a: layout, b: layout })).write('a', value).at('a');",
    "return m.uninit(m.struct({ a: layout, b: layout })).assign({ a: value }).at('b');",
    "return m.uninit(m.array(layout, 2)).fill(0, 1, () => value).at(1);",
    "return m.uninit(m.maybeUninit(layout)).read();",
    "return m.init(layout, value).drop();",
  ]);
  const bound = random.pick(["m.Layout", "m.Layout", `typeof ${layout}`]);
  const helper = `function to_${next}<T extends ${bound}>(layout: T, value: m.Input<T>)${result} { ${body} }`;
  const code = `${helper} const ${next} = to_${next}(${layout}, ${model.value()});`;
  return { code, kinds: ["generic layout"], targets: [wholeOf(model)] };
};

const withKey: Route = (scene, next) => {
  const { random, place, layout } = scene;
  const target = anyTarget(scene);
  const twin = twinOf(scene, target);
  const [key, value, L] = [pathOf(target), target.model.value(), `typeof ${layout}`];
  const both = either(random, key, pathOf(twin));
  const targets = [twin, target];
  if (random.chance(30)) {
    const wide = random.pick([both, `String(${key})`]);
    const code = random.pick([
      `const ${next} = ${place}.write(${wide}, ${value});`,
      `const ${next} = ${place}; m.write(${next}, ${wide}, ${value});`,
      `const ${next} = ${place}.assign({ [${wide}]: ${value} });`,
    ]);
    return { code, kinds: ["wide key"], targets };
  }
  const result = random.pick(["", "", "", `: m.Partial<${L}, K>`, `: m.Partial<${L}, ${pathOf(twin)}>`]);
  const body = random.pick([
    `return q.write(k, ${value});`,
    `return q.write(k, ${value});`,
    `m.write(q, k, ${value}); return q;`,
    `return q.assign({ [k]: ${value} });`,
    `return q.initWith(k, (slot) => slot.write(${value}));`,
    `const r = q.write(k, ${value}); r.read(j); return r;`,
  ]);
  const helper = `function to_${next}<K extends ${indexOf(targets)}>(q: m.Uninit<${L}>, k: K, j: K)${result} { ${body} }`;
  const keys = random.pick([`${key}, ${key}`, `${key}, ${key}`, `${key}, ${pathOf(twin)}`, `${both}, ${key}`]);
  return { code: `${helper} const ${next} = to_${next}(${place}, ${keys});`, kinds: ["generic key"], targets };
};

const withToken: Route = (scene, next) => {
  const { random, place, model } = scene;
  const target = random.chance(40) ? wholeOf(model) : anyTarget(scene);
  const initializer = ({ model }: Target) => `(slot) => slot.write(${model.value()})`;
  const parts = partsOf(target);
  const forms = [initializer(target)];
  if (parts.length && target.model.kind === "array") forms.push(`(slot) => slot.elements(${initializer(parts[0])})`);
  if (parts.length && target.model.kind === "struct") {
    const field = (part: Target) =>
      `${JSON.stringify(part.keys.at(-1))}: ${random.chance(85) ? initializer(part) : either(random, "undefined", initializer(part))}`;
    forms.push(`(slot) => slot.fields({ ${parts.map(field).join(", ")} })`);
  }
  const loan = `const KEY_${next} = Symbol(), ${next}_ = ${place}.lend(KEY_${next}, ${argumentsAt(target)});`;
  const code = random.chance(75)
    ? `const ${next} = ${place}.initWith(${argumentsAt(target, random.pick(forms))});`
    : `${loan} const ${next} = ${next}_.redeem(${next}_.slot.write(${target.model.value()}));`;
  return { code, kinds: ["token"], targets: [target] };
};

export const WRITE_ROUTES = [
  inChain,
  inChain,
  inChain,
  asStatements,
  asStatements,
  inControlFlow,
  inLoop,
  inBranches,
  inField,
  inHelper,
  inHelper,
  inHelper,
  fromFactory,
  withKey,
  withToken,
  statedWrite,
];
