export type { CallbackFunction, WrittenPlace } from "../../types/ffi/arguments.js";
export type { Argument, BoundFunction } from "../../types/ffi/calls.js";
export type {
  Bound,
  Callback,
  Koffi,
  Library,
  NativeLibraryOptions,
  WasmLibraryOptions,
} from "../../types/ffi/library.js";
export type { Func, FuncOptions, InOut, Out, Ref, RefOptions, Signature, ToFill } from "../../types/ffi/signature.js";
export { nativeLibrary } from "./native/host.js";
export { func, inOut, out, ref } from "./signature.js";
export { wasmLibrary } from "./wasm/host.js";
