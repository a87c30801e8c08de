// Tells the library's declarations from any others. Paths cannot: the package may be aliased,
// linked or vendored. So a file is the library's if it declares one of its branded classes.
import type ts from "typescript";

/** Each class, with the private member that makes it nominal and methods that no namesake would have too. */
const BRANDS = new Map([
  ["Place", ["place", "unsafeAssumeInit"]],
  ["Ptr", ["pointer", "copyToNonoverlapping"]],
  ["Uninitialized", ["slot", "fields", "elements"]],
]);

export const declaredName = (node: ts.Node): string | undefined => (node as { name?: { text?: string } }).name?.text;

function isBranded(statement: ts.Statement): boolean {
  const brand = BRANDS.get(declaredName(statement) ?? "");
  const { members } = statement as { members?: readonly ts.Node[] };
  return !!brand && !!members && brand.every((name) => members.some((member) => declaredName(member) === name));
}

const verdicts = new WeakMap<ts.SourceFile, boolean>();

export function isInLibrary(declaration: ts.Node): boolean {
  // A signature that the checker made up has no file.
  const file = declaration.getSourceFile() as ts.SourceFile | undefined;
  if (!file) return false;
  if (!verdicts.has(file)) verdicts.set(file, file.statements.some(isBranded));
  return verdicts.get(file)!;
}

/** The name under which the library declares a type, whatever the user calls it. */
export function libraryName(type: ts.Type): string | undefined {
  const symbol = type.getSymbol();
  return symbol?.declarations?.some(isInLibrary) ? symbol.name : undefined;
}

const trailOf = (node: ts.Node): ts.Node[] => (node.parent ? [...trailOf(node.parent), node] : []);

/** Whether a signature is that of a function which `lib.bind` made. */
export const isBoundFunction = (declaration: ts.Node): boolean =>
  isInLibrary(declaration) && declaredName(trailOf(declaration)[0]!) === "BoundFunction";

/** `"uninit"` for a function of the library, and `"Place.write"` for a method. */
export function operationName(declaration: ts.Node): string | undefined {
  if (!isInLibrary(declaration)) return undefined;
  const trail = trailOf(declaration);
  // A function type such as `Initializer` describes the user's own code.
  if (trail.length > 1 && !("members" in trail[0]!)) return undefined;
  return trail.map(declaredName).filter(Boolean).join(".");
}
