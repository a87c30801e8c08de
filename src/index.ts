// Each folder's index lists its public names. Nothing else is exported.
export * from "../types/api/index.js";
export * from "../types/layouts/index.js";

export type { ByteSource } from "./memory/borrowed.js";
export { MemoryError, type MemoryErrorKind } from "./memory/errors.js";
export { type Configuration, configure } from "./fast-paths/compile.js";
export * from "./layouts/index.js";
export * from "./place/index.js";
export * from "./raw/index.js";
export * from "./arena/index.js";
