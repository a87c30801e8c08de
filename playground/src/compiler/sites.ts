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

const isShape = (property: ts.Symbol) => property.name.startsWith("__@shape@");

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
      return ts.isIdentifier(name) && type.getProperties().some(isShape) ? [[print(type), name.text] as const] : [];
    })
    .sort(([a], [b]) => b.length - a.length);
  return (type: ts.Type) =>
    layouts.reduce((text, [layout, name]) => text.split(layout).join(`typeof ${name}`), print(type));
}

export function siteDescriber(program: ts.Program, file: ts.SourceFile): (node: ts.Node) => Site {
  const checker = program.getTypeChecker();
  const print = typePrinter(checker, file);

  /** A method's receiver, or else the handle that a call takes first, as in `write(p, …)` and `heap.address(p)`. */
  function subjectOf({ expression, arguments: [first] }: ts.CallExpression): ts.Expression | undefined {
    const receiver = ts.isPropertyAccessExpression(expression) ? expression.expression : undefined;
    return [receiver, first].find((node) => node && isStateful(checker.getTypeAtLocation(node)));
  }

  /** The type that an assertion function, such as `write`, gives its argument from here on. */
  function narrowedBy(call: ts.CallExpression, subject: ts.Expression): string | undefined {
    const signature = ts.isExpressionStatement(call.parent) && checker.getResolvedSignature(call);
    const predicate = signature ? checker.getTypePredicateOfSignature(signature) : undefined;
    const asserts = predicate?.kind === ts.TypePredicateKind.AssertsIdentifier;
    const type = asserts && call.arguments[predicate.parameterIndex] === subject && predicate.type;
    if (!type) return undefined;
    // As the compiler does, keep of a union the members that the subject can be.
    const members = type.isUnion() ? type.types : [];
    const possible = members.filter((member) => checker.isTypeAssignableTo(member, checker.getTypeAtLocation(subject)));
    return (possible.length > 0 ? possible : [type]).map(print).join(" | ");
  }

  function typesAt(call: ts.CallExpression, subject: ts.Expression | undefined): { before?: Typed; after: Typed } {
    const result = checker.getTypeAtLocation(call);
    const before = subject && {
      subject: ts.isCallExpression(subject) ? "receiver" : shortText(subject),
      type: print(checker.getTypeAtLocation(subject)),
    };
    const narrowed = subject && narrowedBy(call, subject);
    if (before && !isStateful(result)) return { before, after: narrowed ? { ...before, type: narrowed } : before };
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
    const subject = subjectOf(node);
    const receiver = method?.expression ?? subject;
    return {
      // In a chain, each call starts at its own name.
      ...span((method?.name ?? node).getStart()),
      text,
      receiver: receiver && shortText(receiver),
      ...typesAt(node, subject),
    };
  };
}
