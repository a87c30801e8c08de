// Turns source into functions, where the host and the program allow it.
import { expected, MemoryError } from "../memory/errors.js";
import { knownOptions } from "../memory/options.js";
import { NO_ROUTINE, RoutineBuilder } from "./routine-builder.js";

/** Whether code may be generated, and routines and loops used. Accessors that a layout already has stay in use. */
export let generating = true;
let forbidden = false;

/** The last error that cost a routine. The plain path hides that from a user, so the tests look here. */
export let lastFailure: unknown;

/** The function whose source `template` gives, or `null` if there can be none. */
export function compile<Routine>(template: (builder: RoutineBuilder) => string): Routine | null {
  if (!generating) return null;
  try {
    const builder = new RoutineBuilder();
    const routine = template(builder);
    const names = builder.constants.map((_, index) => `c${index}`).join();
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generating code is this file's job
    const factory = new Function("constants", `"use strict"; const [${names}] = constants; return ${routine}`);
    return (factory as (constants: unknown[]) => Routine)(builder.constants);
  } catch (error) {
    // By name, since the host's refusal may come from another realm. Any other error, such as a full stack, costs only this routine.
    if ((error as Error | undefined)?.name === "EvalError") {
      // Each further attempt would send another Content Security Policy report.
      forbidden = true;
      generating = false;
    } else if (error !== NO_ROUTINE) {
      lastFailure = error;
    }
    return null;
  }
}

/** Settings for the whole program. */
export interface Configuration {
  /** `false` stops any attempt to generate code, which a Content Security Policy would report. */
  readonly codegen?: boolean;
}

/**
 * Changes settings for the whole program. No setting turns a check off.
 *
 * @throws A `MemoryError`: `invalid-value` for an unknown setting, or a value that does not suit it.
 * @example
 * configure({ codegen: false });
 * init(u8, 7).read(); // => 7
 */
export function configure(settings: Configuration): void {
  const { codegen = generating } = knownOptions(settings ?? null, ["codegen"], "invalid-value");
  if (typeof codegen !== "boolean")
    throw new MemoryError("invalid-value", expected("true or false", codegen), "codegen");
  generating = codegen && !forbidden;
}
