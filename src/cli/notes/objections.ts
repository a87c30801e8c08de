// Why a note does not suit its subject. Each rule may rely on the notes that come before its own in `NOTE_NAMES`.
import {
  basicOf,
  type Call,
  type CType,
  hasSize,
  innermostOf,
  isOpenArray,
  isRecord,
  isVoid,
  type Member,
  namedMembers,
  oneElementTail,
  type Pointer,
  withoutTypedefs,
} from "../c/types.js";
import { counterIndex, factorsOf, fixedLengthOf, isFixed, MOST_FACTORS } from "../module/lengths.js";
import { notedType } from "../module/noted-type.js";
import { textOf } from "../module/scalars.js";
import { tailViews } from "../module/tails.js";
import type { Comparison, Note, NoteName } from "./note.js";
import { toDrop, toKept, toNoObject, toNullable, toOwned, toThrows, toType } from "./object-objections.js";
import type { Subject } from "./subjects.js";

type Objection = string | undefined;
type Typed = Exclude<Subject, { kind: "function" | "type" }>;

const NO_POINTER = "it is no pointer";
const IN_NO_CALL = "it is no parameter and no result";

function pointerIn(type: CType): Pointer | undefined {
  const actual = withoutTypedefs(type);
  return actual.kind === "pointer" ? actual : undefined;
}

const isInteger = (type: CType): boolean => /signed$/.test(basicOf(type)?.encoding ?? "");

const isResult = (subject: Typed): boolean => subject.kind === "result" && subject.holder.result === subject.target;

function toCharacters(subject: Typed, name: "bytes" | "text"): Objection {
  const { type, note } = subject.target;
  const unit = innermostOf(type);
  if (unit === type || !(isVoid(unit) || (isInteger(unit) && basicOf(unit)!.size === 1)))
    return "it is no array of char, and no pointer to char or void";
  if (name === "text" && note?.bytes) return "it also has the note bytes";
  if (name === "text" && isOpenArray(subject.target)) return "a flexible member holds numbers";
}

function toTail(subject: Typed): Objection {
  if (subject.kind !== "field" || oneElementTail(subject.outermost) !== subject.target)
    return "it is not the last member of a struct, of the form T x[1]";
  if (subject.target.note?.text) return "it also has the note text";
}

function toLossy({ target }: Typed): Objection {
  const type = notedType(target);
  if (innermostOf(type) === type || !textOf(innermostOf(type)) || isOpenArray(target) || target.note?.tail)
    return "it holds no text";
  if (target.note?.room) return "it also has the note room, and so holds no text yet";
}

/** What all the notes on the elements behind a pointer demand. Those of a `void *` are bytes. */
function toElements({ target }: Typed): Objection {
  const pointer = pointerIn(target.type);
  if (!pointer) return NO_POINTER;
  if (!hasSize(pointer.target) && !isVoid(pointer.target)) return "its target has no size";
}

function toFlexibleTarget({ target }: Typed): Objection {
  const pointee = withoutTypedefs(pointerIn(target.type)!.target);
  if (isRecord(pointee) && (tailViews(pointee).some((view) => view.isComplete) || oneElementTail(pointee)?.note?.tail))
    return "its target has a flexible member, and so no fixed size";
}

/** What all the notes that let C write demand. */
function toWriting(subject: Typed): Objection {
  const { type, note } = subject.target;
  const other = (["const", "out", "inOut"] as const).find((name) => note?.[name]);
  if (pointerIn(type)?.isConst) return "it points to const";
  return other ? `it also has the note ${other}` : toElements(subject);
}

/** With `const`, an `out` gives a copy of what the pointer that C fills leads to. */
function toCopiedOutput({ target }: Extract<Typed, { kind: "parameter" }>): Objection {
  const outer = pointerIn(notedType(target))!;
  const inner = pointerIn(outer.target);
  if (!inner) return "it also has the note const, and is no pointer to a pointer";
  if (outer.isConst) return "it points to const";
  if (target.use) return `it also has the note const, and gives an object of the resource ${target.use.resource.name}`;
  if (fixedLengthOf(target)) return "it also has the note const, and leads to several pointers";
  return hasSize(inner.target)
    ? undefined
    : "it also has the note const, and what C gives has no size; for void, add bytes or text";
}

function toOutput(subject: Typed, name: "out" | "inOut"): Objection {
  if (subject.kind !== "parameter") return "it is no parameter of a function";
  if (name === "out" && subject.target.note?.const) return toCopiedOutput(subject);
  const objection = toWriting(subject);
  if (objection) return objection;
  const { type, length, note } = subject.target;
  if (note?.length || typeof length === "number") return undefined;
  const { target } = pointerIn(type)!;
  // An output is one value, and C would write past it.
  const isBuffer = !!length || isVoid(target) || !!textOf(target) || (!!note?.text && isInteger(target));
  return isBuffer ? "it is a buffer of no fixed length; use room and count, or give it a length" : undefined;
}

function toRoom(subject: Typed): Objection {
  if (isResult(subject)) return "C gives this pointer";
  if (subject.kind === "result" && subject.target.note?.count === undefined)
    return "C gives this pointer, and no count says where the room ends";
  return toWriting(subject) ?? toFlexibleTarget(subject);
}

function toFieldCount(siblings: readonly Member[], count: string): Objection {
  const integers = siblings.filter(({ name, type }) => name !== undefined && isInteger(type)).map(({ name }) => name);
  if (!integers.includes(count))
    return `"${count}" is not among the integers of the same struct (${integers.join(", ") || "none"})`;
}

function toFactor(call: Call, factor: string, countsResult: boolean): Objection {
  if (isFixed(factor)) return undefined;
  const counter = call.parameters[counterIndex(call, factor)];
  if (!counter) return `the function has no parameter "${factor}"`;
  const [pointer, note] = [pointerIn(counter.type), counter.note];
  if (!isInteger(pointer?.target ?? counter.type) || fixedLengthOf(counter))
    return `the parameter ${factor} is no integer`;
  // An `out` has its value only after the call.
  if (pointer && !note?.inOut && !(countsResult && note?.out))
    return `the parameter ${factor} is a pointer, and needs the note ${countsResult ? "out or " : ""}inOut to be a count`;
}

function toParameterCount(subject: Exclude<Typed, { kind: "field" }>, count: string): Objection {
  const factors = factorsOf(count);
  if (factors.length > MOST_FACTORS) return "a count is one parameter, or the product of two";
  const isGiven = isResult(subject) || !!subject.target.note?.out;
  return factors.map((factor) => toFactor(subject.holder, factor, isGiven)).find(Boolean);
}

function toCount(subject: Typed, count: string): Objection {
  const { type, note } = subject.target;
  if (subject.kind === "field" && (note?.tail || isOpenArray(subject.target))) {
    const { members } = subject.outermost;
    if (namedMembers(members.slice(-1)).some(({ name }) => name === subject.target.name))
      return toFieldCount(members, count);
  }
  const pointer = pointerIn(type);
  if (!pointer) return subject.kind === "field" ? "it is no pointer and no flexible last member" : NO_POINTER;
  if (!hasSize(pointer.target) && !isVoid(pointer.target)) return "its target has no size";
  if (note?.length) return "it also has the note length";
  if ((note?.out && !note.const) || note?.inOut) return "out and inOut stand for one value; use room for an array";
  if (subject.kind !== "field") return toParameterCount(subject, count);
  return subject.holder.kind === "union" ? "it lies in a union" : toFieldCount(subject.holder.members, count);
}

function toOk(result: CType, { operator, value }: Comparison): Objection {
  if (pointerIn(result))
    return value === 0n && /^[=!]=$/.test(operator) ? undefined : 'its result is a pointer, which takes 0 or "!=0"';
  const { encoding, size = 0 } = basicOf(result) ?? {};
  if (encoding !== "bool" && !isInteger(result)) return "its result is no integer";
  const bits = encoding === "bool" ? 1 : size * 8;
  const exact = encoding === "signed" ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  if (exact !== value) return `its result is never ${value}`;
  if (encoding !== "signed" && value === 0n && /^(>=|<)$/.test(operator)) return "its result is never negative";
}

export function objectionTo(subject: Subject, name: NoteName, note: Note): Objection {
  if (subject.kind === "function") {
    if (name === "throws") return note.throws ? toThrows(subject.target, note.throws) : undefined;
    return name === "ok"
      ? toOk(subject.target.result.type, note.ok!)
      : "it is a function; name one of its parameters, or return";
  }
  if (note[name] === false) return undefined;
  if (subject.kind === "type") return toType(subject.target, name, note);
  switch (name) {
    case "ok":
    case "throws":
      return "it is no function";
    case "resource":
    case "threadSafe":
      return "it is no type";
    case "owned":
      return subject.kind === "field" ? IN_NO_CALL : toOwned(subject);
    case "nullable":
      return subject.kind === "field" ? IN_NO_CALL : toNullable(subject);
    case "drop":
      return subject.kind === "field" ? IN_NO_CALL : toDrop(subject, note.drop!);
    case "kept":
      return subject.kind === "field" ? IN_NO_CALL : toKept(subject, note.kept || true);
    case "nonNull":
      return pointerIn(subject.target.type) ? undefined : NO_POINTER;
  }
  const objection = subject.kind !== "field" && toNoObject(subject.target, name);
  if (objection) return objection;
  switch (name) {
    case "bytes":
    case "text":
      return toCharacters(subject, name);
    case "tail":
      return toTail(subject);
    case "const":
      return toElements(subject);
    case "length":
      return toElements(subject) ?? toFlexibleTarget(subject);
    case "lossy":
      return toLossy(subject);
    case "out":
    case "inOut":
      return toOutput(subject, name);
    case "room":
      return toRoom(subject);
    case "count":
      return toCount(subject, note.count!);
  }
}
