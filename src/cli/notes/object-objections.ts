// Why a note about objects or failures does not suit its subject.
import {
  basicOf,
  type Call,
  type CFunction,
  isRecord,
  isVoid,
  type Parameter,
  type Resource,
  withoutTypedefs,
} from "../c/types.js";
import { counterIndex } from "../module/lengths.js";
import { copiedPointer } from "../module/noted-type.js";
import type { Note, NoteName } from "./note.js";
import { howTaken, identityOf, isConstructed, isOwned, isResource, objectIn, pointeeIn } from "./objects.js";
import type { Subject } from "./subjects.js";

type Objection = string | undefined;
type InCall = Extract<Subject, { kind: "parameter" | "result" }>;

const takesOne = ({ name, parameters }: CFunction): Objection =>
  parameters.length === 1 ? undefined : `a destructor takes one parameter, and ${name} takes ${parameters.length}`;

const toDestructor = (drop: CFunction, resource: Resource): Objection =>
  takesOne(drop) ?? (howTaken(drop, resource) ? undefined : `${drop.name} takes no ${resource.name}`);

export function toType(resource: Resource, name: NoteName, note: Note): Objection {
  if (name === "threadSafe") return isResource(resource) ? undefined : "it needs the note resource or drop";
  if (name !== "resource" && name !== "drop") return "it is a type; name one of its fields";
  if (!identityOf(resource.type)) return "it is no struct, no union and no void, nor a pointer to one";
  if (name === "drop") return toDestructor(note.drop!, resource);
}

/** For the notes on what a pointer leads to. With `out`, it leads to the struct that a constructor fills. */
export function toNoObject({ use, type }: Parameter, name: NoteName): Objection {
  if (!use || use.isIndirect || (name === "out" && isRecord(withoutTypedefs(pointeeIn(type)!)))) return undefined;
  return `it is an object of the resource ${use.resource.name}`;
}

function toObject(target: Parameter): Objection {
  if (objectIn(target)) return undefined;
  return target.use
    ? "it points to the pointer of an object, and needs the note out or inOut"
    : "it is no object; give its type the note resource or drop";
}

export const toOwned = ({ target }: InCall): Objection => toObject(target);

export function toNullable({ target }: InCall): Objection {
  if (isConstructed(target)) return "the caller allocates this object, so it is never NULL";
  return toObject(target) ?? (target.note?.nonNull ? "it also has the note nonNull" : undefined);
}

const isGiven = ({ kind, target: { note } }: InCall): boolean => kind === "result" || !!(note?.out || note?.inOut);

export function toDrop(subject: InCall, drop: CFunction): Objection {
  const { target } = subject;
  const object = objectIn(target);
  if (!isGiven(subject) || (!object && target.note?.inOut))
    return "C does not give it; drop goes on a type, a result or an out";
  if (object) return target.note?.owned === false ? "it is not owned" : toDestructor(drop, object.resource);
  const copied = copiedPointer({ ...target, note: { ...target.note, drop } }, subject.kind === "parameter");
  if (!copied || target.note?.room) return "it is no object and no text, and needs the note const to be copied";
  return takesOne(drop) ?? (pointeeIn(drop.parameters[0]!.type) ? undefined : `${drop.name} takes no pointer`);
}

const holderIn = (call: Call, by: string): Parameter | undefined =>
  by === "return" ? call.result : call.parameters[counterIndex(call, by)];

function livesInItself(target: Parameter, holder: Parameter | undefined, call: Call): boolean {
  const by = holder?.note?.kept;
  return holder === target || (typeof by === "string" && livesInItself(target, holderIn(call, by), call));
}

export function toKept(subject: InCall, by: string | true): Objection {
  const { target, holder: call } = subject;
  if (!pointeeIn(target.type) && !isRecord(withoutTypedefs(target.type))) return "it is no pointer and no struct";
  if (subject.kind === "result" && target.note?.room) return "it also has the note room";
  if (by === true) return isGiven(subject) ? "C gives it, so kept must name the object that it lives in" : undefined;
  const holder = holderIn(call, by);
  if (!holder) return `the function has no parameter "${by}"`;
  if (!objectIn(holder)) return `its holder, ${by}, is no object`;
  if (livesInItself(target, holder, call)) return "it would hold itself";
  if (by !== "return" && isOwned(holder) && !holder.note?.out && !holder.note?.inOut)
    return `its holder, ${by}, ends with this call, since it is owned`;
}

function toText({ name, parameters, result }: CFunction, code: Parameter): Objection {
  const character = pointeeIn(result.type);
  if (!character || basicOf(character)?.size !== 1) return `${name} gives no text`;
  const kindOf = ({ type }: Parameter) => (pointeeIn(type) ? "pointer" : basicOf(type)?.size);
  const takesCode = parameters.length <= 1 && parameters.every((each) => kindOf(each) === kindOf(code));
  return takesCode ? undefined : `${name} must take its result, or nothing`;
}

export function toThrows({ result, parameters, note }: CFunction, throws: CFunction | true): Objection {
  if (isVoid(result.type)) return "it has no result";
  if (!note?.ok && !pointeeIn(result.type)) return "nothing says when it has failed; give it the note ok";
  if (isOwned(result) && parameters.some((each) => each.note?.out || each.note?.inOut))
    return "the call would give only its outputs, and the object that it returns would be lost";
  return throws === true ? undefined : toText(throws, result);
}
