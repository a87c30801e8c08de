// Whether a place is sure to lie outside the arena that is given it.
import type { Owner, Ref, State } from "./state.js";

export const NEW_ARENAS = ["arena"];
const LOOSE = ["uninit", "init", "zeroed", "fromBytes", "transmute", "allocate", "memoryOver"];

export type Misplacement = "otherArena" | "noArena";

/** The origin of what an operation makes. `isLocal` says that the call is in the function at hand. */
export function originOf(operation: string | undefined, isLocal: boolean): Owner["origin"] {
  if (NEW_ARENAS.includes(operation ?? "")) return isLocal ? "localArena" : "constantArena";
  return LOOSE.includes(operation ?? "") ? "noArena" : undefined;
}

export function misplacementOf(state: State, arena: Ref | undefined, place: Ref | undefined): Misplacement | undefined {
  const originAt = (owner: number | undefined) => (owner === undefined ? owner : state.owners.get(owner)?.origin);
  const home = state.lifeOf(place).find(originAt);
  const [ours, theirs] = [originAt(arena?.owner), originAt(home)];
  if (theirs === "noArena") return "noArena";
  if (!ours || !theirs || home === arena?.owner) return undefined;
  // A parameter may be any arena that was there before the function started.
  const differ = [ours, theirs].includes("localArena") || ![ours, theirs].includes("givenArena");
  return differ ? "otherArena" : undefined;
}
