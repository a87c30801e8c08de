// The one bundle behind `maybe-uninit` and `maybe-uninit/ffi`. Each entry point picks its own names from it.
export * from "./index.js";
export * from "./internals.js";
