// Gathers the parts of a layout into the statements of one routine.
import type { Code, HasFastPart, NumberType } from "../codec/code.js";
import type { Codec } from "../codec/codec.js";
import { lowMask } from "../memory/bits.js";

/** Past these an engine stops optimizing a routine. */
const MAX_STEPS = 1200;
export const MAX_ROUTINE_BYTES = 2048;
/** Where a write would take more stores than this to zero, one call does it. */
const MAX_ZEROING_STORES = 32;

/** Thrown where a layout has no routine: it is too large, or a kind in it has no part. */
export const NO_ROUTINE = /* @__PURE__ */ new Error();

/** One read or write of a value. Either step declines with `break attempt`. */
export interface Statements {
  readonly first: string;
  readonly second: string;
  /** What a read gives. */
  readonly result: string;
  /** For each 32 bytes: where they start, a bit for each of them, and the name of the bits of those that are data. */
  readonly masks: readonly (readonly [offset: number, span: number, data: string])[];
}

export const widthOf = (type: NumberType): number => Number(/\d+/.exec(type)![0]) / 8;

function include(mask: number[], offset: number, size: number): void {
  for (let byte = offset; byte < offset + size; byte++) mask[byte >> 5]! |= 1 << byte;
}

export class RoutineBuilder implements Code {
  readonly constants: unknown[] = [];
  /** Set by a loop that has typed arrays: the element that holds a little-endian number, if there is one. */
  elementOf: ((type: NumberType, offset: number) => string | undefined) | undefined;
  #size = 0;
  #steps = 0;
  #first: string[] = [];
  #second: string[] = [];
  /** The bytes that the innermost `when` covers. */
  #covered: number[] = [];
  #conditional = false;
  /** The bytes that every write stores directly. */
  #stored: number[] = [];
  /** By the offset of each word that holds narrow numbers, the expression that joins them, to be stored at once. */
  #joined: string[] = [];
  #maskName = "";

  /** The write of `value`. */
  writing(codec: Codec): Statements {
    return this.#gather(codec, () => {
      this.write(codec, "value", 0);
      this.#second.unshift(...this.#groundwork());
      return "";
    });
  }

  reading(codec: Codec): Statements {
    return this.#gather(codec, () => this.read(codec, 0));
  }

  #gather({ size }: Codec, emit: () => string): Statements {
    if (size > MAX_ROUTINE_BYTES) throw NO_ROUTINE;
    this.#size = size;
    [this.#first, this.#second, this.#covered, this.#stored, this.#joined] = [[], [], [], [], []];
    const name = (this.#maskName = this.#name());
    const result = emit();
    const masks = Array.from({ length: Math.ceil(size / 32) }, (_, word) => {
      this.#first.unshift(`var ${name}_${word} = ${this.#covered[word] ?? 0};`);
      return [word * 32, lowMask(Math.min(32, size - word * 32)), `${name}_${word}`] as const;
    });
    return { first: this.#first.join("\n"), second: this.#second.join("\n"), result, masks };
  }

  /** Stores the joined words, and zeroes what not every write stores. This runs before the other stores, so it may reach over a field. */
  #groundwork(): string[] {
    const size = this.#size;
    const zeros: string[] = [];
    const words: string[] = [];
    for (let offset = 0, width; offset < size; offset += width) {
      width = size - offset < 4 ? 1 : 4;
      const joined = this.#joined[offset];
      if (joined) words.push(this.#storeOf("Int32", offset, joined, true));
      else if ((~this.#stored[offset >> 5]! >>> offset) & lowMask(width))
        zeros.push(this.#storeOf(width === 4 ? "Int32" : "Int8", offset, "0", true));
    }
    return [...(zeros.length > MAX_ZEROING_STORES ? [`bytes.fill(0, at, at + ${size});`] : zeros), ...words];
  }

  #storeOf(type: NumberType, offset: number, value: string, littleEndian: boolean): string {
    // A store is the same with a sign and without, and each further typed array costs a loop some checks.
    const element = littleEndian && this.elementOf?.(type.replace("Uint", "Int") as NumberType, offset);
    return element ? `${element} = ${value};` : `view.set${type}(at + ${offset}, ${value}, ${littleEndian});`;
  }

  #name(): string {
    if (++this.#steps > MAX_STEPS) throw NO_ROUTINE;
    return `v${this.#steps}`;
  }

  #define(step: string[], expression: string): string {
    const name = this.#name();
    // Not `const`: a name from inside `when` is needed again in the other step.
    step.push(`var ${name} = ${expression};`);
    return name;
  }

  constant(value: unknown): string {
    if (!this.constants.includes(value)) this.constants.push(value);
    return `c${this.constants.indexOf(value)}`;
  }

  now(expression: string): string {
    return this.#define(this.#first, expression);
  }

  later(expression: string): string {
    return this.#define(this.#second, expression);
  }

  require(condition: string): void {
    this.#first.push(`if (!(${condition})) break attempt;`);
  }

  requireLater(condition: string): void {
    this.#second.push(`if (!(${condition})) break attempt;`);
  }

  when<Result>(condition: string, emit: () => Result): Result {
    const steps = [this.#first, this.#second];
    const outer = [this.#covered, this.#conditional] as const;
    [this.#covered, this.#conditional] = [[], true];
    for (const step of steps) step.push(`if (${condition}) {`);
    const result = emit();
    this.#covered.forEach((bits, word) => this.#first.push(`${this.#maskName}_${word} |= ${bits};`));
    for (const step of steps) step.push("}");
    [this.#covered, this.#conditional] = outer;
    return result;
  }

  cover(offset: number, size: number): void {
    include(this.#covered, offset, size);
  }

  load(type: NumberType, offset: number, littleEndian: boolean): string {
    this.cover(offset, widthOf(type));
    return this.now(
      (littleEndian && this.elementOf?.(type, offset)) || `view.get${type}(at + ${offset}, ${littleEndian})`,
    );
  }

  store(type: NumberType, offset: number, value: string, littleEndian: boolean): void {
    const [width, word] = [widthOf(type), offset & ~3];
    this.cover(offset, width);
    if (width < 4 && littleEndian && !this.#conditional && offset + width <= word + 4 && word + 4 <= this.#size) {
      this.#joined[word] = `${this.#joined[word] ?? 0} | ((${value}) & ${256 ** width - 1}) << ${(offset - word) * 8}`;
      return;
    }
    if (!this.#conditional) include(this.#stored, offset, width);
    this.#second.push(this.#storeOf(type, offset, value, littleEndian));
  }

  write({ fast }: HasFastPart, value: string, offset: number): void {
    // Counted, since layouts of no size could otherwise nest without end.
    this.#name();
    if (!fast?.write) throw NO_ROUTINE;
    fast.write(this, value, offset);
  }

  read({ fast }: HasFastPart, offset: number): string {
    this.#name();
    if (!fast?.read) throw NO_ROUTINE;
    return fast.read(this, offset);
  }
}
