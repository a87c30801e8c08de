// Writes one module for several targets: the types once, and for each target a function that builds its values.
import type { Constant } from "../c/types.js";
import { block, code, type Code, joined, type Part, stringLiteral } from "../module/code.js";
import type { Translated } from "../module/generate.js";
import { asIdentifier, type Names } from "../module/names.js";
import { docOfConstant, docOfExport, printExportType, printModule, printValue } from "../module/print.js";
import { printTableType, rowId, type Table, tableValue } from "../module/tables.js";
import { referencesIn, replaced } from "./common-type.js";
import type { Common } from "./common.js";

const isShared = (values: readonly Constant["value"][]): boolean =>
  values.every((value) => Object.is(value, values[0]));

function typeOfConstant(values: readonly Constant["value"][]): string {
  const [value] = values as [Constant["value"]];
  const isLiteral = isShared(values) && (typeof value !== "number" || Number.isFinite(value));
  return isLiteral ? printValue(value) : typeof value;
}

/** With only the rows that all targets have. */
const commonTables = ({ tables }: Translated, { types }: Common): Table[] =>
  tables
    .map((table) => ({
      ...table,
      rows: table.rows.flatMap((row) => {
        const type = types.get(rowId(table.name, row.key));
        return type ? { ...row, type } : [];
      }),
    }))
    .filter(({ holds, rows }) => holds === "function" || rows.length > 0);

/** The statements that build one target's layouts and tables. */
function declarationsOf(module: Translated, common: Common): Code[] {
  const tables = commonTables(module, common);
  const values = new Map(module.exports.flatMap(({ name, form }) => (form ? [[name, form.value] as const] : [])));
  // A reserved field may be of a type that the other targets lack.
  const needed = new Set([...values.keys()].filter((name) => common.types.has(name)));
  for (const name of needed) for (const used of referencesIn(values.get(name) ?? "")) needed.add(used);
  return [
    ...[...values]
      .filter(([name]) => needed.has(name))
      .map(([name, value]) => code`const ${name}${common.types.has(name) ? `: ${name}` : ""} = ${value};`),
    ...tables.map((table) => code`const ${table.name}: ${table.name} = ${tableValue(table)};`),
  ].map((statement) => replaced(statement, common.changes));
}

export function printForTargets(modules: readonly Translated[], common: Common, names: Names): string {
  const first = modules[0]!;
  const exports = first.exports.filter(({ name }) => common.types.has(name));
  const tables = commonTables(first, common);
  const constants = first.constants.flatMap((entry) => {
    const values = common.constants.get(entry.name);
    return values ? { ...entry, values } : [];
  });
  const [valuesType, sharedName] = [names.claim("TargetValues"), names.claim("constants")];

  const members = [
    ...exports.flatMap((entry) => [...docOfExport(entry), `readonly ${entry.name}: ${entry.name};`]),
    ...tables.map(({ name }) => `readonly ${name}: ${name};`),
    ...constants.flatMap(({ values, ...entry }) => [
      ...docOfConstant({ ...entry, constant: { ...entry.constant, value: values[0]! } }),
      `readonly ${entry.name}: ${typeOfConstant(values)};`,
    ]),
  ];
  const constantsOf = (shared: boolean, index: number): string[] =>
    constants.flatMap(({ name, values }) =>
      isShared(values) === shared ? `${name}: ${printValue(values[index]!)},` : [],
    );

  const builders = modules.map((module, index) => {
    const name = names.claim(`for_${asIdentifier(module.triple)}`);
    const values = [
      ...[...exports, ...tables].map(({ name }) => `${name},`),
      `...${sharedName},`,
      ...constantsOf(false, index),
    ];
    const body = block([...declarationsOf(module, common), code`return ${block(values)};`]);
    return {
      entry: `${stringLiteral(module.triple)}: ${name},`,
      source: code`function ${name}(): ${valuesType} ${body}`,
    };
  });

  const sections: Part[] = [
    ...exports.map((entry) => printExportType(entry, common.types.get(entry.name)!)),
    ...tables.map(printTableType),
    code`${"/** What `forTarget` gives. */"}\nexport interface ${valuesType} ${block(members)}`,
    code`const ${sharedName} = ${block(constantsOf(true, 0))} as const;`,
    ...builders.map(({ source }) => source),
    joined(
      [
        "/** The layouts, constants and signatures for a library: pass `lib.target`. They are built at the first call. */",
        code`export const forTarget: (target: string) => ${valuesType} = byTarget(${block(builders.map(({ entry }) => entry))});`,
      ],
      "\n",
    ),
  ];
  return printModule(modules.map(({ triple }) => triple).join(", "), sections, names);
}
