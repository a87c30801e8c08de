// A large library has hundreds of parameters that are alike. tsc checks each call anew, and a constant only once.
import { code, type Code, sourceOf } from "./code.js";
import { asIdentifier, type Names } from "./names.js";
import type { Passed } from "./signatures.js";

const LEAST_USES = 4;

/** `option(x86_64.pointer(git_buf))` gives `option_pointer_git_buf`. */
const nameFor = (source: string): string =>
  asIdentifier(source.replace(/\w+\.|: true/g, "").replace(/\W+/g, "_")).replace(/_$/, "");

/** Gives a constant to each parameter or result that is often repeated. */
export class Repeats {
  readonly declarations: Code[] = [];
  readonly #constants = new Map<string, string>();

  constructor(all: readonly Passed[], names: Names) {
    const uses = new Map<string, number>();
    for (const passed of all) {
      const source = sourceOf(passed.value);
      uses.set(source, (uses.get(source) ?? 0) + 1);
      // A callback's name would be as long as its signature.
      if (uses.get(source) !== LEAST_USES || !source.includes("(") || source.includes("func(")) continue;
      const name = names.claim(nameFor(source));
      this.#constants.set(source, name);
      this.declarations.push(code`const ${name} = ${passed.value};`);
    }
  }

  shortened<P extends Passed>(passed: P): P {
    const name = this.#constants.get(sourceOf(passed.value));
    return name ? { ...passed, value: code`${name}` } : passed;
  }
}
