export { type Abi, i686, wasm32, win64, x86_64 } from "./abi.js";
