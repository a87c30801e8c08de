// How a fix can name a function of the library in a file, whichever way the file imports.
import type { TSESLint } from "@typescript-eslint/utils";
import { libraryName } from "./library/declarations.js";
import type { Types } from "./library/types.js";
import { is, type Node, type NodeOf } from "./syntax.js";
import { lookUp, type Source, type Variable } from "./variables.js";

const PACKAGE = "maybe-uninit";

export interface Naming {
  readonly callee: string;
  /** Adds the import, if the file lacks it. */
  readonly declare?: (fixer: TSESLint.RuleFixer) => TSESLint.RuleFix;
}

/** The variables that import a value. An assertion function that is held in any other narrows nothing. */
function importsIn(source: Source): Variable[] {
  const isType = (node: Node | null | undefined) => !!node && "importKind" in node && node.importKind === "type";
  return source.ast.body
    .flatMap((node) =>
      is(node, "ImportDeclaration", "TSImportEqualsDeclaration") ? source.getDeclaredVariables(node) : [],
    )
    .filter(({ defs }) => defs.every(({ node, parent }) => !isType(node) && !isType(parent)));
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

function newImport(source: Source, types: Types, name: string, isCommonJs: boolean): Naming {
  const { body } = source.ast;
  const imports = body.filter((node) => is(node, "ImportDeclaration"));
  const ours = imports.filter((node) => types.exports(node.source, name));
  const local = unusedName(source, name, `${name}Place`);
  const specifier = local === name ? name : `${name} as ${local}`;
  const list = ours.find(
    ({ importKind, specifiers }) => importKind !== "type" && is(specifiers.at(-1), "ImportSpecifier"),
  );
  if (list)
    return { callee: local, declare: (fixer) => fixer.insertTextAfter(list.specifiers.at(-1)!, `, ${specifier}`) };

  const from = ours[0] ? source.getText(ours[0].source) : `"${PACKAGE}"`;
  const namespace = unusedName(source, "maybeUninit", "maybeUninit");
  const line = isCommonJs ? `import ${namespace} = require(${from});` : `import { ${specifier} } from ${from};`;
  const first = body.find((node) => !(node as NodeOf<"ExpressionStatement">).directive)!;
  const last = ours.at(-1) ?? imports.at(-1);
  return {
    callee: isCommonJs ? `${namespace}.${name}` : local,
    declare: (fixer) => (last ? fixer.insertTextAfter(last, `\n${line}`) : fixer.insertTextBefore(first, `${line}\n`)),
  };
}

/** Gives nothing where no import can be added: in a script, or in JavaScript that uses `require`. */
export function nameFunction(
  { sourceCode: source, filename }: Pick<TSESLint.RuleContext<string, []>, "sourceCode" | "filename">,
  types: Types,
  name: string,
  at: Node,
): Naming | undefined {
  for (const variable of importsIn(source)) {
    const [identifier] = variable.identifiers;
    if (!identifier || lookUp(source, at, variable.name) !== variable) continue;
    if (libraryName(types.of(identifier)) === name) return { callee: variable.name };
    if (types.exports(identifier, name)) return { callee: `${variable.name}.${name}` };
  }
  const { body } = source.ast;
  const isCommonJs =
    filename.endsWith(".cts") || body.some((node) => is(node, "TSImportEqualsDeclaration", "TSExportAssignment"));
  const isModule = isCommonJs || body.some(({ type }) => /^(Import|Export)/.test(type));
  return isModule ? newImport(source, types, name, isCommonJs) : undefined;
}
