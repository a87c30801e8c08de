// A `flexible` field must be the last of the struct itself. C also lets one end an anonymous member, and Linux
// wraps it as `struct { struct { } __empty_items; T items[]; }`, so that it may stand in a union.
import {
  type CRecord,
  isOpenArray,
  isRecord,
  type Member,
  namedMembers,
  shifted,
  withoutTypedefs,
} from "../c/types.js";

/** A record seen as one flat struct, whose last member is an array of no set length. */
export interface TailView {
  readonly members: readonly Member[];
  /** False if the way to the tail leads through a union, whose other members the view then lacks. */
  readonly isComplete: boolean;
}

export function isEmptyMarker({ type }: Member): boolean {
  const actual = withoutTypedefs(type);
  return isRecord(actual) && actual.size === 0 && actual.members.length === 0;
}

function waysToTails({ kind, members }: CRecord): Member[][] {
  const before = kind === "union" ? [] : members.slice(0, -1).filter((member) => !isEmptyMarker(member));
  return (kind === "union" ? members : members.slice(-1)).flatMap((last) => {
    if (isOpenArray(last)) return [[...before, last]];
    const inner = withoutTypedefs(last.type);
    if (last.name !== undefined || !isRecord(inner)) return [];
    return waysToTails(inner).map((way) => [...before, ...way.map((member) => shifted(member, last.bitOffset))]);
  });
}

export function tailViews(record: CRecord): TailView[] {
  const sizedCount = (members: readonly Member[]) => namedMembers(members).filter(({ bitSize }) => bitSize > 0).length;
  return waysToTails(record).map((members) => ({
    members,
    isComplete: sizedCount(members) === sizedCount(record.members),
  }));
}
