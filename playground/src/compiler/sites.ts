// Describes a piece of the program for the stepper: where it is, and which type tells its state.
import ts from "typescript";
import type { Site, Typed } from "../protocol.js";
import { LIBRARY_FILE } from "./files.js";

const STATEFUL = new Set([
  "Uninit",
  "Partial",
  "Init",
  "Uninitialized",
  "DidInit",
  "Loan",
  "Ptr",
  "Memory",
  "ArrayVec",
]);
const MAX_TEXT = 48;

function shortText(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

const isFromLibrary = (symbol: ts.Symbol | undefined): symbol is ts.Symbol =>
  symbol?.declarations?.[0]?.getSourceFile().fileName === LIBRARY_FILE;

const isStateful = (type: ts.Type): boolean =>
  type.isUnionOrIntersection()
    ? type.types.some(isStateful)
    : isFromLibrary(type.symbol) && STATEFUL.has(type.symbol.name);

/** Prints types as a user would write them: `typeof Point` stands for the layout that `Point` holds. */
function typePrinter(checker: ts.TypeChecker, file: ts.SourceFile) {
  const print = (type: ts.Type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const layouts = file.statements
    .flatMap((statement) => (ts.isVariableStatement(statement) ? statement.declarationList.declarations : []))
    .flatMap(({ name }) => {
      const type = checker.getTypeAtLocation(name);
      return ts.isIdentifier(name) && isFromLibrary(type.getProperty("layout"))
        ? [[print(type), name.text] as const]
        : [];
    })
    .sort(([a], [b]) => b.length - a.length);
  return (type: ts.Type) =>
    layouts.reduce((text, [layout, name]) => text.split(layout).join(`typeof ${name}`), print(type));
}

export function siteDescriber(program: ts.Program, file: ts.SourceFile): (node: ts.Node) => Site {
  const checker = program.getTypeChecker();
  const print = typePrinter(checker, file);

  function typesAt(call: ts.CallExpression, receiver: ts.Expression | undefined): { before?: Typed; after: Typed } {
    const result = checker.getTypeAtLocation(call);
    const held = receiver && checker.getTypeAtLocation(receiver);
    const before =
      held && isStateful(held)
        ? { subject: ts.isCallExpression(receiver) ? "receiver" : shortText(receiver), type: print(held) }
        : undefined;
    if (before && !isStateful(result)) return { before, after: before };
    const { parent } = call;
    const named = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && !parent.type;
    return { before, after: { subject: named ? parent.name.getText() : "result", type: print(result) } };
  }

  return (node) => {
    const span = (from: number) => ({ from, to: node.end, line: file.getLineAndCharacterOfPosition(from).line + 1 });
    if (ts.isBlock(node)) return { ...span(node.end - 1), text: "}" };
    if (ts.isSourceFile(node)) return { ...span(node.end), text: "// the end of the program" };
    const text = shortText(node);
    if (!ts.isCallExpression(node)) return { ...span(node.getStart()), text };
    const method = ts.isPropertyAccessExpression(node.expression) ? node.expression : undefined;
    return {
      // In a chain, each call starts at its own name.
      ...span((method?.name ?? node).getStart()),
      text,
      receiver: method && shortText(method.expression),
      ...typesAt(node, method?.expression),
    };
  };
}
