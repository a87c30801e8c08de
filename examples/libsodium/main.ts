// Hashes the password on standard input with Argon2id, on another thread, while a timer keeps ticking. The argument is a
// salt of 16 bytes. This wrote the module:
//
//   npx maybe-uninit import sodium.h --target x86_64-linux-gnu --functions --notes sodium.notes.json --no-comments \
//     --only '^(sodium_init|crypto_pwhash(_ALG_ARGON2ID13)?)$' -o sodium.generated.ts
import { buffer } from "node:stream/consumers";
import koffi from "koffi";
import { nativeLibrary } from "maybe-uninit/ffi";
import { crypto_pwhash_ALG_ARGON2ID13 as ARGON2ID, functions } from "./sodium.generated.js";

const c = nativeLibrary(koffi, "libsodium.so.23").bindAsync(functions);
const [password, salt] = [await buffer(process.stdin), Buffer.from(process.argv[2] ?? "")];
const [hash, passes, memory] = [Buffer.alloc(32), 3, 64 * 2 ** 20];
await c.sodium_init();

let ticks = 0;
setInterval(() => ticks++, 1).unref();
await c.crypto_pwhash(hash, hash.length, password, password.length, salt, passes, memory, ARGON2ID);
console.log(`${hash.toString("hex")} after ${ticks} ticks`);
