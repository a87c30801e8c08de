// The routines for one value of a hot layout. They need no draft and no region, and they set or test the
// value's state a word at a time. A routine reports no error: it declines, and the plain path decides.
import type { LayoutCache } from "../codec/cache.js";
import type { Codec } from "../codec/codec.js";
import { hasMask, putMask } from "../memory/bits.js";
import type { Store } from "../memory/store.js";
import { compile, generating } from "./compile.js";
import type { RoutineBuilder, Statements } from "./routine-builder.js";

/** Values that a layout must have handled before compiling for it pays. */
export const HOT_VALUES = 2000;

/** What a read gives where it declines. */
export const DECLINED = {};

export type Template = (builder: RoutineBuilder, codec: Codec) => string;

/** If the store cannot be opened, the plain path says why, with a path. */
export function opens(store: Store, end: number): boolean {
  if (store.isOpenTo(store.base + end)) return true;
  try {
    store.open(end, "");
    return true;
  } catch {
    return false;
  }
}

/** Stands before the first access, and again wherever user code may have run. */
const open: Template = (builder, { size }) =>
  `if (!${builder.constant(opens)}(store, offset + ${size})) break attempt;`;

const LOCATE = "var { view, bytes, bits } = store, at = store.base + offset;";

const isWritten = (builder: RoutineBuilder, { masks }: Statements): string =>
  masks.map(([offset, , data]) => `${builder.constant(hasMask)}(bits, at + ${offset}, ${data})`).join(" && ");

const mark = (builder: RoutineBuilder, { masks }: Statements, keepsPadding: string): string =>
  masks
    .map(
      ([offset, span, data]) =>
        `${builder.constant(putMask)}(bits, at + ${offset}, ${keepsPadding} ? ${data} : ${span}, ${data});`,
    )
    .join("");

const writing: Template = (builder, codec) => {
  const steps = builder.writing(codec);
  return `(store, offset, value) => {
    attempt: {
      ${steps.first} ${open(builder, codec)}
      if (store.ledger !== undefined) break attempt;
      store.provenance?.forget(offset, offset + ${codec.size});
      ${LOCATE} ${steps.second} ${mark(builder, steps, "false")}
      return true;
    }
    return false;
  }`;
};

const reading: Template = (builder, codec) => {
  const steps = builder.reading(codec);
  return `(store, offset) => {
    attempt: {
      ${open(builder, codec)} ${LOCATE} ${steps.first}
      if (!(${isWritten(builder, steps)})) break attempt;
      ${steps.second}
      const value = ${steps.result};
      ${open(builder, codec)}
      return value;
    }
    return ${builder.constant(DECLINED)};
  }`;
};

/** With `adopt` the state of the bytes does not matter, and they become written. */
const checking: Template = (builder, codec) => {
  const steps = builder.reading(codec);
  return `(store, offset, adopt) => {
    attempt: {
      ${open(builder, codec)} ${LOCATE} ${steps.first}
      if (adopt === undefined && !(${isWritten(builder, steps)})) break attempt;
      ${steps.second} ${open(builder, codec)}
      if (adopt !== undefined) { ${LOCATE} ${mark(builder, steps, `adopt === "kept"`)} }
      return true;
    }
    return false;
  }`;
};

/** One of the routines of a layout, which is compiled once `uses` says that it is hot. */
export function warm<Name extends "write" | "read" | "check" | `${"fill" | "read" | "update"}Loop`>(
  codec: Codec,
  name: Name,
  template: Template,
  uses = ++codec.cache.uses,
): LayoutCache[Name] {
  const { cache, size } = codec;
  if (cache[name] === undefined && uses >= HOT_VALUES)
    cache[name] = size ? compile((builder) => template(builder, codec)) : null;
  return cache[name];
}

// Asking for a routine counts as a use.
export const writeRoutine = (codec: Codec): LayoutCache["write"] =>
  generating ? (codec.cache.write ?? warm(codec, "write", writing)) : null;
export const readRoutine = (codec: Codec): LayoutCache["read"] =>
  generating ? (codec.cache.read ?? warm(codec, "read", reading)) : null;
export const checkRoutine = (codec: Codec): LayoutCache["check"] =>
  generating ? (codec.cache.check ?? warm(codec, "check", checking)) : null;
