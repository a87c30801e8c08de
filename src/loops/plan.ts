// Gathers the parts of a layout into the statements of one routine.
import type { Code, HasFastPart, NumberType } from "../codec/code.js";
import type { Codec } from "../codec/codec.js";

/** Past these an engine stops optimizing a routine. */
const MAX_STEPS = 1200;
export const MAX_ROUTINE_BYTES = 2048;
/** A longer gap is zeroed by one call. */
const MAX_ZEROED_BY_STORES = 128;

/** Thrown where a layout has no routine: it is too large, or a kind in it has no part. */
export const NO_ROUTINE = /* @__PURE__ */ new Error();

/** One read or write of a value. Either step declines with `break attempt`. */
export interface Steps {
  readonly first: string;
  readonly second: string;
  /** What a read gives. */
  readonly result: string;
  /** For each 32 bytes: where they start, a bit for each of them, and the name of the bits of those that are data. */
  readonly masks: readonly (readonly [offset: number, span: number, data: string])[];
}

const widthOf = (type: NumberType): number => Number(/\d+/.exec(type)![0]) / 8;

function include(mask: number[], offset: number, size: number): void {
  for (let byte = offset; byte < offset + size; byte++) mask[byte >> 5]! |= 1 << byte;
}

export class Plan implements Code {
  readonly constants: unknown[] = [];
  /** The typed arrays that the steps expect, each under the name of its type and starting at element 0. */
  readonly arrays = new Set<NumberType>();
  readonly #codec: Codec;
  readonly #indexed: boolean;
  #steps = 0;
  #first: string[] = [];
  #second: string[] = [];
  /** The bytes that the innermost `when` covers, and those that it stores. */
  #covered: number[] = [];
  #stored: number[] = [];
  #maskName = "";

  /** With `indexed`, the value is element `index` of an aligned array, so that typed arrays, which beat a DataView, serve. */
  constructor(codec: Codec, indexed = false) {
    if (codec.size > MAX_ROUTINE_BYTES) throw NO_ROUTINE;
    this.#codec = codec;
    this.#indexed = indexed;
  }

  writing(value: string): Steps {
    return this.#gather(() => {
      this.write(this.#codec, value, 0);
      const stores = this.#second.splice(0);
      this.#zeroGaps();
      this.#second.push(...stores);
      return "";
    });
  }

  reading(): Steps {
    return this.#gather(() => this.read(this.#codec, 0));
  }

  #gather(emit: () => string): Steps {
    const { size } = this.#codec;
    [this.#first, this.#second, this.#covered, this.#stored] = [[], [], [], []];
    const name = (this.#maskName = this.#name());
    const result = emit();
    const masks = Array.from({ length: Math.ceil(size / 32) }, (_, word) => {
      this.#first.unshift(`var ${name}_${word} = ${this.#covered[word] ?? 0};`);
      return [word * 32, (-1 >>> (32 - Math.min(32, size - word * 32))) | 0, `${name}_${word}`] as const;
    });
    return { first: this.#first.join("\n"), second: this.#second.join("\n"), result, masks };
  }

  /** These stores run before all others, so a wide one may reach over a field. */
  #zeroGaps(): void {
    const { size } = this.#codec;
    const isStored = (byte: number): unknown => byte >= size || this.#stored[byte >> 5]! & (1 << byte);
    for (let start = 0, end = 0; start < size; start = Math.max(end, start + 1)) {
      if (isStored(start)) continue;
      for (end = start; !isStored(end);) end++;
      if (end - start > MAX_ZEROED_BY_STORES) {
        this.later(`bytes.fill(0, at + ${start}, at + ${end})`);
        continue;
      }
      let width = 1;
      while (width < 8 && width * 2 <= size && (start % width) + (end - start) > width) width *= 2;
      const offset = Math.min(start - (start % width), size - width);
      this.#put(width === 8 ? "Float64" : (`Uint${width * 8}` as NumberType), offset, "0", true);
      end = offset + width;
    }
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
    const outer = [this.#covered, this.#stored] as const;
    [this.#covered, this.#stored] = [[], []];
    for (const step of steps) step.push(`if (${condition}) {`);
    const result = emit();
    this.#covered.forEach((bits, word) => this.#first.push(`${this.#maskName}_${word} |= ${bits};`));
    for (const step of steps) step.push("}");
    [this.#covered, this.#stored] = outer;
    return result;
  }

  cover(offset: number, size: number): void {
    include(this.#covered, offset, size);
  }

  #element(type: NumberType, offset: number, littleEndian: boolean): string | undefined {
    const { size } = this.#codec;
    const width = widthOf(type);
    if (!this.#indexed || !littleEndian || offset % width || size % width) return undefined;
    this.arrays.add(type);
    return `${type}[index * ${size / width} + ${offset / width}]`;
  }

  load(type: NumberType, offset: number, littleEndian: boolean): string {
    this.cover(offset, widthOf(type));
    return this.now(this.#element(type, offset, littleEndian) ?? `view.get${type}(at + ${offset}, ${littleEndian})`);
  }

  store(type: NumberType, offset: number, value: string, littleEndian: boolean): void {
    this.cover(offset, widthOf(type));
    include(this.#stored, offset, widthOf(type));
    this.#put(type, offset, value, littleEndian);
  }

  #put(type: NumberType, offset: number, value: string, littleEndian: boolean): void {
    const element = this.#element(type, offset, littleEndian);
    this.#second.push(
      element ? `${element} = ${value};` : `view.set${type}(at + ${offset}, ${value}, ${littleEndian});`,
    );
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
