export const PROGRAM_FILE = "/program.ts";
export const PACKAGE = "/node_modules/maybe-uninit";
/** It declares all that the entry points export. */
export const LIBRARY_FILE = `${PACKAGE}/dist/declarations.d.cts`;
export const ENTRY_FILES = ["index", "ffi"].map((name) => `${PACKAGE}/dist/${name}.d.ts`);
/** It declares the lessons' WebAssembly modules. */
export const MODULES_FILE = "/modules.d.ts";

/** Programs run in a worker, so they are checked against a worker's globals. */
export const LIBS = ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts", "lib.webworker.d.ts"];
