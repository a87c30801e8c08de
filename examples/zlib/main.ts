// gzip from standard input to standard output, streamed through zlib's own z_stream. This wrote the module:
//
//   npx maybe-uninit import zlib.h --target x86_64-linux-gnu --functions --notes zlib.notes.json --no-comments \
//     --only '^(deflate(Init2_)?|ZLIB_VERSION|Z_(NO_FLUSH|FINISH|DEFLATED))$' -o zlib.generated.ts
import { pipeline } from "node:stream/promises";
import koffi from "koffi";
import { array, sizeOf, u8 } from "maybe-uninit";
import { nativeLibrary } from "maybe-uninit/ffi";
import { functions, Z_DEFLATED, Z_FINISH, Z_NO_FLUSH, z_stream, ZLIB_VERSION } from "./zlib.generated.js";

// Without `deep`, the library would call parts of Node's own copy of zlib.
const library = nativeLibrary(koffi, "libz.so.1", { deep: true });
const { deflateInit2_, deflate } = library.bind(functions);
const ROOM = 16384;

using heap = library.arena();
const [input, output] = [heap.zeroed(array(u8, ROOM)), heap.zeroed(array(u8, ROOM))];
// Level 6, and a window of 15 bits, to which 16 adds gzip's frame.
using stream = deflateInit2_(6, Z_DEFLATED, 15 + 16, 8, 0, ZLIB_VERSION, sizeOf(z_stream));

function* compress(part: Uint8Array, flush: number) {
  input.bytes().set(part);
  stream.place.assign({ next_in: input, avail_in: part.length });
  do {
    stream.place.assign({ next_out: output, avail_out: ROOM });
    deflate(stream, flush);
    yield output.bytes().slice(0, ROOM - stream.place.read("avail_out"));
  } while (stream.place.read("avail_out") === 0);
}

async function* gzip(chunks: AsyncIterable<Uint8Array>) {
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length; at += ROOM) yield* compress(chunk.subarray(at, at + ROOM), Z_NO_FLUSH);
  yield* compress(new Uint8Array(), Z_FINISH);
}

await pipeline(process.stdin, gzip, process.stdout);
