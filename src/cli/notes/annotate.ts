// Puts each note on the types, fields, parameters and functions that its key names.
import type { Declarations } from "../c/read-headers.js";
import { hasOutputs } from "../c/types.js";
import { Failure } from "../failure.js";
import { type Entry, type Note, NOTE_NAMES, type NoteName } from "./note.js";
import { objectionTo } from "./objections.js";
import { isResource, markDestructors, markObjects, parametersIn } from "./objects.js";
import { type Subject, subjectsIn } from "./subjects.js";

const NAMES_SHOWN = 12;

const listed = (names: readonly string[]): string =>
  names.slice(0, NAMES_SHOWN).join(", ") +
  (names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "");

const nameOf = ({ kind, keys, aliases, target }: Subject): string =>
  kind === "type" ? target.name : (keys[0] ?? aliases![0]!);

const isPattern = ({ key }: Entry): boolean => key.includes("*");

/** A star stays within one part of a key, so that `git_*` names functions and not their parameters too. */
const matcherOf = (key: string): RegExp =>
  new RegExp(
    `^${key.replace(/[^\w*]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`).replace(/\*+/g, "[^.]*")}$`,
  );

/** A key that gives one of these notes settles the others too. */
const ALTERNATIVES: readonly (readonly NoteName[])[] = [
  ["out", "inOut", "room", "const"],
  ["count", "length"],
  ["bytes", "text"],
];

const settles = ({ note }: Entry, name: NoteName): boolean =>
  name in note || !!ALTERNATIVES.find((names) => names.includes(name))?.some((other) => note[other]);

function shown(value: Note[NoteName]): unknown {
  if (typeof value !== "object") return value;
  return "symbol" in value ? value.symbol : `${value.operator}${value.value}`;
}

const TYPE_NOTES: readonly NoteName[] = ["resource", "drop", "threadSafe"];

/** A key such as `git_*` names types and functions alike, and each note is meant for one of the two. */
function meantFor(name: NoteName, subjects: readonly Subject[]): readonly Subject[] {
  const meant = subjects.filter(({ kind }) => kind !== (TYPE_NOTES.includes(name) ? "function" : "type"));
  return meant.length > 0 ? meant : subjects;
}

function whyUnmatched({ key }: Entry, subjects: readonly Subject[], { functions, leftOut }: Declarations): string {
  const owner = matcherOf(key.includes(".") ? key.slice(0, key.lastIndexOf(".")) : key);
  const parts = subjects.flatMap(
    ({ keys }) => keys.find((each) => each.includes(".") && owner.test(each.slice(0, each.lastIndexOf(".")))) ?? [],
  );
  if (parts.length > 0 && !key.includes("*")) return `; there are ${listed(parts)}`;
  const missing = leftOut.find(({ kind, name }) => kind === "function" && matcherOf(key.split(".")[0]!).test(name));
  if (missing) return `; ${missing.name} is left out, since ${missing.reason}`;
  return ` that is imported; a key is type.field${functions ? ", function.parameter, function.return, function or type" : ""}`;
}

function fail(_entry: Entry, failure: Failure): void {
  throw failure;
}

/** Gives the warnings. A key without a star must suit all that it names, and one with a star at least one. */
export function annotate(declarations: Declarations, entries: readonly Entry[], onUnmatched = fail): string[] {
  if (entries.length === 0) return [];
  const { reached, signatureTypes, functions = [], callbacks } = declarations;
  const subjects = subjectsIn([...reached, ...signatureTypes], functions, callbacks);
  // An exact key wins over a pattern, and a later pattern over an earlier one.
  const strongestFirst = [...entries.filter((entry) => !isPattern(entry)), ...entries.filter(isPattern).reverse()];
  const matches = new Map<Entry, Subject[]>();
  const entriesOf = new Map<Subject, Entry[]>();
  for (const entry of strongestFirst) {
    const matcher = matcherOf(entry.key);
    const found = subjects.filter(
      ({ keys, aliases }) => keys.some((key) => matcher.test(key)) || aliases?.includes(entry.key),
    );
    if (found.length === 0)
      onUnmatched(entry, new Failure(`${entry.where} matches nothing${whyUnmatched(entry, subjects, declarations)}`));
    matches.set(entry, found);
    for (const subject of found) entriesOf.set(subject, [...(entriesOf.get(subject) ?? []), entry]);
  }

  function isOverruled(entry: Entry, subject: Subject, name: NoteName): boolean {
    const first = entriesOf.get(subject)!.find((other) => settles(other, name))!;
    if (first !== entry && !isPattern(entry) && shown(first.note[name]) !== shown(entry.note[name]))
      throw new Failure(`${entry.where}: ${name} contradicts the key "${first.key}", which names the same thing`);
    return first !== entry;
  }

  function apply(entry: Entry, name: NoteName): string[] {
    const meant = meantFor(name, matches.get(entry)!);
    if (meant.length === 0) return [];
    const matcher = matcherOf(entry.key);
    const unsuited: { subject: Subject; text: string }[] = [];
    for (const subject of meant.filter((each) => !isOverruled(entry, each, name))) {
      if (subject.kind === "type" && !declarations.functions && TYPE_NOTES.includes(name))
        throw new Failure(`${entry.where}: ${name} needs --functions`);
      if (subject.kind === "type" && !subject.target.note)
        subject.target.name = subject.keys.find((key) => matcher.test(key))!;
      const objection = objectionTo(subject, name, entry.note);
      if (objection) unsuited.push({ subject, text: `${nameOf(subject)}, since ${objection}` });
      else subject.target.note = { ...subject.target.note, [name]: entry.note[name] };
    }
    // A struct and a function may share a name, as `stat` does, so an exact key too can name two things.
    if (unsuited.length === meant.length)
      throw new Failure(`${entry.where}: ${name} does not suit ${unsuited[0]!.text}`);
    const skipped = unsuited
      .filter(({ subject }) => name !== "ok" || (subject.kind === "function" && hasOutputs(subject.target)))
      .map(({ subject }) => nameOf(subject));
    return skipped.length > 0
      ? [`${entry.where}: ${name} does not suit, and is not applied to, ${listed(skipped)}`]
      : [];
  }

  // A key with no dot names a type or a function. The notes on types come first, since they say what is an object.
  const isOnType = ({ key }: Entry, name: NoteName) => TYPE_NOTES.includes(name) && !key.includes(".");
  const applyAll = (onTypes: boolean) =>
    NOTE_NAMES.flatMap((name) =>
      strongestFirst.flatMap((entry) =>
        name in entry.note && isOnType(entry, name) === onTypes ? apply(entry, name) : [],
      ),
    );

  const warnings = applyAll(true);
  const resources = subjects.flatMap(({ kind, target }) => (kind === "type" && isResource(target) ? target : []));
  const parameters = parametersIn(functions, callbacks.values());
  markObjects(parameters, resources);
  warnings.push(...applyAll(false));
  markDestructors(functions);
  const used = new Set(parameters.map(({ use }) => use?.resource));
  const unused = resources.filter((resource) => !used.has(resource)).map(({ name }) => name);
  if (unused.length > 0) warnings.push(`no function that is imported takes or gives an object of ${listed(unused)}`);
  return warnings;
}
