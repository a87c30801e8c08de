const hostKey = (): symbol | undefined => (Symbol as { dispose?: symbol }).dispose;

/** The key that `using` calls. Where the host has none, compilers that lower `using` look under this name. */
export const DISPOSE: symbol = /* @__PURE__ */ hostKey() ?? /* @__PURE__ */ Symbol.for("Symbol.dispose");

/** The key that Node, Deno and Bun call for `console.log`. */
export const PRINT: symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
