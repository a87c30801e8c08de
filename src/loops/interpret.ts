// The fill loop for when no code is generated. Each element goes through one reused draft.
import { Fault } from "../memory/fault.js";
import { type Codec, codecOf, type Draft, type ScalarRules } from "../codec/codec.js";
import type { FillLoop } from "./kernels.js";
import { f32, f64, i32, u8, u16, u32 } from "../layouts/numbers.js";

const rulesOf = (layout: unknown): ScalarRules => codecOf(layout).scalar!;
const U8 = /* @__PURE__ */ rulesOf(u8);
const U16 = /* @__PURE__ */ rulesOf(u16);
const U32 = /* @__PURE__ */ rulesOf(u32);
const I32 = /* @__PURE__ */ rulesOf(i32);
const F32 = /* @__PURE__ */ rulesOf(f32);
const F64 = /* @__PURE__ */ rulesOf(f64);

interface Step {
  readonly key: string;
  readonly offset: number;
  readonly codec: Codec;
  readonly scalar: ScalarRules | undefined;
  /** Present for a struct whose fields can be fetched by enumeration. */
  readonly fields: readonly Step[] | undefined;
}

function plan(codec: Codec, offset: number, key: string): Step {
  const parts = codec.group?.list === false ? [...codec.parts!(undefined, 0, 0)] : undefined;
  // A name such as `constructor` needs the struct's own test for an own property.
  const plain = parts?.every((part) => !(part.key! in {}));
  const fields = plain ? parts!.map((part) => plan(part.codec, offset + part.offset, part.key as string)) : undefined;
  return { key, offset, codec, scalar: codec.scalar, fields };
}

/** The common scalars have a call site each, which the engine inlines. The rules are the layouts' own. */
function put(step: Step, draft: Draft, view: DataView, base: number, value: unknown): boolean {
  const { scalar } = step;
  const at = base + step.offset;
  const number = value as never;
  if (scalar === F32) return F32.accepts(value) && (F32.set(view, at, number, true), true);
  if (scalar === F64) return F64.accepts(value) && (F64.set(view, at, number, true), true);
  if (scalar === U32) return U32.accepts(value) && (U32.set(view, at, number, true), true);
  if (scalar === I32) return I32.accepts(value) && (I32.set(view, at, number, true), true);
  if (scalar === U16) return U16.accepts(value) && (U16.set(view, at, number, true), true);
  if (scalar === U8) return U8.accepts(value) && (U8.set(view, at, number, true), true);
  return putOther(step, draft, view, base, value);
}

function putOther(step: Step, draft: Draft, view: DataView, base: number, value: unknown): boolean {
  if (step.fields)
    return (
      step.codec.group!.accepts(value) && putFields(step.fields, draft, view, base, value as Record<string, unknown>)
    );
  try {
    step.codec.encode(draft, step.offset, value);
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

function putFields(
  fields: readonly Step[],
  draft: Draft,
  view: DataView,
  base: number,
  record: Record<string, unknown>,
): boolean {
  let index = 0;
  // Engines fetch the key of a `for…in` by position, which beats a lookup while the orders agree.
  for (const key in record) {
    if (index === fields.length || key !== fields[index]!.key) break;
    if (!put(fields[index++]!, draft, view, base, record[key])) return false;
  }
  for (; index < fields.length; index++) {
    if (!putOther(fields[index]!, draft, view, base, record[fields[index]!.key])) return false;
  }
  return true;
}

/** The widest units that these bytes can be copied in. Typed arrays are quicker at that than a DataView. */
function unitsOf(
  { buffer, byteOffset }: Uint8Array,
  start: number,
  size: number,
  wide: boolean,
): Int32Array | Uint8Array {
  return wide ? new Int32Array(buffer, byteOffset + start, size / 4) : new Uint8Array(buffer, byteOffset + start, size);
}

export function interpretedLoop({ size }: Codec, element: Codec, draft: Draft): FillLoop {
  const { view, base } = draft.store;
  const root = plan(element, 0, "");
  draft.marking = false;
  return (store, origin, produce, run, end) => {
    const wide = ((store.bytes.byteOffset + origin) | base | size) % 4 === 0;
    const source = unitsOf(draft.store.bytes, base, size, wide);
    const target = unitsOf(store.bytes, origin, end * size, wide);
    const units = source.length;
    for (let index = run.next; index < end; run.next = ++index) {
      const value = produce(index);
      if (!put(root, draft, view, base, value) || store.pending === undefined || store.bytes[0] === undefined)
        return value;
      for (let unit = 0, to = index * units; unit < units; unit++) target[to + unit] = source[unit]!;
    }
    return undefined;
  };
}
