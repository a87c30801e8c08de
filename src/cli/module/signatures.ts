// As `forms.ts` does for layouts, each function here makes a part of a signature together with its source.
import { code, type Code, joined, literal, propertiesOf } from "./code.js";
import type { Form } from "./forms.js";

/** A parameter or a result. The form of a layout is one. */
export interface Passed {
  readonly value: Code;
  readonly type: Code | undefined;
}

export interface DropOptions {
  readonly drop?: string | undefined;
  readonly indirect?: true | undefined;
}

export function ref(
  target: Form,
  options: { readonly count: string | undefined; readonly nullable: boolean } & DropOptions,
): Passed {
  const given = { ...options, nullable: options.nullable || undefined };
  const flags = options.count !== undefined ? `, ${options.nullable}, true` : options.nullable ? ", true" : "";
  return {
    value: code`ref(${target.value}${literal(given, ", ")})`,
    type: code`Ref<${target.type!}${flags}>`,
  };
}

export const out = (target: Passed): Passed => ({
  value: code`out(${target.value})`,
  type: code`Out<${target.type!}>`,
});

/** A buffer of C's that a callback fills. */
export const toFill = (element: Form, count: string): Passed => ({
  value: code`out(${element.value}, ${literal({ count })})`,
  type: code`ToFill<${element.type!}>`,
});

export const inOut = (target: Passed): Passed => ({
  value: code`inOut(${target.value})`,
  type: code`InOut<${target.type!}>`,
});

export const owned = (resource: Passed, nullable: boolean, options: DropOptions): Passed => ({
  value: code`owned(${resource.value}${literal({ nullable: nullable || undefined, ...options }, ", ")})`,
  type: code`Ownership<${resource.type!}, true${nullable ? ", true" : ""}>`,
});

export const borrowedOrNull = (resource: Passed): Passed => ({
  value: code`borrowed(${resource.value}, { nullable: true })`,
  type: code`Ownership<${resource.type!}, false, true>`,
});

export const kept = (what: Passed, by: string | undefined): Passed => ({
  value: code`kept(${what.value}${literal({ by }, ", ")})`,
  type: code`Kept<${what.type!}${by === undefined ? ", false" : ""}>`,
});

export interface FuncOptions {
  readonly throws?: string | true | undefined;
  readonly symbol?: string | undefined;
  /** An expression about `result`. */
  readonly ok?: string | undefined;
}

export function func(
  parameters: readonly (Passed & { readonly label: string })[],
  result: Passed,
  { symbol, ok, throws }: FuncOptions,
): Passed {
  const options = [...propertiesOf({ symbol }), ...(ok ? [`ok: (result) => ${ok}`] : []), ...propertiesOf({ throws })];
  const values = joined(
    parameters.map(({ value }) => value),
    ", ",
  );
  const types = joined(
    parameters.map(({ label, type }) => code`${{ ...code`${label}`, isLabel: true }}: ${type!}`),
    ", ",
  );
  return {
    value: code`func([${values}], ${result.value}${options.length > 0 ? `, { ${options.join(", ")} }` : ""})`,
    type: code`Func<[${types}], ${result.type!}${throws ? `, ${!!ok}, true` : ok ? ", true" : ""}>`,
  };
}
