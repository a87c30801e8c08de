import { dlopen, ptr, toArrayBuffer } from "bun:ffi";
import { arena } from "maybe-uninit";
import { describeUser, SIGNATURES } from "./libc.js";

const bytesAt = (address, length) => toArrayBuffer(Number(address), 0, length);
const heap = arena({ addressOf: ptr, bytesAt });

const symbols = Object.entries(SIGNATURES).map(([name, [args, returns]]) => [name, { args, returns }]);
describeUser(heap, dlopen("libc.so.6", Object.fromEntries(symbols)).symbols);
