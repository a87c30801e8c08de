import type { CommentOf } from "../c/comments.js";
import type { Target } from "../c/target.js";
import { type CRecord, type CType, isOpenArray, type Member, namedMembers } from "../c/types.js";
import { Failure } from "../failure.js";
import { bytesOf, groupMembers, obstacleIn, unitForm } from "./bit-units.js";
import { notedType } from "./noted-type.js";
import { checkExtent, checkMembers } from "./check.js";
import * as forms from "./forms.js";
import { Names } from "./names.js";
import { type Extent, type NamedExtent, type PlacedField, placeStruct, placeUnion } from "./placement.js";
import { isEmptyMarker } from "./tails.js";
import { assumedOfPlace } from "./target-bound.js";

/** What a record needs from the translation around it. A path such as `stat.st_atim` names a part in warnings. */
export interface RecordContext {
  readonly commentOf: CommentOf;
  readonly target: Target;
  formOf(type: CType, path: string, options?: forms.PointerOptions): forms.Form;
  /** None unless the field is a function pointer that JavaScript can stand in for. */
  functionPointerOf(type: CType, path: string): forms.Form | undefined;
  tailOf(type: CType, path: string, count: string | undefined): forms.Form;
  bytesFor(what: string, extent: Extent, path: string): forms.Form;
  isReserved(name: string): boolean;
}

export interface RecordShape extends Pick<CRecord, "kind" | "members">, NamedExtent {
  readonly tailLength?: 0 | 1;
}

const NO_BYTES: forms.Form = {
  ...forms.scalar("never"),
  comment: "Has no bytes, so it cannot be the field that is written.",
};

/** The paths of the members that C names as if they stood in the record itself: bit-fields, and those of anonymous members. */
function pathsIn(group: readonly Member[], { name, form }: PlacedField): string[] {
  if (group[0]!.name === name) return [];
  const inner = form.paths ?? [];
  const names = namedMembers(group)
    .filter((member) => !isEmptyMarker(member))
    .map((member) => member.name!);
  return names.map((each) => `${name}.${inner.find((path) => path.endsWith(`.${each}`)) ?? each}`);
}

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
  const fieldNames = groups.map(([first]) =>
    first!.isBitField ? names.next("bits") : (first!.name ?? names.next("anon")),
  );

  function countPath({ name, note }: Member): string | undefined {
    if (note?.count === undefined) return undefined;
    const index = groups.findIndex((group) =>
      group.some((member) => member.name === note.count && !isReserved(member)),
    );
    if (index < 0) throw new Failure(`the note on ${path}.${name}: its count, ${note.count}, is padding by --reserved`);
    return groups[index]![0]!.isBitField ? `${fieldNames[index]}.${note.count}` : note.count;
  }

  function unitField(unit: readonly Member[], name: string, next: Member | undefined): PlacedField {
    const { start, size } = bytesOf(unit);
    const obstacle = obstacleIn(unit);
    const limit = next && !isUnion ? Math.floor(next.bitOffset / 8) : shape.size;
    const form = obstacle
      ? context.bytesFor(obstacle, { size, align: 1 }, `${path}.${name}`)
      : unitForm(unit, limit, names);
    const comments = unit.flatMap((member) =>
      [context.commentOf(member)].filter(Boolean).map((text) => `\`${name}.${member.name}\`: ${text}`),
    );
    return { name, form, offset: start, doc: comments.join("\n\n") };
  }

  function memberForm(member: Member, name: string): forms.Form {
    if (isUnwritable(member)) return NO_BYTES;
    const [type, where] = [notedType(member), `${path}.${name}`];
    if (shape.tailLength !== undefined && member === members.at(-1))
      return context.tailOf(type, where, countPath(member));
    const typed = !isReserved(member) && context.functionPointerOf(type, where);
    if (typed) return typed;
    const form = context.formOf(type, where, {
      ...member.note,
      count: isOpenArray(member) ? undefined : countPath(member),
    });
    return isReserved(member) ? forms.reserved(form) : form;
  }

  const fields = groups.map((group, index): PlacedField => {
    const [member, name] = [group[0]!, fieldNames[index]!];
    if (member.isBitField) return unitField(group, name, groups[index + 1]?.[0]);
    const field = { name, form: memberForm(member, name), offset: member.bitOffset / 8 };
    const paths = pathsIn(group, field).map((each) => `\`${each}\``);
    return {
      ...field,
      doc: paths.length > 0 ? `Has no name in C. It holds ${paths.join(", ")}.` : context.commentOf(member),
    };
  });
  const marked = fields.map((field, index) => ({
    ...field,
    form: forms.assuming(field.form, assumedOfPlace(shape, groups[index]!, context.target)),
  }));
  const form = (isUnion ? placeUnion : placeStruct)(marked, shape, names);

  checkExtent(form.layout, shape);
  const homes = groups.flatMap((group, index) => group.map((member) => [member, fieldNames[index]!] as const));
  checkMembers(form.layout, members, new Map(homes));
  return {
    ...form,
    tailLength: shape.tailLength,
    paths: groups.flatMap((group, index) => pathsIn(group, fields[index]!)),
  };
}
