// Two kinds of parameter are not what their types say: a transparent union, and a handle that poses as a pointer.
import { tokensOf } from "./preprocessed.js";
import { type Ask, integerProbe } from "./probes.js";
import type { Target } from "./target.js";
import {
  basicOf,
  type CFunction,
  type Constant,
  type CRecord,
  type CType,
  isRecord,
  type Parameter,
  withoutTypedefs,
} from "./types.js";

const parametersOf = (functions: readonly CFunction[]): Parameter[] =>
  functions.flatMap(({ parameters }) => parameters.flatMap((each) => [each, ...(each.callback?.parameters ?? [])]));

/** Whether a union, passed as one, travels as its first member would. Such a parameter can keep all its members. */
function travelsAsFirstMember({ members }: CRecord, { abi }: Target, isGiven: boolean): boolean {
  const first = withoutTypedefs(members[0]!.type);
  const { encoding, size = 0 } = basicOf(first) ?? {};
  if (first.kind !== "pointer" && !encoding) return false;
  // The caller extends the sign of a narrow integer, and that of no union.
  if (isGiven && encoding === "signed" && size < 4) return false;
  return abi !== "i686" && (!abi.startsWith("wasm") || members.length === 1);
}

/** To clang, a function that takes a transparent union is compatible with one that takes a member of it. */
async function transparentUnions(ask: Ask, parameters: readonly Parameter[]): Promise<Set<CType>> {
  const found = new Set<CType>();
  const probes = [...new Set(parameters.map(({ type }) => type))].flatMap((type) => {
    const [union, spelling] = [withoutTypedefs(type), "spelling" in type && type.spelling];
    const first = union.kind === "union" && union.members[0]?.name;
    if (!first || !spelling) return [];
    const member = `__typeof__(((${spelling} *)0)->${first})`;
    const question = `__builtin_types_compatible_p(void (${spelling}), void (${member}))`;
    return { ...integerProbe(question, (isSo) => isSo && found.add(union)), undefine: [...tokensOf(spelling), first] };
  });
  await ask(probes);
  return found;
}

/** What Windows' `DECLARE_HANDLE` makes: `struct HKEY__ { int unused; }`, of which no value exists. */
function placeholderBehind(type: CType): CRecord | undefined {
  const pointer = withoutTypedefs(type);
  const target = pointer.kind === "pointer" ? withoutTypedefs(pointer.target) : pointer;
  const isPlaceholder = isRecord(target) && target.members.length === 1 && target.members[0]!.name === "unused";
  return pointer.kind === "pointer" && isPlaceholder && target.spelling ? target : undefined;
}

/** The placeholders that a constant points to, as `HKEY_LOCAL_MACHINE` does. */
async function placeholdersWithConstants(
  ask: Ask,
  parameters: readonly Parameter[],
  constants: readonly Constant[],
): Promise<Set<CRecord | undefined>> {
  const placeholders = [...new Set(parameters.flatMap(({ type }) => placeholderBehind(type) ?? []))];
  const found = new Set<CRecord | undefined>();
  if (placeholders.length === 0) return found;
  const cases = placeholders.map(({ spelling }, index) => `${spelling} *: ${index}`).join(", ");
  const addresses = constants.filter(({ isPointer, value }) => isPointer && typeof value !== "string");
  // A constant of any other type is an error here, and so gets no answer.
  await ask(
    addresses.map(({ name }) => integerProbe(`_Generic((${name}), ${cases})`, (at) => found.add(placeholders[at]))),
  );
  return found;
}

/** The functions, with each parameter as C passes it. */
export async function withoutDisguises(
  ask: Ask,
  functions: readonly CFunction[],
  constants: readonly Constant[],
  target: Target,
): Promise<CFunction[]> {
  const parameters = parametersOf(functions);
  const transparent = await transparentUnions(ask, parameters);
  const handles = await placeholdersWithConstants(ask, parameters, constants);

  function plain(parameter: Parameter, isGiven: boolean): Parameter {
    const { type, callback } = parameter;
    const actual = withoutTypedefs(type);
    if (callback)
      return {
        ...parameter,
        callback: { ...callback, parameters: callback.parameters.map((each) => plain(each, false)) },
      };
    if (isRecord(actual) && transparent.has(actual) && !travelsAsFirstMember(actual, target, isGiven))
      return { ...parameter, type: actual.members[0]!.type };
    return handles.has(placeholderBehind(type)) ? { ...parameter, takesAddresses: true } : parameter;
  }
  return functions.map((declared) => ({
    ...declared,
    parameters: declared.parameters.map((each) => plain(each, true)),
  }));
}
