export const PROGRAM_FILE = "/program.ts";
export const LIBRARY_FILE = "/node_modules/maybe-uninit/index.d.ts";

/** Programs run in a worker, so they are checked against a worker's globals. */
export const LIBS = ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts", "lib.webworker.d.ts"];
