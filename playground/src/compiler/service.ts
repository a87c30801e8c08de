import ts from "typescript";
import { ENTRY_FILES, LIBS, MODULES_FILE, PROGRAM_FILE } from "./files.js";

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: LIBS,
  types: [],
  // A shortened message could lose its end, which names the unwritten slots.
  noErrorTruncation: true,
};

let source = "";
let version = 0;

const readFile = (path: string) => (path === PROGRAM_FILE ? source : DECLARATIONS[path]);

const service = ts.createLanguageService({
  getCompilationSettings: () => OPTIONS,
  getCurrentDirectory: () => "/",
  getDefaultLibFileName: () => "/lib.d.ts",
  // Completion offers imports only from the files that are listed or already imported.
  getScriptFileNames: () => [PROGRAM_FILE, MODULES_FILE, ...ENTRY_FILES],
  getScriptVersion: (path) => `${path === PROGRAM_FILE ? version : 0}`,
  getScriptSnapshot(path) {
    const text = readFile(path);
    return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
  },
  fileExists: (path) => readFile(path) !== undefined,
  readFile,
});

/** The language service, with `text` as the program. */
export function serviceFor(text: string): ts.LanguageService {
  if (text !== source) version++;
  source = text;
  return service;
}
