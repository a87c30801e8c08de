export type { CallbackFunction, WrittenPlace } from "../../types/ffi/arguments.js";
export type { Argument, BoundFunction } from "../../types/ffi/calls.js";
export type { FunctionPointer } from "../../types/ffi/function-pointer.js";
export type {
  Bound,
  BoundAsync,
  Callback,
  Koffi,
  Library,
  NativeLibraryOptions,
  WasmLibraryOptions,
} from "../../types/ffi/library.js";
export type {
  Func,
  FuncOptions,
  InOut,
  Out,
  Ref,
  RefOptions,
  Signature,
  ThrowingOptions,
  ToFill,
} from "../../types/ffi/signature.js";
export type {
  Borrowed,
  DropOptions,
  Kept,
  Owned,
  Ownership,
  Resource,
  ResourceOptions,
} from "../../types/ffi/objects.js";
export type { TargetFacts, Widened } from "../../types/ffi/targets.js";
export { CallError } from "./call-error.js";
export { functionPointer } from "./function-pointer.js";
export { nativeLibrary } from "./native/host.js";
export { borrowed, kept, owned, resource } from "./objects/declare.js";
export { func, inOut, out, ref } from "./signature.js";
export { assuming, byTarget, widened } from "./targets/declare.js";
export { wasmLibrary } from "./wasm/host.js";
