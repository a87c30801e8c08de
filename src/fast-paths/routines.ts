// The routines for one value of a hot layout. They need no draft and no region, and they set or
// test the value's state a word at a time.
import type { Codec, Routines } from "../codec/codec.js";
import { hasMask, putMask } from "../memory/bits.js";
import type { Store } from "../memory/store.js";
import { compile, generating } from "./compile.js";
import { DECLINED, opens } from "./declining.js";
import { interpretRead, interpretsRead, interpretWrite } from "./interpreted-routines.js";
import type { Plan, Steps } from "./plan.js";

/** Values that a layout must have handled before compiling for it pays. */
export const HOT_VALUES = 2000;

/** Stands before the first access, and again wherever user code may have run. */
const open = (plan: Plan, { size }: Codec): string =>
  `if (!${plan.constant(opens)}(store, offset + ${size})) break attempt;`;

const LOCATE = "var { view, bytes, bits } = store, at = store.base + offset;";

const isWritten = (plan: Plan, { masks }: Steps): string =>
  masks.map(([offset, , data]) => `${plan.constant(hasMask)}(bits, at + ${offset}, ${data})`).join(" && ");

const mark = (plan: Plan, { masks }: Steps): string =>
  masks.map(([offset, span, data]) => `${plan.constant(putMask)}(bits, at + ${offset}, ${span}, ${data});`).join("");

/** The statement that writes `value` at `offset` of `store` and then does `done`, unless it declines. */
export function writing(plan: Plan, codec: Codec, done: string): string {
  const steps = plan.writing(codec);
  return `attempt: {
    ${steps.first} ${open(plan, codec)}
    if (store.ledger !== undefined) break attempt;
    store.provenance?.forget(offset, offset + ${codec.size});
    ${LOCATE} ${steps.second} ${mark(plan, steps)}
    ${done};
  }`;
}

const TEMPLATES: Record<keyof Routines, (plan: Plan, codec: Codec) => string> = {
  write: (plan, codec) => `(store, offset, value) => { ${writing(plan, codec, "return true")} return false; }`,
  read(plan, codec) {
    const steps = plan.reading(codec);
    return `(store, offset) => {
      attempt: {
        ${open(plan, codec)} ${LOCATE} ${steps.first}
        if (!(${isWritten(plan, steps)})) break attempt;
        ${steps.second}
        const value = ${steps.result};
        ${open(plan, codec)}
        return value;
      }
      return ${plan.constant(DECLINED)};
    }`;
  },
  check(plan, codec) {
    const steps = plan.reading(codec);
    return `(store, offset, adopt) => {
      attempt: {
        ${open(plan, codec)} ${LOCATE} ${steps.first}
        if (!adopt && !(${isWritten(plan, steps)})) break attempt;
        ${steps.second} ${open(plan, codec)}
        if (adopt) { ${LOCATE} ${mark(plan, steps)} }
        return true;
      }
      return false;
    }`;
  },
};

/** Counts a use of a routine that the layout does not have yet, and gives it once the layout is hot. */
function warm<Name extends keyof Routines>(codec: Codec, name: Name): Routines[Name] {
  const { learned, size } = codec;
  if (learned[name] !== undefined || ++learned.uses < HOT_VALUES) return null;
  const routine = size ? compile<NonNullable<Routines[Name]>>((plan) => TEMPLATES[name](plan, codec)) : null;
  return ((learned as Routines)[name] = routine);
}

/** Writes a value as `writeValue` would, or changes nothing, and says which. Not for part of a union's field. */
export function tryWrite(codec: Codec, store: Store, offset: number, value: unknown): boolean {
  if (store.ledger !== undefined) return false;
  if (!generating) return interpretWrite(codec, store, offset, value);
  return (codec.learned.write ?? warm(codec, "write"))?.(store, offset, value) === true;
}

/** Whether `tryRead` may give a value, for a caller that must prepare for it. Asking counts as a use. */
export const canRead = (codec: Codec): boolean =>
  generating ? (codec.learned.read ?? warm(codec, "read")) !== null : interpretsRead(codec);

/** The value that `readValue` would give, or `DECLINED`. */
export function tryRead(codec: Codec, store: Store, offset: number): unknown {
  if (!generating) return interpretRead(codec, store, offset);
  const read = codec.learned.read ?? warm(codec, "read");
  return read ? read(store, offset) : DECLINED;
}

/**
 * Whether the bytes are known to be a value; `false` decides nothing. With `adopt` their state does
 * not matter, and becomes that of a value that was just written.
 */
export function tryCheck(codec: Codec, store: Store, offset: number, adopt: boolean): boolean {
  return generating && (codec.learned.check ?? warm(codec, "check"))?.(store, offset, adopt) === true;
}
