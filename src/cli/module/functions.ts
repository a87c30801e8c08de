// Turns C's prototypes, with their notes, into signatures for `maybe-uninit/ffi`.
import type { Declarations } from "../c/read-headers.js";
import type { Target } from "../c/target.js";
import {
  basicOf,
  type Call,
  type CFunction,
  type CType,
  hasOutputs,
  hasSize,
  isVoid,
  type LeftOut,
  type Parameter,
  type Pointer,
  withoutTypedefs,
} from "../c/types.js";
import type { Comparison } from "../notes/note.js";
import { obstacleToPassing } from "./by-value.js";
import { notedType, withBytesForVoid } from "./noted-type.js";
import { block, code, type Code, joined, keyOf, type Part } from "./code.js";
import { docComment } from "./doc-comment.js";
import * as forms from "./forms.js";
import { countOf, fixedLengthOf, uncheckedLength } from "./lengths.js";
import { asIdentifier, type Names, parameterNames } from "./names.js";
import { Repeats } from "./repeats.js";
import { codeUnitOf, textOf } from "./scalars.js";
import * as signatures from "./signatures.js";
import type { Translation } from "./translate.js";

/** A pointer to something that has a layout, and so is no handle, `void *` or function. */
function typedPointer(type: CType): Pointer | undefined {
  const actual = withoutTypedefs(type);
  return actual.kind === "pointer" && hasSize(actual.target) ? actual : undefined;
}

const arrayOf = (element: CType, length: number | undefined): CType =>
  length === undefined ? element : { kind: "array", element, length };

function obstacleIn({ parameters, result }: Call): string | undefined {
  const taken = parameters.map(({ type }) => obstacleToPassing(type)).find(Boolean);
  const returned = isVoid(result.type) ? undefined : obstacleToPassing(result.type);
  return taken ? `it takes ${taken}` : returned && `it returns ${returned}`;
}

/** The note `ok` as an expression about `result`, which has the value that its layout reads as. */
function okSource({ operator, value }: Comparison, result: Parameter, pointerSize: number): string {
  const sign = operator.length === 2 && /^[=!]/.test(operator) ? `${operator}=` : operator;
  if (typedPointer(result.type)) return `result ${sign} null`;
  const basic = basicOf(result.type);
  if (basic?.encoding === "bool") return `+result ${sign} ${value}`;
  return `result ${sign} ${value}${(basic?.size ?? pointerSize) === 8 ? "n" : ""}`;
}

const ROOM_OR_CONST = "give it the notes room and count if the callback fills it, and otherwise const";

class Signatures {
  constructor(
    private readonly translation: Translation,
    private readonly target: Target,
  ) {}

  partsOf(declared: CFunction) {
    const { name, symbol, note, result } = declared;
    const parameters = this.#labelled(declared, name, (parameter, path) => this.#given(parameter, declared, path));
    const options = {
      symbol: symbol === name ? undefined : symbol,
      ok: note?.ok && hasOutputs(declared) ? okSource(note.ok, result, this.target.pointerSize) : undefined,
    };
    return { declared, parameters, result: this.#received(result, declared, `${name}.return`), options };
  }

  #ofCallback(call: Call, path: string): signatures.Passed {
    const parameters = this.#labelled(call, path, (parameter, inner) => this.#received(parameter, call, inner));
    return signatures.func(parameters, this.#plain(call.result, `${path}.return`), {});
  }

  /** A parameter without a name is labelled by the number that a note gives it. */
  #labelled({ parameters }: Call, path: string, passed: (parameter: Parameter, path: string) => signatures.Passed) {
    const names = parameterNames();
    return parameters.map((parameter, index) => ({
      ...passed(parameter, `${path}.${parameter.name ?? index}`),
      label: names.claim(asIdentifier(parameter.name ?? `arg${index}`)),
    }));
  }

  #plain(parameter: Parameter, path: string, extent: Pick<forms.PointerOptions, "count" | "length"> = {}): forms.Form {
    const type = notedType(parameter);
    if (isVoid(type)) return forms.scalar("unit");
    const { room, nonNull } = parameter.note ?? {};
    return this.translation.formOf(type, path, { room, nonNull, ...extent, isInSignature: true });
  }

  #ref({ note }: Parameter, target: CType, path: string, count: string | undefined): signatures.Passed {
    return signatures.ref(this.translation.pointeeOf(target, path), { count, nullable: !note?.nonNull });
  }

  /** What JavaScript gives to C. */
  #given(parameter: Parameter, call: Call, path: string): signatures.Passed {
    const { callback, note } = parameter;
    // A function that JavaScript cannot stand in for is still an address.
    if (callback && !obstacleIn(callback)) return this.#ofCallback(callback, path);
    if (parameter.takesAddresses && Object.keys(note ?? {}).every((name) => name === "nonNull"))
      return forms.voidPointer(this.target.abi, {});
    const warning = uncheckedLength(parameter, call, path);
    if (warning) this.translation.warnings.add(warning);
    const [count, length] = [countOf(parameter, call), fixedLengthOf(parameter)];
    const pointer = typedPointer(notedType(parameter));
    if (!pointer) return this.#plain(parameter, path, { count });

    const isText = !!textOf(pointer.target);
    if (note?.out || note?.inOut) {
      // Only `char text[1]` comes this far with no length.
      const value = this.translation.pointeeOf(arrayOf(pointer.target, length ?? (isText ? 1 : undefined)), path);
      return note.out ? signatures.out(value) : signatures.inOut(value);
    }
    if (!pointer.isConst && !note?.const) return this.#plain(parameter, path, { count, length });
    // Text that the caller gives says by itself where it ends.
    return this.#ref(parameter, arrayOf(pointer.target, isText ? note?.length : length), path, count);
  }

  /** What C gives to JavaScript. It is copied if it is constant text, or if a note says where it ends. */
  #received(parameter: Parameter, call: Call, path: string): signatures.Passed {
    const [count, length] = [countOf(parameter, call), fixedLengthOf(parameter)];
    const type = notedType(parameter);
    const pointer = typedPointer(count === undefined ? type : withBytesForVoid(type));
    if (pointer && count !== undefined && parameter.note?.room) {
      const { target } = pointer;
      return signatures.toFill(textOf(target) ? codeUnitOf(target) : this.translation.pointeeOf(target, path), count);
    }
    const isNoted = count !== undefined || length !== undefined || parameter.note?.const;
    if (!pointer || !(isNoted || (pointer.isConst && textOf(pointer.target)))) return this.#plain(parameter, path);
    if (parameter !== call.result && !pointer.isConst && !parameter.note?.const)
      this.translation.warnings.add(
        `${path}: the callback gets a copy, so C sees none of its writes; ${ROOM_OR_CONST}`,
      );
    return this.#ref(parameter, arrayOf(pointer.target, length), path, count);
  }
}

export function printFunctions(
  functions: readonly CFunction[],
  translation: Translation,
  { target, commentOf }: Pick<Declarations, "target" | "commentOf">,
  names: Names,
): { source: Code; leftOut: LeftOut[] } {
  const [callable, leftOut]: [CFunction[], LeftOut[]] = [[], []];
  for (const declared of functions) {
    const reason = obstacleIn(declared);
    if (reason) leftOut.push({ kind: "function", name: declared.name, reason });
    else callable.push(declared);
  }
  const maker = new Signatures(translation, target);
  const calls = callable.map((declared) => maker.partsOf(declared));
  const repeats = new Repeats(
    calls.flatMap(({ parameters, result }) => [...parameters, result]),
    names,
  );

  const [types, values]: [Part[], Part[]] = [[], []];
  for (const { declared, parameters, result, options } of calls) {
    const shortened = parameters.map((parameter) => repeats.shortened(parameter));
    const { type, value } = signatures.func(shortened, repeats.shortened(result), options);
    const comment = commentOf(declared.declaration);
    const inline = declared.isInline && "It is inline in the header, so the library may lack it.";
    const deprecation = declared.isDeprecated && !comment?.includes("@deprecated") && "@deprecated";
    types.push(...docComment(comment, inline, deprecation), code`${keyOf(declared.name)}: ${type!};`);
    values.push(code`${keyOf(declared.name)}: ${value},`);
  }
  // In a function, tsc neither infers from the annotation into each call, nor walks back over the module for each name.
  const builder = names.claim("signatures");
  const lines = [
    code`export type functions = ${block(types)};`,
    ...repeats.declarations,
    code`function ${builder}() ${block([code`return ${block(values)};`])}`,
    code`export const functions: functions = ${builder}();`,
  ];
  return { source: joined(lines, "\n"), leftOut };
}
