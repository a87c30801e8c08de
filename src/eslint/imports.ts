// How a fix can name a function of the library in a file, whichever way the file imports.
import type { TSESLint } from "@typescript-eslint/utils";
import { libraryName } from "./library/declarations.js";
import type { Types } from "./library/types.js";
import { is, type Node, type NodeOf } from "./syntax.js";
import { lookUp, type Source } from "./variables.js";

const PACKAGE = "maybe-uninit";

export interface Naming {
  readonly callee: string;
  /** Adds the import, if the file lacks it. */
  readonly declare?: (fixer: TSESLint.RuleFixer) => TSESLint.RuleFix;
}

/** A statement that loads a module. Names can be added after `last`, if it has a list of them. */
interface Import {
  readonly statement: Node;
  readonly module: Node;
  readonly last: Node | undefined;
}

const isType = (node: Node | null | undefined) => !!node && "importKind" in node && node.importKind === "type";

/** Only in JavaScript does a `require` count as an import. An assertion function that is not imported narrows nothing. */
function importsOf(statement: Node, isJavaScript: boolean): Import[] {
  if (is(statement, "ImportDeclaration")) {
    const last = statement.specifiers.at(-1);
    return [
      {
        statement,
        module: statement.source,
        last: !isType(statement) && is(last, "ImportSpecifier") ? last : undefined,
      },
    ];
  }
  if (is(statement, "TSImportEqualsDeclaration") && is(statement.moduleReference, "TSExternalModuleReference"))
    return [{ statement, module: statement.moduleReference.expression, last: undefined }];
  const { id, init } = (isJavaScript && is(statement, "VariableDeclaration") && statement.declarations[0]) || {};
  const module =
    is(init, "CallExpression") && is(init.callee, "Identifier") && init.callee.name === "require" && init.arguments[0];
  const last = is(id, "ObjectPattern") ? id.properties.at(-1) : undefined;
  return module ? [{ statement, module, last: is(last, "Property") ? last : undefined }] : [];
}

/** A name that no scope of the file declares or uses, so that an import of it hides nothing and nothing hides it. */
function unusedName(source: Source, name: string, fallback: string): string {
  const { scopes } = source.scopeManager!;
  const isUsed = (text: string) =>
    scopes.some(
      ({ set, references }) => set.has(text) || references.some(({ identifier }) => identifier.name === text),
    );
  let unused = [name, fallback].find((text) => !isUsed(text));
  for (let count = 2; !unused; count++) if (!isUsed(`${fallback}${count}`)) unused = `${fallback}${count}`;
  return unused;
}

type Style = "import" | "require" | "importEquals";

/** A script has none: an import would make it a module. */
function styleOf({ body }: Source["ast"], filename: string, imports: readonly Import[]): Style | undefined {
  if (filename.endsWith(".cts") || body.some((node) => is(node, "TSImportEqualsDeclaration", "TSExportAssignment")))
    return "importEquals";
  if (body.some(({ type }) => /^(Import|Export)/.test(type))) return "import";
  return imports.length > 0 ? "require" : undefined;
}

function addImport(source: Source, types: Types, name: string, imports: readonly Import[], style: Style): Naming {
  const ours = imports.filter(({ module }) => types.exports(module, name));
  const local = unusedName(source, name, `${name}Place`);
  const binding = (renames: string) => (local === name ? name : `${name}${renames}${local}`);
  const last = ours.find((each) => each.last)?.last;
  if (last) {
    const added = binding(is(last, "Property") ? ": " : " as ");
    return { callee: local, declare: (fixer) => fixer.insertTextAfter(last, `, ${added}`) };
  }

  const from = ours[0] ? source.getText(ours[0].module) : `"${PACKAGE}"`;
  const namespace = unusedName(source, "maybeUninit", "maybeUninit");
  const line = {
    import: `import { ${binding(" as ")} } from ${from};`,
    require: `const { ${binding(": ")} } = require(${from});`,
    importEquals: `import ${namespace} = require(${from});`,
  }[style];
  const first = source.ast.body.find((node) => !(node as NodeOf<"ExpressionStatement">).directive)!;
  // A `require` runs where it stands, so the first one is the safest to follow.
  const neighbour = (ours[0] ?? imports.at(style === "import" ? -1 : 0))?.statement;
  return {
    callee: style === "importEquals" ? `${namespace}.${name}` : local,
    declare: (fixer) =>
      neighbour ? fixer.insertTextAfter(neighbour, `\n${line}`) : fixer.insertTextBefore(first, `${line}\n`),
  };
}

export function nameFunction(
  { sourceCode: source, filename }: Pick<TSESLint.RuleContext<string, []>, "sourceCode" | "filename">,
  types: Types,
  name: string,
  at: Node,
): Naming | undefined {
  const imports = source.ast.body.flatMap((statement) => importsOf(statement, /\.[cm]?jsx?$/.test(filename)));
  for (const variable of imports.flatMap(({ statement }) => source.getDeclaredVariables(statement))) {
    const [definition] = variable.defs;
    if (!definition || isType(definition.node) || isType(definition.parent)) continue;
    if (lookUp(source, at, variable.name) !== variable) continue;
    if (libraryName(types.of(definition.name)) === name) return { callee: variable.name };
    if (types.exports(definition.name, name)) return { callee: `${variable.name}.${name}` };
  }
  const style = styleOf(source.ast, filename, imports);
  return style && addImport(source, types, name, imports, style);
}
