// Whether a place is sure to lie outside the arena or the library that is given it.
import type { Call } from "../syntax.js";
import type { Origin, Ref, State } from "./state.js";

const NEW_ARENAS = ["arena", "Library.arena"];
const LOOSE = ["uninit", "init", "zeroed", "fromBytes", "transmute", "allocate", "memoryOver"];

export type Misplacement = "otherArena" | "noArena" | "outOfReach";

/** The origin of what an operation makes. `isLocal` says that the call is in the function at hand. */
export function originOf(operation: string | undefined, call: Call, isLocal: boolean): Origin | undefined {
  if (LOOSE.includes(operation ?? "")) return { made: "noArena" };
  if (!NEW_ARENAS.includes(operation ?? "")) return undefined;
  const isIsolated = operation === "arena" && call.arguments.length === 0;
  return { made: isLocal ? "localArena" : "constantArena", isIsolated };
}

const originAt = (state: State, owner: number | undefined) =>
  owner === undefined ? owner : state.owners.get(owner)?.origin;

const homeOf = (state: State, place: Ref | undefined) => state.lifeOf(place).find((owner) => originAt(state, owner));

export function misplacementOf(state: State, arena: Ref | undefined, place: Ref | undefined): Misplacement | undefined {
  const home = homeOf(state, place);
  const [ours, theirs] = [originAt(state, arena?.owner)?.made, originAt(state, home)?.made];
  if (theirs === "noArena") return "noArena";
  if (!ours || !theirs || home === arena?.owner) return undefined;
  // A parameter may be any arena that was there before the function started.
  const differ = [ours, theirs].includes("localArena") || ![ours, theirs].includes("givenArena");
  return differ ? "otherArena" : undefined;
}

/** Two libraries may share an address space, so only a place that is in none of them is sure to be in the wrong one. */
export function isOutOfReach(state: State, place: Ref): boolean {
  const origin = originAt(state, homeOf(state, place));
  return origin?.made === "noArena" || !!origin?.isIsolated;
}
