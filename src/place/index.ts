export { arrayAssumeInit } from "./array-assume-init.js";
export { arrayVec } from "./array-vec.js";
export { init, uninit, zeroed } from "./create.js";
export { decode } from "./decode.js";
export { type ByteInfo, inspect } from "./inspect.js";
export { maybeUninit, union } from "./place-layouts.js";
export { assign, fill, write } from "./statements.js";
export { fromBytes } from "./from-bytes.js";
