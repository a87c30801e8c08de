// The symbols of a resource's destructors. No type has them, so they are read from the program's `resource(…)` and `owned(…)`.
import type ts from "typescript";
import { declaredName, operationName } from "./declarations.js";
import type { Types } from "./types.js";

interface Destructor {
  readonly resource: ts.Type;
  readonly symbol: string;
}

/** The destructor that a node names, if it is the `drop: "…"` among the options of one of those calls. */
function destructorAt(types: Types, option: ts.PropertyAssignment): Destructor | undefined {
  const { checker } = types;
  const call = option.parent.parent as ts.CallExpression;
  if (!option.initializer || !("arguments" in call) || call.arguments?.[1] !== option.parent) return undefined;
  const declaration = checker.getResolvedSignature(call)?.declaration;
  const operation = declaration && operationName(declaration);
  const symbol = checker.getTypeAtLocation(option.initializer);
  if ((operation !== "resource" && operation !== "owned") || !symbol.isStringLiteral()) return undefined;
  return {
    resource: checker.getTypeAtLocation(operation === "owned" ? call.arguments[0]! : call),
    symbol: symbol.value,
  };
}

function findAll(types: Types): Destructor[] {
  const found: Destructor[] = [];
  function visit(node: ts.Node): void {
    const destructor = declaredName(node) === "drop" && destructorAt(types, node as ts.PropertyAssignment);
    if (destructor) found.push(destructor);
    node.forEachChild(visit);
  }
  for (const file of types.program.getSourceFiles())
    if (!file.isDeclarationFile && file.text.includes("drop")) visit(file);
  return found;
}

const byProgram = new WeakMap<ts.Program, Destructor[]>();

export function destructorsOf(types: Types, resource: ts.Type): string[] {
  if (!byProgram.has(types.program)) byProgram.set(types.program, findAll(types));
  return byProgram
    .get(types.program)!
    .filter((destructor) => types.checker.isTypeAssignableTo(destructor.resource, resource))
    .map(({ symbol }) => symbol);
}
