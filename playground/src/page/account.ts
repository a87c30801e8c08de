// Says in words what foreign code did to one map.
import { type MapState, type ShownByte, within } from "./replay.js";
import { runsOf } from "./rows.js";
import { nameOf, type Slot } from "./slots.js";

const MAX_NAMES = 4;

const WORDS = {
  C: { given: "C is given", wrote: "C wrote", left: "C left alone" },
  // A write of the value that a byte has already does not show.
  function: { given: "The function is given", wrote: "The function changed", left: "It left unchanged" },
};

function listOf(names: readonly string[]): string {
  const more = names.length - MAX_NAMES;
  return more > 1 ? `${names.slice(0, MAX_NAMES).join(", ")} and ${more} more` : names.join(", ");
}

function offsetsOf(bytes: readonly ShownByte[]): string[] {
  const runs = runsOf(bytes, (a, b) => a.offset + 1 === b.offset);
  return runs.map((run) => `bytes ${run[0].offset}..${run.at(-1)!.offset + 1}`);
}

export function accountOf({ crossing, info, ending, justEnded }: MapState, slots: readonly Slot[]): string[] {
  if (justEnded && ending === "freed by C") return ["C freed these bytes."];
  if (!crossing) return [];
  const words = WORDS[crossing.by];
  const isGiven = (byte: ShownByte) => within(crossing.given, byte);
  const isWritten = (byte: ShownByte) => crossing.wrote.some((range) => within(range, byte));
  const filled = slots.filter(({ padding }) => !padding);
  const bytes = filled.flatMap((slot) => slot.bytes);
  if (crossing.phase === "given") {
    const given = bytes.filter(isGiven);
    const isFiller = given.length > 0 && given.every(({ foreign }) => foreign === "preset");
    const which = given.length < bytes.length ? listOf(offsetsOf(given)) : "these bytes";
    return [`${words.given} ${which}${isFiller ? ", to fill" : ""}.`];
  }
  const touched = filled.filter((slot) => slot.bytes.some(isWritten));
  const partly = (slot: Slot) => (crossing.by === "C" && !slot.bytes.every(isWritten) ? "part of " : "");
  const wrote = info.raw ? offsetsOf(bytes.filter(isWritten)) : touched.map((slot) => partly(slot) + nameOf(slot));
  const left = info.raw
    ? offsetsOf(bytes.filter((byte) => isGiven(byte) && !isWritten(byte)))
    : filled.filter((slot) => slot.bytes.some(isGiven) && !slot.bytes.some(isWritten)).map((slot) => nameOf(slot));
  if (!wrote.length) return [`${words.left}: all of these bytes.`];
  return [`${words.wrote}: ${listOf(wrote)}.`, ...(left.length ? [`${words.left}: ${listOf(left)}.`] : [])];
}
