// Whether the owned objects that a call into C gives end up where something can drop them.
import { isCondition, isUnused, settled } from "../discards.js";
import { DeclaredCall, type Gift } from "../library/declared-call.js";
import { destructorsOf } from "../library/destructors.js";
import type { Types } from "../library/types.js";
import { type Call, is, type Node, wrapped } from "../syntax.js";

/** Whether the value of an expression is an object that no variable gets. */
function isLost(types: Types, node: Node, { resource }: Gift): boolean {
  if (isUnused(node) || isCondition(node)) return true;
  // An object with no destructor may well be made for one use.
  if (destructorsOf(types, resource!).length === 0) return false;
  const { parent } = node;
  if (is(parent, "MemberExpression"))
    return is(parent.property, "Identifier") && /^(address|place)$/.test(parent.property.name);
  return is(parent, "BinaryExpression") || !!DeclaredCall.of(types, parent!)?.onlyUses(node);
}

/** The same for one item of the array that an expression gives. */
function isItemLost(types: Types, array: Node, gift: Gift, index: number): boolean {
  const { parent } = array;
  if (is(parent, "MemberExpression") && is(parent.property, "Literal"))
    return parent.property.value !== index || isLost(types, wrapped(parent), gift);
  const pattern = is(parent, "VariableDeclarator") ? parent.id : undefined;
  if (!is(pattern, "ArrayPattern")) return isUnused(array);
  return !pattern.elements[index] && !pattern.elements.slice(0, index).some((element) => is(element, "RestElement"));
}

export function losesObject(types: Types, call: Call): boolean {
  const declared = DeclaredCall.of(types, call);
  const value = settled(call);
  // One that lives inside another is dropped with that. What a destructor leaves in an `inOut` is NULL.
  const mustBeKept = ({ isOwned, hasHolder, direction }: Gift) =>
    isOwned && !hasHolder && !(direction === "inOut" && declared?.destroyed);
  return !!declared?.gifts
    .filter(mustBeKept)
    .some((gift) =>
      gift.index === undefined ? isLost(types, value, gift) : isItemLost(types, value, gift, gift.index),
    );
}
