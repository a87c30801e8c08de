// Compiles programs held in memory as a consumer would, against the built declarations.
import { fileURLToPath } from "node:url";
import ts from "typescript";

export interface CompileError {
  /** Counted from 1. */
  line: number;
  code: number;
  /** The message's first line, which is all that many editors show. */
  headline: string;
  message: string;
}

/** Inside the package, so that `maybe-uninit` resolves to `dist` through its own `exports`. */
export const pathOf = (name: string) =>
  fileURLToPath(new URL(`../virtual/${name}.ts`, import.meta.url)).replaceAll("\\", "/");

export const CONSUMER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  moduleResolution: ts.ModuleResolutionKind.NodeNext,
  lib: ["lib.es2022.d.ts"],
  types: [],
};

export const NODE_OPTIONS: ts.CompilerOptions = {
  lib: ["lib.es2022.d.ts", "lib.esnext.disposable.d.ts", "lib.dom.d.ts"],
  types: ["node"],
};

const parsed = new Map<string, ts.SourceFile | undefined>();

export function programOf(sources: Record<string, string>, overrides: ts.CompilerOptions = {}): ts.Program {
  const options = { ...CONSUMER_OPTIONS, ...overrides };
  const files = new Map(Object.entries(sources).map(([name, text]) => [pathOf(name), text]));
  const disk = ts.createCompilerHost(options);
  return ts.createProgram([...files.keys()], options, {
    ...disk,
    fileExists: (path) => files.has(path) || disk.fileExists(path),
    getSourceFile(path, version) {
      const text = files.get(path);
      if (text !== undefined) return ts.createSourceFile(path, text, version, true);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, version));
      return parsed.get(path);
    },
  });
}

export function errorsIn(program: ts.Program, name: string): CompileError[] {
  const file = program.getSourceFile(pathOf(name))!;
  const declarations = program.getCompilerOptions().declaration ? program.getDeclarationDiagnostics(file) : [];
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file), ...declarations].map(
    (diagnostic) => {
      const message = ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n");
      const line = file.getLineAndCharacterOfPosition(diagnostic.start ?? 0).line + 1;
      return { line, code: diagnostic.code, headline: message.split("\n")[0], message };
    },
  );
}

/** The errors of each program, from one run of the compiler. */
export function compileAll(
  sources: Record<string, string>,
  overrides?: ts.CompilerOptions,
): Record<string, CompileError[]> {
  const program = programOf(sources, overrides);
  return Object.fromEntries(Object.keys(sources).map((name) => [name, errorsIn(program, name)]));
}

export const compile = (source: string, overrides?: ts.CompilerOptions) => compileAll({ main: source }, overrides).main;
