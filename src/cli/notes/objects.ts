// Finds the parameters and results that are objects of C, once the notes have said which types are resources.
import {
  type Call,
  type CFunction,
  type CType,
  isRecord,
  isVoid,
  type ObjectUse,
  type Parameter,
  type Resource,
  withoutTypedefs,
} from "../c/types.js";

/** What two names of one resource have in common: a record, the tag of one that is never defined, or a typedef. */
export type Identity = CType | string;

function recordIdentity(type: CType): Identity | undefined {
  const actual = withoutTypedefs(type);
  return actual.kind === "opaque" ? actual.tag : isRecord(actual) ? actual : undefined;
}

/** None for a type that cannot be a resource. Only its own name tells one typedef of `void` or `void *` from another. */
export function identityOf(type: CType): Identity | undefined {
  const actual = withoutTypedefs(type);
  if (actual.kind === "array") return actual.length === 1 ? recordIdentity(actual.element) : undefined;
  const content = actual.kind === "pointer" ? actual.target : type;
  return isVoid(content) ? type : recordIdentity(content);
}

export const isResource = ({ note }: Resource): boolean => note?.resource ?? !!note?.drop;

const typedefsOf = (type: CType): CType[] => (type.kind === "typedef" ? [type, ...typedefsOf(type.inner)] : []);

export function pointeeIn(type: CType): CType | undefined {
  const actual = withoutTypedefs(type);
  return actual.kind === "pointer" ? actual.target : undefined;
}

/** Each resource that a value of this type would be an object of. */
function identitiesOf(type: CType | undefined): Identity[] {
  const target = type && pointeeIn(type);
  if (!target) return [];
  if (isVoid(target)) return [...typedefsOf(type), ...typedefsOf(target)];
  return [recordIdentity(target) ?? []].flat();
}

/** Whether a function takes an object of the resource, or a pointer to one. None if it takes neither. */
export function howTaken({ parameters }: CFunction, { type }: Resource): "direct" | "indirect" | undefined {
  const [identity, taken] = [identityOf(type)!, parameters[0]!.type];
  if (identitiesOf(taken).includes(identity)) return "direct";
  if (identitiesOf(pointeeIn(taken)).includes(identity)) return "indirect";
  const target = pointeeIn(taken);
  // `free` takes anything, but `CURLM *` is no `CURL *`.
  const isAnything = target && isVoid(target) && !(target.kind === "typedef" && isVoid(type));
  return isAnything ? "direct" : undefined;
}

const isOutput = ({ note }: Parameter): boolean => !!(note?.out || note?.inOut);

/** A parameter such as `T items[]` is a list, and no object. */
const isSingle = ({ length }: Parameter): boolean => length === undefined || length === 1;

export const parametersIn = (functions: readonly CFunction[], callbacks: Iterable<Call> = []): Parameter[] => [
  ...functions.flatMap(({ parameters, result }) => [
    result,
    ...parameters.flatMap((each) => [each, ...(each.callback?.parameters ?? [])]),
  ]),
  ...[...callbacks].flatMap(({ parameters }) => parameters),
];

export function markObjects(parameters: readonly Parameter[], resources: readonly Resource[]): void {
  const byIdentity = new Map(resources.map((resource) => [identityOf(resource.type), resource]));
  const resourceOf = (type: CType | undefined) =>
    identitiesOf(type)
      .map((identity) => byIdentity.get(identity))
      .find(Boolean);
  for (const parameter of parameters.filter(isSingle)) {
    const direct = resourceOf(parameter.type);
    const resource = direct ?? resourceOf(pointeeIn(parameter.type));
    if (resource) parameter.use = { resource, isIndirect: !direct };
  }
}

/** The object that a parameter is or gives. A `T **` is only a pointer, until a note makes it an output. */
export const objectIn = (parameter: Parameter): ObjectUse | undefined =>
  parameter.use?.isIndirect && !isOutput(parameter) ? undefined : parameter.use;

/** Whether C constructs an object in bytes that the caller gives it here. */
export const isConstructed = ({ use, note }: Parameter): boolean => !!use && !use.isIndirect && !!note?.out;

export const isOwned = (parameter: Parameter): boolean =>
  !!objectIn(parameter) && (isConstructed(parameter) || !!parameter.note?.owned || !!parameter.note?.drop);

/** A destructor takes its object over, whatever its own notes say. */
export function markDestructors(functions: readonly CFunction[]): void {
  const destructors = new Map<Resource, Set<string | undefined>>();
  for (const { use, note } of parametersIn(functions)) {
    if (!use) continue;
    const symbols = destructors.get(use.resource) ?? new Set([use.resource.note?.drop?.symbol]);
    destructors.set(use.resource, symbols.add(note?.drop?.symbol));
  }
  for (const { symbol, parameters } of functions) {
    const [taken] = parameters;
    if (!taken?.use || !destructors.get(taken.use.resource)!.has(symbol)) continue;
    const { isIndirect } = taken.use;
    taken.note = { owned: true, inOut: isIndirect, nullable: isIndirect || !!taken.note?.nullable };
  }
}
