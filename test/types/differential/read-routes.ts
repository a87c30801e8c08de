// The abstractions that stand between a place and a read of it. Each gives statements that do the read.
import { chained, randomRead, randomWrites, type Read, stated } from "./operations.js";
import { anyTarget, either, indexOf, likelyTarget, type Routed, type Scene, twinOf } from "./scene.js";
import { randomSignature, type Signature } from "./signatures.js";
import { builtAround } from "./subjects.js";
import { pathOf, wholeOf } from "./targets.js";

type Route = (scene: Scene, read: Read) => Routed;

export const directly: Route = ({ place }, { on, name }) => ({ code: `${on(place)};`, kinds: [name] });

/** Where the layout is unknown, so is it that a path leads to a bit-field, whose write needs a proof. */
function signatureFor(scene: Scene, read: Read): Signature {
  const signature = randomSignature(scene, [read.target]);
  const hidesBits = read.name === "bit-field write" && !signature.layout.startsWith("typeof");
  return hidesBits ? signatureFor(scene, read) : signature;
}

const inHelper: Route = (scene, read) => {
  const { target, on } = read;
  const { random, place, layout } = scene;
  const { kind, generics, parameter, layout: T } = signatureFor(scene, read);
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
const afterGenericWrite: Route = (scene) => {
  const { random, place } = scene;
  const writes = randomWrites(scene);
  const target = random.pick([wholeOf(scene.model), likelyTarget(scene), ...writes.flatMap(({ targets }) => targets)]);
  const read = randomRead(scene, target);
  const { kind, generics, parameter } = signatureFor(scene, { ...read, target: likelyTarget(scene) });
  const body = random.chance(50) ? `${read.on(chained("q", writes))};` : `${stated("q", writes)} ${read.on("q")};`;
  return { code: `function use${generics}(q: ${parameter}) { ${body} } use(${place});`, kinds: [kind] };
};

/** The helper builds a layout around a type parameter and writes it. The read is inside the helper or after it. */
const aroundGenericPart: Route = ({ random, layout, model, inHeap }) => {
  const built = builtAround(random, model);
  const scene: Scene = { random, place: "q", layout: "M", model: built, written: [], inHeap: false };
  const writes = randomWrites(scene);
  const target = random.pick([wholeOf(built), anyTarget(scene), ...writes.flatMap(({ targets }) => targets)]);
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

const inClass: Route = (scene, read) => {
  const { on } = read;
  const { random, place } = scene;
  const { kind, generics, parameter } = signatureFor(scene, read);
  const holder = `class Holder${generics} { constructor(readonly q: ${parameter}) {}`;
  const code = random.pick([
    `${holder} use() { ${on("this.q")}; } } new Holder(${place}).use();`,
    `${holder} get place() { return this.q; } } ${on(`new Holder(${place}).place`)};`,
    `class User { static use${generics}(q: ${parameter}) { ${on("q")}; } } User.use(${place});`,
  ]);
  return { code, kinds: ["class", kind] };
};

/** The compiler relates two instances of a user's generic type by its type arguments, and not by the places inside. */
const inGenericHolder: Route = (scene, { target, on }) => {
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
  const code = `${holder} const a: Holder<${from}> = { q: ${place} }; const pass = (b: Holder<${to}>) => b.q; ${on("pass(a)")};`;
  return { code, kinds: ["generic holder"] };
};

const withGenericKey: Route = (scene, read) => {
  const { random, place, layout } = scene;
  const target = read.target.keys.length ? read.target : anyTarget(scene);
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

const withWideKey: Route = (scene, read) => {
  const { random, place } = scene;
  const target = read.target.keys.length ? read.target : anyTarget(scene);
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
const amongOthers: Route = (scene, { on, target }) => {
  const { random, place, layout, model } = scene;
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
];
