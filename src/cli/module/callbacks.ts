// The export `callbacks`, and the signatures of the fields that are function pointers.
import { declaredCallbackOf, typedefsOf } from "../c/callbacks.js";
import type { Declarations } from "../c/read-headers.js";
import type { Call } from "../c/types.js";
import { obstacleIn } from "./by-value.js";
import { docComment } from "./doc-comment.js";
import type { Names } from "./names.js";
import type { Passed } from "./signatures.js";
import { rowOf, type Table } from "./tables.js";
import type { Translation } from "./translate.js";

/** Gives the table, if it has a row, and fills in the signatures that the fields are waiting for. */
export function translateCallbacks(
  { callbacks, commentOf }: Pick<Declarations, "callbacks" | "commentOf">,
  translation: Translation,
  signatureOf: (call: Call, path: string) => Passed,
  names: Names,
): Table[] {
  const usable = new Map([...callbacks].filter(([, call]) => !obstacleIn(call)));
  const name = usable.size > 0 ? names.claim("callbacks") : "";
  const rows = Array.from(usable, ([typedef, call]) => {
    const { type, value } = signatureOf(call, typedef.name);
    return { key: typedef.name, doc: docComment(commentOf(typedef)), type: type!, value };
  });
  for (const { type, path, settle } of translation.functionPointers) {
    const typedef = typedefsOf(type).find((each) => usable.has(each));
    settle(typedef ? rowOf(name, typedef.name) : signatureOf(declaredCallbackOf(type)!, path));
  }
  return rows.length > 0 ? [{ name, holds: "callback", rows }] : [];
}
