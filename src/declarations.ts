// The public types of both entry points become one file, so that they share the types that neither exports.
export * from "./index.js";
export * from "./ffi/index.js";
