// gzip from standard input to standard output, streamed through zlib's own z_stream. This wrote the module:
//
//   npx maybe-uninit import zlib.h --target x86_64-linux-gnu --functions --notes zlib.notes.json --no-comments \
//     --only '^(deflate(Init2_|End)?|ZLIB_VERSION|Z_(OK|NO_FLUSH|FINISH|DEFLATED))$' -o zlib.generated.ts
import koffi from "koffi";
import { array, sizeOf, u8 } from "maybe-uninit";
import { nativeLibrary } from "maybe-uninit/ffi";
import { functions, Z_DEFLATED, Z_FINISH, Z_NO_FLUSH, Z_OK, z_stream, ZLIB_VERSION } from "./zlib.generated.js";

// Without `deep`, the library would call parts of Node's own copy of zlib.
const library = nativeLibrary(koffi, "libz.so.1", { deep: true });
const { deflateInit2_, deflate, deflateEnd } = library.bind(functions);
using heap = library.arena();
const [stream, output] = [heap.zeroed(z_stream), heap.zeroed(array(u8, 16384))];

function compress(chunk: Uint8Array, flush: number): void {
  const input = heap.init(array(u8, chunk.length), chunk);
  stream.assign({ next_in: input, avail_in: chunk.length });
  do {
    deflate(stream.assign({ next_out: output, avail_out: 16384 }), flush);
    process.stdout.write(output.bytes().slice(0, 16384 - stream.read("avail_out")));
  } while (stream.read("avail_out") === 0);
  stream.write("next_in", null);
  heap.free(input);
}

// Level 6, and a window of 15 bits, to which 16 adds gzip's frame.
if (deflateInit2_(stream, 6, Z_DEFLATED, 15 + 16, 8, 0, ZLIB_VERSION, sizeOf(z_stream)) !== Z_OK) process.exit(1);
for await (const chunk of process.stdin) compress(chunk, Z_NO_FLUSH);
compress(new Uint8Array(), Z_FINISH);
deflateEnd(stream);
