// Turns source into functions, where the host and the program allow it.
import { expected, MemoryError } from "../memory/errors.js";
import { knownOptions } from "../memory/options.js";
import { NO_ROUTINE, Plan } from "./plan.js";

const MAX_REMEMBERED = 512;

/** Whether code may be generated, and routines and loops used. Accessors that a layout already has stay in use. */
export let generating = true;
let forbidden = false;
let serial = 0;

/** By source, so that a layout made anew for each message is compiled once. */
const factories = /* @__PURE__ */ new Map<string, (constants: unknown[]) => unknown>();

/**
 * The function whose source `template` gives, or `null` if there can be none. Routines that differ
 * in `variant` are compiled apart, so that the engine specializes each.
 */
export function compile<Routine>(template: (plan: Plan) => string, variant = ""): Routine | null {
  let plan, routine;
  try {
    routine = template((plan = new Plan()));
  } catch (error) {
    if (error === NO_ROUTINE) return null;
    throw error;
  }
  const source = `const [${plan.constants.map((_, index) => `c${index}`).join()}] = constants; return ${routine}`;
  let factory = factories.get(source + variant);
  if (!factory) {
    try {
      // The serial number stops the engine from sharing type feedback between variants.
      // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generating code is this file's job
      factory = new Function("constants", `"use strict"; // ${serial++}\n${source}`) as () => unknown;
    } catch {
      // Each further attempt would send another Content Security Policy report.
      forbidden = true;
      generating = false;
      return null;
    }
    if (factories.size === MAX_REMEMBERED) factories.clear();
    factories.set(source + variant, factory);
  }
  return factory(plan.constants) as Routine;
}

/** Settings for the whole program. */
export interface Configuration {
  /** `false` stops any attempt to generate code, which a Content Security Policy would report. */
  readonly codegen?: boolean;
}

/** Changes settings for the whole program. No setting turns a check off. */
export function configure(settings: Configuration): void {
  const { codegen = generating } = knownOptions(settings ?? null, ["codegen"], "invalid-value");
  if (typeof codegen !== "boolean")
    throw new MemoryError("invalid-value", expected("true or false", codegen), "codegen");
  generating = codegen && !forbidden;
}
