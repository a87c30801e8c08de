// The exports that are objects: `resources`, `callbacks` and `functions`.
import { block, code, type Code, keyOf, referenceTo, stringLiteral } from "./code.js";

export interface Row {
  readonly key: string;
  readonly doc?: readonly string[];
  readonly type: Code;
  readonly value: Code;
}

export interface Table {
  readonly name: string;
  /** What a row is called in a report. */
  readonly holds: "resource" | "callback" | "function";
  readonly rows: readonly Row[];
}

/** What names a row among all the declarations of a module. */
export const rowId = (table: string, key: string): string => `${table}.${key}`;

/** The sources that name a row. */
export function rowOf(table: string, key: string): Pick<Row, "type" | "value"> {
  const indexed = `${table}[${stringLiteral(key)}]`;
  const value = keyOf(key) === key ? `${table}.${key}` : indexed;
  return { value: code`${value}`, type: referenceTo(indexed, rowId(table, key)) };
}

export const printTableType = ({ name, rows }: Table): Code =>
  code`export type ${name} = ${block(rows.flatMap(({ key, doc = [], type }) => [...doc, code`${keyOf(key)}: ${type};`]))};`;

export const tableValue = ({ rows }: Table): Code =>
  block(rows.map(({ key, value }) => code`${keyOf(key)}: ${value},`));
