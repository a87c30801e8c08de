// Turns C's prototypes, with their notes, into signatures for `maybe-uninit/ffi`.
import type { Declarations } from "../c/read-headers.js";
import type { Target } from "../c/target.js";
import {
  basicOf,
  type Call,
  type CFunction,
  type CType,
  hasOutputs,
  isVoid,
  type LeftOut,
  type Parameter,
  type Pointer,
} from "../c/types.js";
import type { Comparison } from "../notes/note.js";
import { objectIn, pointeeIn } from "../notes/objects.js";
import { obstacleToPassing } from "./by-value.js";
import { copiedPointer, givenPointer, notedType, typedPointer } from "./noted-type.js";
import { block, code, type Code, joined, keyOf, type Part } from "./code.js";
import { docComment } from "./doc-comment.js";
import * as forms from "./forms.js";
import { counterIndex, countOf, fixedLengthOf, uncheckedLength } from "./lengths.js";
import { asIdentifier, type Names, parameterNames } from "./names.js";
import { Repeats } from "./repeats.js";
import { Resources } from "./resources.js";
import { codeUnitOf, textOf } from "./scalars.js";
import * as signatures from "./signatures.js";
import type { Translation } from "./translate.js";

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
  if (givenPointer(result) || objectIn(result)) return `result ${sign} null`;
  const basic = basicOf(result.type);
  if (basic?.encoding === "bool") return `+result ${sign} ${value}`;
  return `result ${sign} ${value}${(basic?.size ?? pointerSize) === 8 ? "n" : ""}`;
}

function keptIfNoted(passed: signatures.Passed, { note }: Parameter, call: Call): signatures.Passed {
  const by = note?.kept;
  if (!by) return passed;
  return signatures.kept(passed, by === true ? undefined : by === "return" ? by : `${counterIndex(call, by)}`);
}

/** Whether the function that frees a copy's original takes a pointer to its pointer. */
function freesIndirectly({ parameters }: CFunction, { target }: Pointer): boolean {
  const depthOf = (type: CType | undefined): number => (type ? 1 + depthOf(pointeeIn(type)) : 0);
  return depthOf(pointeeIn(parameters[0]!.type)) > depthOf(target);
}

const ROOM_OR_CONST = "give it the notes room and count if the callback fills it, and otherwise const";

class Signatures {
  constructor(
    private readonly translation: Translation,
    private readonly target: Target,
    private readonly resources: Resources,
  ) {}

  partsOf(declared: CFunction) {
    const { name, symbol, note, result } = declared;
    const parameters = this.#labelled(declared, name, (parameter, path) => this.#parameter(parameter, declared, path));
    const throws = typeof note?.throws === "object" ? note.throws.symbol : note?.throws || undefined;
    // A call that throws takes NULL for its failure by itself, and its result's type then has no `null`.
    const isImplied = throws && pointeeIn(result.type) && note?.ok?.operator === "!=";
    const ok = (throws || hasOutputs(declared)) && !isImplied ? note?.ok : undefined;
    const options = {
      symbol: symbol === name ? undefined : symbol,
      ok: ok && okSource(ok, result, this.target.pointerSize),
      throws,
    };
    // `ok` has to see a NULL.
    const returned = (ok && this.resources.formOf(result, true)) ?? this.#received(result, declared, `${name}.return`);
    return { declared, parameters, result: keptIfNoted(returned, result, declared), options };
  }

  #ofCallback(call: Call, path: string): signatures.Passed {
    const parameters = this.#labelled(call, path, (parameter, inner) =>
      keptIfNoted(this.#received(parameter, call, inner), parameter, call),
    );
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

  #ref(
    { note }: Parameter,
    pointer: Pointer,
    path: string,
    count: string | undefined,
    length?: number,
  ): signatures.Passed {
    return signatures.ref(this.translation.pointeeOf(arrayOf(pointer.target, length), path), {
      count,
      nullable: !note?.nonNull,
      drop: note?.drop?.symbol,
      indirect: (note?.drop && freesIndirectly(note.drop, pointer)) || undefined,
    });
  }

  #parameter(parameter: Parameter, call: Call, path: string): signatures.Passed {
    const { out, inOut } = parameter.note ?? {};
    const passed =
      this.resources.formOf(parameter) ??
      (out || inOut ? this.#output(parameter, call, path) : this.#given(parameter, call, path));
    const kept = keptIfNoted(passed, parameter, call);
    return out ? signatures.out(kept) : inOut ? signatures.inOut(kept) : kept;
  }

  /** The value that C leaves behind an `out` or an `inOut`. */
  #output(parameter: Parameter, call: Call, path: string): signatures.Passed {
    const copied = copiedPointer(parameter, true);
    if (copied) return this.#ref(parameter, copied, path, countOf(parameter, call));
    const { target } = typedPointer(notedType(parameter))!;
    // Only `char text[1]` comes this far with no length.
    return this.translation.pointeeOf(
      arrayOf(target, fixedLengthOf(parameter) ?? (textOf(target) ? 1 : undefined)),
      path,
    );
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
    const pointer = typedPointer(notedType(parameter));
    if (!pointer) return this.#plain(parameter, path, { count: countOf(parameter, call) });

    const fixed = fixedLengthOf(parameter);
    // The brackets of `char name[32]` give the least that will do, where an array would take no more and no text.
    const isLeast = fixed && textOf(pointer.target) && !note?.length;
    const [count, length] = isLeast ? [`=${fixed}`] : [countOf(parameter, call), fixed];
    if (!pointer.isConst && !note?.const) return this.#plain(parameter, path, { count, length });
    return this.#ref(parameter, pointer, path, count, length);
  }

  /** What C gives to JavaScript. */
  #received(parameter: Parameter, call: Call, path: string): signatures.Passed {
    const [object, pointer] = [this.resources.formOf(parameter), copiedPointer(parameter, false)];
    if (object || !pointer) return object ?? this.#plain(parameter, path);
    const [count, { target }] = [countOf(parameter, call), pointer];
    if (count !== undefined && parameter.note?.room)
      return signatures.toFill(textOf(target) ? codeUnitOf(target) : this.translation.pointeeOf(target, path), count);
    if (parameter !== call.result && !pointer.isConst && !parameter.note?.const && !parameter.note?.drop)
      this.translation.warnings.add(
        `${path}: the callback gets a copy, so C sees none of its writes; ${ROOM_OR_CONST}`,
      );
    return this.#ref(parameter, pointer, path, count, fixedLengthOf(parameter));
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
  const resources = new Resources(callable, translation, target, names);
  const maker = new Signatures(translation, target, resources);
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
    ...resources.print(),
    code`export type functions = ${block(types)};`,
    ...repeats.declarations,
    code`function ${builder}() ${block([code`return ${block(values)};`])}`,
    code`export const functions: functions = ${builder}();`,
  ];
  return { source: joined(lines, "\n"), leftOut };
}
