import { createRequire } from "node:module";
import * as library from "maybe-uninit";
import * as ffi from "maybe-uninit/ffi";
import ts from "typescript";

const nodeRequire = createRequire(import.meta.url);
const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/** Runs a TypeScript module with its types erased, whether or not it compiles. Gives its exports. */
export async function execute(source: string, globals: Record<string, unknown> = {}) {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS },
  });
  const exports: Record<string, unknown> = {};
  const require = (name: string) => ({ "maybe-uninit": library, "maybe-uninit/ffi": ffi })[name] ?? nodeRequire(name);
  await new AsyncFunction("require", "exports", ...Object.keys(globals), outputText)(
    require,
    exports,
    ...Object.values(globals),
  );
  return exports;
}
