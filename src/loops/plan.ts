// Flattens a record of scalars into the steps of its generated loops. A step only calls a layout's
// own rule, which the engine then inlines, so no rule is written twice.
import { type Codec, codecOf, strideOf } from "../codec/codec.js";
import { f64, u8, u32 } from "../layouts/numbers.js";

/** Past this many steps an engine stops optimizing the loop. */
const MAX_STEPS = 256;

export interface Assignment {
  readonly codec: Codec;
  readonly offset: number;
  readonly value: string;
}

export class Plan {
  /** What the code refers to as `c0`, `c1` and so on. */
  readonly constants: unknown[] = [];
  /** Statements that fetch and check every field of `value`, and `break` at a bad one. */
  readonly checks: string[] = [];
  readonly assignments: Assignment[] = [];
  /** Statements that get every field from `view` at `at`, and `break` at a bad one. */
  readonly loads: string[] = [];
  /** The expression for the loaded record; `undefined` if it is too large or not made of scalars. */
  readonly decoded: string | undefined;
  #locals = 0;
  #assignedUpTo = 0;

  constructor(element: Codec) {
    const decoded = this.#add(element, 0, "value");
    this.decoded = this.#zeroUpTo(strideOf(element)) ? decoded : undefined;
  }

  constant(value: unknown): string {
    if (!this.constants.includes(value)) this.constants.push(value);
    return `c${this.constants.indexOf(value)}`;
  }

  #zeroUpTo(end: number): boolean {
    const last = this.assignments.at(-1);
    if (last && ["u8", "u16"].includes(last.codec.name) && last.offset + 4 <= end) {
      // A small unsigned number stored as a u32 zeroes the padding behind it for free.
      this.assignments.splice(-1, 1, { ...last, codec: codecOf(u32) });
      this.#assignedUpTo = last.offset + 4;
    }
    while (end > this.#assignedUpTo && this.assignments.length < MAX_STEPS) {
      // One wide store may reach back over a field, since these all run before any field's.
      const codec = codecOf(end >= 8 && end - this.#assignedUpTo > 4 ? f64 : end >= 4 ? u32 : u8);
      end -= codec.size;
      this.assignments.unshift({ codec, offset: end, value: "0" });
    }
    return end <= this.#assignedUpTo;
  }

  #add(codec: Codec, offset: number, source: string): string | undefined {
    const { scalar, group, parts } = codec;
    const rules = scalar ?? group;
    if (!rules || this.#locals > MAX_STEPS) return undefined;
    const local = `v${this.#locals++}`;
    this.checks.push(`const ${local} = ${source}; if (!${this.constant(rules.accepts)}(${local})) break;`);
    if (scalar) {
      if (!this.#zeroUpTo(offset)) return undefined;
      this.assignments.push({ codec, offset, value: local });
      this.#assignedUpTo = offset + codec.size;
      this.loads.push(`const ${local} = ${this.constant(scalar.get)}(view, at + ${offset}, true);`);
      if (!codec.total) this.loads.push(`if (${local} === undefined) break;`);
      return local;
    }
    const members: string[] = [];
    for (const part of parts!(undefined, 0, 0)) {
      // Names such as `__proto__` mean something in an object literal, and need an own-property test.
      if (part.key! in {}) return undefined;
      // A JSON string is the only form in which a user's name enters the code.
      const key = JSON.stringify(part.key);
      const member = this.#add(part.codec, offset + part.offset, `${local}[${key}]`);
      if (!member) return undefined;
      members.push(group!.list ? member : `${key}: ${member}`);
    }
    return group!.list ? `[${members.join()}]` : `{${members.join()}}`;
  }
}
