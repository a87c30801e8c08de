import { type CRecord, type CType, type Member, namedMembers } from "../c/types.js";
import { bytesOf, groupMembers, obstacleIn, unitForm } from "./bit-units.js";
import { checkExtent, checkMembers } from "./check.js";
import * as forms from "./forms.js";
import { Names } from "./names.js";
import { type Extent, type PlacedField, placeStruct, placeUnion } from "./placement.js";
import { isEmptyMarker } from "./tails.js";

/** What a record needs from the translation around it. A path such as `stat.st_atim` names a part in warnings. */
export interface RecordContext {
  formOf(type: CType, path: string): forms.Form;
  tailOf(type: CType, path: string): forms.Form;
  bytesFor(what: string, extent: Extent, path: string): forms.Form;
  isReserved(name: string): boolean;
}

export interface RecordShape extends Pick<CRecord, "kind" | "members">, Extent {
  readonly hasTail?: boolean;
}

const NO_BYTES: forms.Form = {
  ...forms.scalar("never"),
  comment: "Has no bytes, so it cannot be the field that is written.",
};

/** The form of a struct or a union, checked against the compiler's facts. */
export function recordForm(shape: RecordShape, path: string, context: RecordContext): forms.Form {
  // A union with a field that needs no write would count as written from the start. So no field
  // of one is reserved, and an empty one is `never`.
  const isUnion = shape.kind === "union" && shape.members.length > 0;
  const isReserved = ({ name }: Member) => !isUnion && name !== undefined && context.isReserved(name);
  const isUnwritable = ({ bitSize }: Member) => isUnion && bitSize === 0 && shape.size > 0;

  const members = shape.members
    .filter((member) => !(member.isBitField && isReserved(member)))
    .flatMap((member) =>
      isUnwritable(member) ? namedMembers([member]).filter((inner) => !isEmptyMarker(inner)) : member,
    );
  const names = new Names(namedMembers(shape.members).map(({ name }) => name!));
  const groups = isUnion ? members.map((member) => [member]) : groupMembers(members);

  function unitField(unit: readonly Member[], next: Member | undefined): PlacedField {
    const name = names.next("bits");
    const { start, size } = bytesOf(unit);
    const obstacle = obstacleIn(unit);
    const limit = next && !isUnion ? Math.floor(next.bitOffset / 8) : shape.size;
    const form = obstacle
      ? context.bytesFor(obstacle, { size, align: 1 }, `${path}.${name}`)
      : unitForm(unit, limit, names);
    return { name, form, offset: start };
  }

  function memberField(member: Member): PlacedField {
    const name = member.name ?? names.next("anon");
    const offset = member.bitOffset / 8;
    if (isUnwritable(member)) return { name, form: NO_BYTES, offset };
    if (shape.hasTail && member === members.at(-1))
      return { name, form: context.tailOf(member.type, `${path}.${name}`), offset };
    const form = context.formOf(member.type, `${path}.${name}`);
    return { name, form: isReserved(member) ? forms.reserved(form) : form, offset };
  }

  const fields = groups.map((group, index) =>
    group[0]!.isBitField ? unitField(group, groups[index + 1]?.[0]) : memberField(group[0]!),
  );
  const form = (isUnion ? placeUnion : placeStruct)(fields, shape, names);

  checkExtent(form.layout, shape);
  const homes = groups.flatMap((group, index) => group.map((member) => [member, fields[index]!.name] as const));
  checkMembers(form.layout, members, new Map(homes));
  return { ...form, hasTail: shape.hasTail };
}
