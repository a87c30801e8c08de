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
import { obstacleIn, refusalToPass } from "./by-value.js";
import { copiedPointer, givenPointer, notedType, typedPointer } from "./noted-type.js";
import { translateCallbacks } from "./callbacks.js";
import type { Code } from "./code.js";
import { docComment } from "./doc-comment.js";
import * as forms from "./forms.js";
import { counterIndex, countOf, fixedLengthOf, uncheckedLength } from "./lengths.js";
import { asIdentifier, type Names, parameterNames } from "./names.js";
import { Repeats } from "./repeats.js";
import { Resources } from "./resources.js";
import { codeUnitOf, textOf } from "./scalars.js";
import * as signatures from "./signatures.js";
import type { Row, Table } from "./tables.js";
import type { Translation } from "./translate.js";

const arrayOf = (element: CType, length: number | undefined): CType =>
  length === undefined ? element : { kind: "array", element, length };

/** The note `ok` as an expression about `result`, which has the value that its layout reads as. */
function okSource({ operator, value }: Comparison, result: Parameter, { target, isPortable }: Translation): string {
  const sign = operator.length === 2 && /^[=!]/.test(operator) ? `${operator}=` : operator;
  if (givenPointer(result) || objectIn(result)) return `result ${sign} null`;
  const basic = basicOf(result.type);
  if (basic?.encoding === "bool") return `+result ${sign} ${value}`;
  // Whether it is widened depends on the other targets.
  if (isPortable) return `BigInt(result) ${sign} ${value}n`;
  return `result ${sign} ${value}${(basic?.size ?? target.pointerSize) === 8 ? "n" : ""}`;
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
      ok: ok && okSource(ok, result, this.translation),
      throws,
    };
    // `ok` has to see a NULL.
    const returned = (ok && this.resources.formOf(result, true)) ?? this.#received(result, declared, `${name}.return`);
    return { declared, parameters, result: keptIfNoted(returned, result, declared), options };
  }

  ofCallback(call: Call, path: string): signatures.Passed {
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
    if (callback && !obstacleIn(callback)) return this.ofCallback(callback, path);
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

export interface Calls {
  readonly tables: readonly Table[];
  /** The constants that the values of `functions` use. */
  readonly repeats: readonly Code[];
  readonly leftOut: readonly LeftOut[];
}

export function translateCalls(
  functions: readonly CFunction[],
  translation: Translation,
  declarations: Pick<Declarations, "target" | "commentOf" | "callbacks">,
  names: Names,
): Calls {
  const { target, commentOf, callbacks } = declarations;
  const refusalOf = (type: CType) => refusalToPass(type, translation);
  const [callable, leftOut]: [CFunction[], LeftOut[]] = [[], []];
  for (const declared of functions) {
    const reason = obstacleIn(declared) ?? obstacleIn(declared, refusalOf);
    if (reason) leftOut.push({ kind: "function", name: declared.name, reason });
    else callable.push(declared);
  }
  const resources = new Resources(callable, callbacks.values(), translation, target, names);
  const maker = new Signatures(translation, target, resources);
  const calls = callable.map((declared) => maker.partsOf(declared));
  // Of two parameters that are alike here, only one may have to be widened.
  const repeats = new Repeats(
    translation.isPortable ? [] : calls.flatMap(({ parameters, result }) => [...parameters, result]),
    names,
  );

  const rows = calls.map(({ declared, parameters, result, options }): Row => {
    const shortened = parameters.map((parameter) => repeats.shortened(parameter));
    const { type, value } = signatures.func(shortened, repeats.shortened(result), options);
    const comment = commentOf(declared.declaration);
    const inline = declared.isInline && "It is inline in the header, so the library may lack it.";
    const deprecation = declared.isDeprecated && !comment?.includes("@deprecated") && "@deprecated";
    return { key: declared.name, doc: docComment(comment, inline, deprecation), type: type!, value };
  });
  const tables: Table[] = [
    ...resources.tables(),
    ...translateCallbacks(declarations, translation, (call, path) => maker.ofCallback(call, path), names),
    { name: "functions", holds: "function", rows },
  ];
  return { tables, repeats: repeats.declarations, leftOut };
}
