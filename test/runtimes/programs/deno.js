/* global Deno */
import { arena } from "maybe-uninit";
import { describeUser, SIGNATURES } from "./libc.js";

const bytesAt = (address, length) => Deno.UnsafePointerView.getArrayBuffer(Deno.UnsafePointer.create(address), length);
const heap = arena({ addressOf: (bytes) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes)), bytesAt });

const symbols = Object.entries(SIGNATURES).map(([name, [parameters, result]]) => [name, { parameters, result }]);
describeUser(heap, Deno.dlopen("libc.so.6", Object.fromEntries(symbols)).symbols);
