// The package's exports, as a consumer's compiler sees them in the build.
import ts from "typescript";
import { pathOf, programOf } from "../support/compile.js";

export const ENTRY_POINTS = ["maybe-uninit", "maybe-uninit/ffi"];

export const program = programOf(Object.fromEntries(ENTRY_POINTS.map((entry) => [entry, `export * from "${entry}";`])));
export const checker = program.getTypeChecker();

export const exportsOf = (entry: string) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))))
    .map((symbol) => ({
      name: symbol.name,
      target: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));

/** The members of an interface or a class. Inherited ones count; phantom and private ones are not for users. */
export const membersOf = (target: ts.Symbol) =>
  (target.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class)
    ? (checker
        .getDeclaredTypeOfSymbol(target)
        .getProperties()
        .flatMap((member) => member.declarations ?? []) as ts.NamedDeclaration[])
    : []
  )
    .filter(
      (node) =>
        !ts.isComputedPropertyName(node.name) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private),
    )
    .filter((node) => !program.isSourceFileDefaultLibrary(node.getSourceFile()));
