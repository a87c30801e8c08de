// The abstractions that stand between a place and a read of it. Each gives statements that do the read.
import { chained, randomRead, randomWrites, stated, targetsOf } from "./operations.js";
import { anyTarget, either, indexOf, likelyTarget, type Routed, type Scene, twinOf } from "./scene.js";
import { randomSignature } from "./signatures.js";
import { statedRead } from "./stated-routes.js";
import { builtAround } from "./subjects.js";
import { pathOf, type Target, wholeOf } from "./targets.js";

type Route = (scene: Scene, target: Target) => Routed;

export const directly: Route = (scene, target) => {
  const { on, name } = randomRead(scene, target);
  return { code: `${on(scene.place)};`, kinds: [name] };
};

const inHelper: Route = (scene, target) => {
  const { random, place, layout } = scene;
  const { kind, generics, parameter, layout: T, inside } = randomSignature(scene, [target]);
  const { on } = randomRead(inside, target);
  const wanted = target.keys.length ? `m.Partial<${T}, ${pathOf(target)}>` : `m.Init<${T}>`;
  const code = random.pick([
    `function use${generics}(q: ${parameter}) { ${on("q")}; } use(${place});`,
    `function use${generics}(q: ${parameter}) { ${on("q")}; } use(${place});`,
    `function use${generics}(q: ${parameter}) { const r: ${wanted} = q; ${on("r")}; } use(${place});`,
    `function pass${generics}(q: ${parameter}) { return q; } ${on(`pass(${place})`)};`,
    `const use = ${generics}(q: ${parameter}) => { ${on("q")}; }; [${place}].forEach(use);`,
    `const use: (q: m.Uninit<typeof ${layout}>) => void = ${generics}(q: ${parameter}) => { ${on("q")}; }; use(${place});`,
  ]);
  return { code, kinds: [kind] };
};

/** One helper both writes and reads, so the state in between is still generic. */
const afterGenericWrite: Route = (scene, target) => {
  const { random, place } = scene;
  const { kind, generics, parameter, inside } = randomSignature(scene, [likelyTarget(scene)]);
  const writes = randomWrites(inside);
  const { on } = randomRead(inside, random.pick([target, ...targetsOf(writes)]));
  const body = random.chance(50) ? `${on(chained("q", writes))};` : `${stated("q", writes)} ${on("q")};`;
  return { code: `function use${generics}(q: ${parameter}) { ${body} } use(${place});`, kinds: [kind] };
};

/** The same call on two type parameters gives two deferred types, of which one must not pass for the other. */
const mixingUp: Route = (scene, target) => {
  const { random, place, layout, model } = scene;
  const writes = randomWrites(scene);
  const [uninit, partial] = [`m.Uninit<typeof ${layout}>`, `m.Partial<typeof ${layout}`];
  const [generics, stronger, weaker] = random.pick([
    [`S extends ${uninit}, R extends S`, "R", "S"],
    [`S extends ${uninit}, R extends ${uninit}`, "R", "S"],
    ["I extends string | number, J extends I", `${partial}, I>`, `${partial}, J>`],
  ]);
  const [a, b] = [chained("a", writes), chained("b", writes)];
  const body = random.pick([`let r = ${a}; r = ${b}; return r;`, `return no() ? ${a} : ${b};`]);
  const { on } = randomRead(scene, random.pick([target, ...targetsOf(writes)]));
  const call = `mix(m.init(${layout}, ${model.value()}), ${place})`;
  const code = `function mix<${generics}>(a: ${stronger}, b: ${weaker}) { ${body} } ${on(call)};`;
  return { code, kinds: ["generic place"] };
};

/** The helper builds a layout around a type parameter and writes it. The read is inside the helper or after it. */
const aroundGenericPart: Route = ({ random, layout, model, inHeap }) => {
  const built = builtAround(random, model);
  const scene: Scene = { random, place: "q", layout: "M", model: built, written: [], inHeap: false, isGeneric: true };
  const writes = randomWrites(scene);
  const target = random.pick([wholeOf(built), anyTarget(scene), ...targetsOf(writes)]);
  const { on } = randomRead(scene, target);
  const start = `m.${!inHeap && random.chance(25) ? "zeroed" : "uninit"}(${built.source})`;
  const made = random.chance(50)
    ? `const q = ${chained(start, writes)};`
    : `const q = ${start}; ${stated("q", writes)}`;
  const bound = random.pick(["m.Layout", "m.Layout", `typeof ${layout}`, `typeof ${layout} | typeof m.unit`]);
  const helper = `function make<T extends ${bound}>(layout: T, value: m.Input<T>) { ${made}`;
  const call = `make(${layout}, ${model.value()})`;
  const code = random.chance(60) ? `${helper} ${on("q")}; } ${call};` : `${helper} return q; } ${on(call)};`;
  return { code, kinds: ["generic part"] };
};

const inClass: Route = (scene, target) => {
  const { random, place } = scene;
  const { kind, generics, parameter, inside } = randomSignature(scene, [target]);
  const { on } = randomRead(inside, target);
  const holder = `class Holder${generics} { constructor(readonly q: ${parameter}) {}`;
  const code = random.pick([
    `${holder} use() { ${on("this.q")}; } } new Holder(${place}).use();`,
    `${holder} get place() { return this.q; } } ${on(`new Holder(${place}).place`)};`,
    `class User { static use${generics}(q: ${parameter}) { ${on("q")}; } } User.use(${place});`,
  ]);
  return { code, kinds: ["class", kind] };
};

/** The compiler relates two instances of a user's generic type by its type arguments, and not by the places inside. */
const inGenericHolder: Route = (scene, target) => {
  const { random, place, layout } = scene;
  const [L, wanted] = [`typeof ${layout}`, indexOf([target])];
  const known = indexOf(scene.written.filter(({ keys }) => keys.length && random.chance(70)));
  const [generics, field, from, to] = random.pick([
    ["I extends string | number", `m.Partial<${L}, I>`, known, `${known} | ${wanted}`],
    ["I extends string | number", `m.Partial<${L}, I>`, known, wanted],
    ["S extends m.Uninit<m.Layout>", "S", `m.Partial<${L}, ${known}>`, `m.Partial<${L}, ${wanted}>`],
    ["T extends m.Layout", `m.Partial<T, ${known}>`, L, random.pick(["m.Layout", `${L} | m.MaybeUninit<${L}>`])],
  ]);
  const holder = random.pick([
    `class Holder<${generics}> { declare readonly q: ${field}; }`,
    `interface Holder<${generics}> { readonly q: ${field} }`,
    `type Holder<${generics}> = { readonly q: ${field} };`,
  ]);
  const { on } = randomRead({ ...scene, isGeneric: generics.startsWith("T") }, target);
  const code = `${holder} const a: Holder<${from}> = { q: ${place} }; const pass = (b: Holder<${to}>) => b.q; ${on("pass(a)")};`;
  return { code, kinds: ["generic holder"] };
};

const withGenericKey: Route = (scene, wanted) => {
  const { random, place, layout } = scene;
  const target = wanted.keys.length ? wanted : anyTarget(scene);
  const [key, twin] = [pathOf(target), pathOf(twinOf(scene, target))];
  const L = `typeof ${layout}`;
  const bound = random.pick([`${key} | ${twin}`, `${key} | ${twin}`, key, key, "string | number"]);
  const state = random.pick([
    `m.Partial<${L}, K>`,
    `m.Partial<${L}, K>`,
    `m.Partial<${L}, ${key} | ${twin}>`,
    `m.Init<${L}>`,
    `m.Partial<${L}, ${twin}>`,
    `m.Uninit<${L}>`,
  ]);
  const body = random.pick(["q.read(k)", "q.read(k)", "q.at(k).read()", "q.read(`${k}`)", `q.read(${twin})`]);
  const argument = random.pick([key, key, either(random, key, twin)]);
  const code = `function get<K extends ${bound}>(q: ${state}, k: K) { ${body}; } get(${place}, ${argument});`;
  return { code, kinds: ["generic key"] };
};

const withWideKey: Route = (scene, wanted) => {
  const { random, place } = scene;
  const target = wanted.keys.length ? wanted : anyTarget(scene);
  const pattern = target.keys.map((key) => (typeof key === "number" ? `\${Number(${key})}` : key)).join(".");
  const key = random.pick([
    either(random, pathOf(target), pathOf(twinOf(scene, target))),
    either(random, pathOf(target), pathOf(anyTarget(scene))),
    `\`${pattern}\``,
    `String(${pathOf(target)})`,
  ]);
  return { code: random.pick([`${place}.read(${key});`, `${place}.at(${key}).read();`]), kinds: ["wide key"] };
};

/** The place meets one that is written, or has another layout, and the compiler must keep the weaker. */
const amongOthers: Route = (scene, target) => {
  const { random, place, layout, model } = scene;
  const { on } = randomRead(scene, target);
  const full = `m.init(${layout}, ${model.value()})`;
  const other = random.pick([full, full, `m.zeroed(${layout})`, "m.init(m.struct({ x: m.u8 }), { x: 1 })"]);
  const state = `m.Partial<typeof ${layout}, ${indexOf([target])}>`;
  const code = random.pick([
    `${on(either(random, place, other))};`,
    `const both = [${other}, ${place}]; ${on("both[1]")};`,
    `const last = <S>(...all: S[]) => all[all.length - 1]; ${on(`last(${other}, ${place})`)};`,
    `function choose() { if (no()) return ${other}; return ${place}; } ${on("choose()")};`,
    `let q; if (no()) q = ${other}; else q = ${place}; ${on("q")};`,
    `const named: Record<string, ${state}> = { q: ${place} }; ${on("named.q")};`,
    `const q = new Map([[1, ${place}]]).get(1) ?? ${other}; ${on("q")};`,
  ]);
  return { code, kinds: ["container"] };
};

export const READ_ROUTES = [
  inHelper,
  inHelper,
  inHelper,
  inHelper,
  inClass,
  inGenericHolder,
  aroundGenericPart,
  aroundGenericPart,
  withGenericKey,
  withWideKey,
  amongOthers,
  statedRead,
  statedRead,
];

/** A write in a probe would hide unwritten slots from the probes after it, so it comes only at the end. */
export const LAST_ROUTES = [
  ...READ_ROUTES,
  directly,
  directly,
  directly,
  afterGenericWrite,
  afterGenericWrite,
  afterGenericWrite,
  mixingUp,
];
