// A random program: steps that write a place through abstractions, each followed by probes that read it.
import type { Random } from "../../support/random.js";
import { intoC } from "./call-routes.js";
import { argumentsAt } from "./operations.js";
import { directly, LAST_ROUTES, READ_ROUTES } from "./read-routes.js";
import { anyTarget, either, indexOf, likelyTarget, type Routed, type Scene, twinOf } from "./scene.js";
import { randomSubject } from "./subjects.js";
import { pathOf, wholeOf } from "./targets.js";
import { WRITE_ROUTES } from "./write-routes.js";

/** One line of a program. Later lines build on a step, and none on a probe. */
export interface Line extends Routed {
  isProbe: boolean;
}

/** Takes a part away, after which only `next` may be used. */
function taking(scene: Scene, next: string): string {
  const { random, place, layout } = scene;
  const target = likelyTarget(scene);
  if (!target.keys.length) return `const ${next} = ${place}.drop();`;
  const [key, twin] = [pathOf(target), pathOf(twinOf(scene, target))];
  const state = `m.Partial<typeof ${layout}, I | ${key}>`;
  const helper = (generics: string, parameters: string, body: string, args: string) =>
    `const ${next} = (<${generics}>(${parameters}) => ${body})(${args});`;
  return random.pick([
    `const ${next} = ${place}.take(${key})[1];`,
    `const ${next} = ${place}.take(${either(random, key, twin)})[1];`,
    helper("I extends string | number", `q: ${state}`, `q.take(${key})[1]`, place),
    helper(`S extends m.Partial<typeof ${layout}, ${key}>`, "q: S", `q.take(${key})[1]`, place),
    helper(`K extends ${key} | ${twin}`, `q: m.Partial<typeof ${layout}, K>, k: K`, "q.take(k)[1]", `${place}, ${key}`),
    `const ${next} = (<I extends string | number>(q: ${state}): m.Partial<typeof ${layout}, I> => q.take(${key})[1])(${place});`,
    `const ${next}: m.Partial<typeof ${layout}, ${indexOf(scene.written)}> = ${place}.take(${key})[1];`,
  ]);
}

/** A pointer must lie in the arena of its target, so every place is made there. An arena has no `zeroed`. */
const inArena = (line: Line): Line => ({
  ...line,
  code: line.code.replace(/\bm\.(uninit|zeroed)\(/g, "heap.uninit(").replace(/\bm\.init\(/g, "heap.init("),
});

export function randomProgram(random: Random, withCalls: boolean): Line[] {
  const inHeap = random.chance(20);
  const inLibrary = inHeap && withCalls && random.chance(70);
  const { model, mixed } = randomSubject(random, inHeap);
  const lines: Line[] = [];
  const step = (code: string, ...kinds: string[]) => lines.push({ code, kinds, isProbe: false });
  const probe = ({ code, kinds }: Routed, ...more: string[]) =>
    lines.push({ code, kinds: [...kinds, ...more], isProbe: true });
  const layoutKinds = [
    ...(mixed ? ["union of layouts"] : []),
    ...new Set(model.source.match(/(?<=m\.)\w+(?=\()/g)?.map((name) => `${name}(…)`)),
  ];

  step(`${inHeap ? `const heap = ${inLibrary ? "lib" : "m"}.arena(); ` : ""}const L = ${model.source};`);
  step(`const p = m.${random.chance(20) ? "zeroed" : "uninit"}(L);`);
  let scene: Scene = { random, place: "p", layout: "L", model, written: [], inHeap, inLibrary };
  /** Reads through handles of parts, which later writes to the whole must leave valid. */
  let aliases: string[] = [];

  for (let steps = random.pick([1, 1, 1, 2, 2, 3]); steps > 0; steps--) {
    const next = `p${lines.length}`;
    const part = anyTarget(scene);
    if (random.chance(15) && !part.through.includes("union") && part.model.kind !== "union") {
      step(`const ${next}_part = ${scene.place}.at(${argumentsAt(part)}).write(${part.model.value()});`);
      aliases.push(`${next}_part.read();`);
    }
    if (scene.written.length && random.chance(30)) {
      step(taking(scene, next));
      scene = { ...scene, place: next };
      aliases = [];
      for (const target of [likelyTarget(scene), anyTarget(scene)]) probe(directly(scene, target), "after take");
    } else {
      const { code, kinds, targets } = random.pick(WRITE_ROUTES)(scene, next);
      step(code, ...kinds);
      scene = { ...scene, place: next, written: [...scene.written, ...targets] };
      for (const target of [random.pick(targets), wholeOf(model)])
        probe(directly(scene, target), ...kinds, ...layoutKinds);
    }
    for (const code of aliases) probe({ code, kinds: ["alias"] });
    const target = random.chance(30) ? wholeOf(model) : likelyTarget(scene);
    probe(random.pick(READ_ROUTES)(scene, target));
  }
  const argument = random.chance(30) ? wholeOf(model) : likelyTarget(scene);
  // A place of an arena that is not the library's may hold pointers that C cannot follow.
  if (withCalls && !model.owns && inHeap === inLibrary) probe(intoC(scene, argument));
  const last = random.chance(30) ? wholeOf(model) : likelyTarget(scene);
  probe(random.pick(LAST_ROUTES)({ ...scene, isLast: true }, last));
  return inHeap ? lines.map(inArena) : lines;
}
