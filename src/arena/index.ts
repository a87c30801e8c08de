export type { Arena, BlockInfo, LinkInfo, NativeAccess, WasmAllocator } from "../../types/api/arena.js";
export type { AnyLength, OutPointer, Pointer, PointerOptions } from "../../types/layouts/pointer.js";
export type { Handle, HandleValue } from "../../types/layouts/handle.js";
export type { VoidPointer, VoidPointerOptions } from "../../types/layouts/void-pointer.js";
export { aarch64, type Abi, i686, wasm32, wasm64, win64, x86_64 } from "./abi.js";
export { arena } from "./arena.js";
