import { MemoryError } from "../../internals.js";
import { sendingFunction } from "../callbacks.js";
import type { Context } from "../context.js";
import type { FuncSpec, PointerSpec, RefSpec, ValueSpec } from "../specs.js";
import { sendingPointer } from "./pointers.js";
import { sendingRef } from "./refs.js";
import type { Sender } from "./sender.js";
import { sendingValue } from "./values.js";

/**
 * How an argument is sent that is no number and no object. With `mustLast`, C uses it after the frame has ended, so that
 * nothing can be copied or lent for it.
 */
export function senderOf(
  context: Context,
  spec: FuncSpec | RefSpec | PointerSpec | ValueSpec,
  mustLast: boolean,
  path: string,
): Sender {
  const size = context.host.pointerSize;
  switch (spec.how) {
    case "func":
      return sendingFunction(context, spec, !mustLast, path);
    case "value":
      return sendingValue(spec.codec, !mustLast, path);
    case "pointer":
      // What C wrote later to the copy of a typed array would be lost.
      return sendingPointer(spec, !mustLast && !spec.kept, path);
    case "ref": {
      if (spec.drop) throw new MemoryError("invalid-layout", "the option drop is for a ref that C gives", path);
      const rules = { size, count: spec.count, pointee: () => spec.codec, readOnly: true };
      return mustLast ? sendingPointer({ rules, nullable: spec.nullable }, false, path) : sendingRef(spec, rules, path);
    }
  }
}
