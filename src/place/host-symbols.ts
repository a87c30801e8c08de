const hostKey = (): symbol | undefined => (Symbol as { dispose?: symbol }).dispose;

/** The key that `using` calls. Where the host has none, compilers that lower `using` look under this name. */
export const DISPOSE: symbol = /* @__PURE__ */ hostKey() ?? /* @__PURE__ */ Symbol.for("Symbol.dispose");
