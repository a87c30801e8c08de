// Generates loops for a record of scalars. The code only lines up calls to the layouts' own rules,
// which the engine then inlines, so no rule is written twice.
import { type Codec, strideOf } from "./codec.js";
import type { Kernel } from "./kernels.js";

/** Past this many steps an engine stops optimizing the loop. */
const MAX_STEPS = 256;

let generated = 0;

class Plan {
  readonly rules: unknown[] = [];
  /** Statements that load and check every field before any byte is stored. */
  readonly checks: string[] = [];
  readonly stores: string[] = [];
  readonly loads: string[] = [];
  #locals = 0;
  #stored = 0;

  #rule(rule: unknown): string {
    return `r${this.rules.push(rule) - 1}`;
  }

  zeroUpTo(end: number): boolean {
    while (end > this.#stored && this.stores.length < MAX_STEPS) {
      // One wide store may reach back over a field, since these all run before any field's.
      const width = end >= 8 && end - this.#stored > 4 ? 8 : end >= 4 ? 4 : 1;
      end -= width;
      this.stores.unshift(`view.set${width === 8 ? "Float64" : `Int${width * 8}`}(at + ${end}, 0, true);`);
    }
    return end <= this.#stored;
  }

  /** Plans one layout whose value is in `source`. Gives the expression that decodes it, if it can. */
  add(codec: Codec, offset: number, source: string): string | undefined {
    const { scalar, group, parts } = codec;
    if (this.#locals > MAX_STEPS) return undefined;
    const local = `v${this.#locals++}`;
    const rules = scalar ?? group;
    if (!rules) return undefined;
    this.checks.push(`const ${local} = ${source}; if (!${this.#rule(rules.accepts)}(${local})) break;`);
    if (scalar) {
      if (!this.zeroUpTo(offset)) return undefined;
      this.stores.push(`${this.#rule(scalar.set)}(view, at + ${offset}, ${local}, true);`);
      this.#stored = offset + codec.size;
      this.loads.push(`const ${local} = ${this.#rule(scalar.get)}(view, at + ${offset}, true);`);
      if (!codec.total) this.loads.push(`if (${local} === undefined) break;`);
      return local;
    }
    const members: string[] = [];
    for (const part of parts!(undefined, 0, 0)) {
      // Names such as `__proto__` mean something in an object literal, and need an own-property test.
      if (part.key! in {}) return undefined;
      // A JSON string is the only form in which a user's name enters the code.
      const key = JSON.stringify(part.key);
      const member = this.add(part.codec, offset + part.offset, `${local}[${key}]`);
      if (!member) return undefined;
      members.push(group!.list ? member : `${key}: ${member}`);
    }
    return group!.list ? `[${members.join()}]` : `{${members.join()}}`;
  }
}

/** Gives `undefined` for a layout that is too large or not made of scalars. Throws where generation is forbidden. */
export function generateKernel(element: Codec): Kernel | undefined {
  const stride = strideOf(element);
  const plan = new Plan();
  const decoded = plan.add(element, 0, "value");
  if (!decoded || !plan.zeroUpTo(stride)) return undefined;
  const checks = plan.checks.join("\n");
  const stores = plan.stores.join("\n");
  // The serial number stops the engine from sharing type feedback between equal sources.
  const source = `"use strict"; // ${generated++}
    const [${plan.rules.map((_, index) => `r${index}`).join()}] = rules;
    return {
      fill(store, origin, produce, run, end) {
        const { view, bytes } = store;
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
          values[index] = ${decoded};
        }
        return index;
      },
    };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generating code is this file's job
  return (new Function("rules", source) as (rules: unknown[]) => Kernel)(plan.rules);
}
