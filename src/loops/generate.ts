import { type Codec, strideOf } from "../codec/codec.js";
import type { Kernel } from "./kernels.js";
import { type Assignment, Plan } from "./plan.js";
import { typedArrayRules } from "../codec/typed-arrays.js";

let generated = 0;

const viewStore = (plan: Plan, { codec, offset, value }: Assignment): string =>
  `${plan.constant(codec.scalar!.set)}(view, at + ${offset}, ${value}, true);`;

/** Stores through typed arrays, which cost half as much as a DataView but need an aligned address. */
function alignedStores(plan: Plan, stride: number): { align: number; setUp: string; stores: string } {
  const arrays = new Map<string, string>();
  let align = 1;
  const stores = plan.assignments.map((assignment) => {
    const { codec, offset, value } = assignment;
    const { name, size } = codec;
    const typed = offset % size === 0 && stride % size === 0 && typedArrayRules(codec);
    if (!typed) return viewStore(plan, assignment);
    align = Math.max(align, size);
    arrays.set(name, `const ${name} = ${plan.constant(typed.view)}(bytes.subarray(origin, origin + end * ${stride}));`);
    return `${name}[index * ${stride / size} + ${offset / size}] = ${value};`;
  });
  return { align, setUp: [...arrays.values()].join("\n"), stores: stores.join("\n") };
}

/** Gives `undefined` for a layout that has no plan. Throws where generation is forbidden. */
export function generateKernel(element: Codec): Kernel | undefined {
  const stride = strideOf(element);
  const plan = new Plan(element);
  if (!plan.decoded) return undefined;
  const checks = plan.checks.join("\n");
  const stores = plan.assignments.map((assignment) => viewStore(plan, assignment)).join("\n");
  const aligned = alignedStores(plan, stride);
  const fillLoop = (setUp: string, stores: string): string => `(store, origin, produce, run, end) => {
    const { view, bytes } = store;
    ${setUp}
    for (let index = run.next; index < end; run.next = ++index) {
      const at = origin + index * ${stride};
      const value = produce(index);
      let stored = false;
      do {
        ${checks}
        if (store.pending === undefined || bytes[0] === undefined) break;
        ${stores}
        stored = true;
      } while (false);
      if (!stored) return value;
    }
  }`;
  // The serial number stops the engine from sharing type feedback between equal sources.
  const source = `"use strict"; // ${generated++}
    const [${plan.constants.map((_, index) => `c${index}`).join()}] = constants;
    const fillAligned = ${fillLoop(aligned.setUp, aligned.stores)};
    const fillAnywhere = ${fillLoop("", stores)};
    return {
      fill(store, origin, produce, run, end) {
        const loop = (store.bytes.byteOffset + origin) % ${aligned.align} === 0 ? fillAligned : fillAnywhere;
        return loop(store, origin, produce, run, end);
      },
      encode(view, origin, values, index, end) {
        for (; index < end; index++) {
          const at = origin + index * ${stride};
          const value = values[index];
          ${checks}
          ${stores}
        }
        return index;
      },
      decode(view, origin, values, index, end) {
        for (; index < end; index++) {
          const at = origin + index * ${stride};
          ${plan.loads.join("\n")}
          values[index] = ${plan.decoded};
        }
        return index;
      },
    };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generating code is this file's job
  return (new Function("constants", source) as (constants: unknown[]) => Kernel)(plan.constants);
}
