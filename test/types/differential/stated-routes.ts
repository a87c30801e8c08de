// Calls whose type arguments are stated. They are often untrue of the arguments, and the compiler must then refuse.
import { record } from "../../support/random-layouts.js";
import { anyTarget, indexOf, likelyTarget, type Routed, type Scene, twinOf } from "./scene.js";
import { partsOf, pathOf, type Target, wholeOf } from "./targets.js";

const KINDS = ["stated type arguments"];

/** The truth, or now and then one of the lies. */
const mostly = ({ random }: Scene, truth: string, ...lies: string[]) => (random.chance(80) ? truth : random.pick(lies));

/** The arguments for `S` and `T`. */
function stateAndLayout(scene: Scene, target: Target): string {
  const L = `typeof ${scene.layout}`;
  const states = [`m.Init<${L}>`, `m.Uninit<${L}>`, `m.Partial<${L}, ${indexOf([target])}>`];
  const layouts = ["m.Layout", `${L} | typeof m.unit`, `${L} | m.MaybeUninit<${L}>`];
  return `${mostly(scene, `typeof ${scene.place}`, ...states)}, ${mostly(scene, L, ...layouts)}`;
}

/** What `K` may be stated as in place of the target's path: another path, and ones that name nothing. */
function otherKeys(scene: Scene, target: Target): string[] {
  const nowhere = pathOf({ keys: [...target.keys.slice(0, -1), "nowhere"] });
  const others = [twinOf(scene, target), likelyTarget(scene)].filter(({ keys }) => keys.length).map(pathOf);
  return [nowhere, "never", "string", ...others.flatMap((other) => [other, `${other} | ${nowhere}`])];
}

export function statedWrite(scene: Scene, next: string): Routed & { targets: Target[] } {
  const { random, place, layout, model } = scene;
  const call = (name: string, types: string, args: string) =>
    random.chance(60)
      ? `const ${next} = ${place}.${name}<${types}>(${args});`
      : `const ${next} = ${place}; m.${name}<${types}>(${next}, ${args});`;
  const parts = partsOf(wholeOf(model));
  const start = stateAndLayout(scene, likelyTarget(scene));

  if (model.kind === "struct" && parts.length && random.chance(50)) {
    const given = random.chance(70) ? parts : parts.slice(1);
    const names = `{ ${parts.map(({ keys }) => `${JSON.stringify(keys[0])}: {}`).join("; ")} }`;
    const fields = record(given.map(({ keys, model }) => [keys[0], model.value()]));
    const F = random.pick([names, `m.Value<typeof ${layout}>`]);
    return { code: call("assign", `${start}, ${F}`, fields), kinds: KINDS, targets: parts };
  }
  if (model.kind === "array" && parts.length && random.chance(50)) {
    const end = mostly(scene, `${parts.length}`, `${parts.length - 1}`);
    const code = call("fill", `${start}, 0, ${parts.length}`, `0, ${end}, () => (${parts[0].model.value()})`);
    return { code, kinds: KINDS, targets: parts };
  }
  const target = anyTarget(scene);
  const key = mostly(scene, pathOf(target), ...otherKeys(scene, target));
  const code = target.keys.length
    ? call("write", `${start}, ${key}, unknown`, `${pathOf(target)}, ${target.model.value()}`)
    : call("write", `typeof ${layout}, unknown`, model.value());
  return { code, kinds: KINDS, targets: [target, twinOf(scene, target)] };
}

export function statedRead(scene: Scene, wanted: Target): Routed {
  const { random, place, model } = scene;
  const target = random.chance(50) ? wanted : anyTarget(scene);
  const start = stateAndLayout(scene, target);
  const path = pathOf(target);
  const key = random.chance(50) ? path : random.pick(otherKeys(scene, target));
  const calls = target.keys.length
    ? [`read<${start}, ${key}>(${path})`, `at<${start}, ${key}>(${path}).read()`]
    : [`read<${start}, ${random.pick(["[]", "never"])}>()`, ...(model.owns ? [] : [`assumeInit<${start}>()`])];
  return { code: `${place}.${random.pick(calls)};`, kinds: KINDS };
}
