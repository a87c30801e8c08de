export type { Memory, OutParamOptions, OutTarget, Ptr } from "../../types/api/raw.js";
export { allocate, memoryOver } from "./memory.js";
export { outParam } from "./out-param.js";
export { ptrTo } from "./pointer.js";
export { transmute } from "./transmute.js";
