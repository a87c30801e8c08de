// Writes what a URL holds to standard output. libcurl waits on another thread, and calls back with each part. This wrote
// the module:
//
//   npx maybe-uninit import curl/curl.h --target x86_64-linux-gnu --functions --notes curl.notes.json --no-comments \
//     --only '^curl_(global_init|easy_(init|perform)|write_callback)$' \
//     --only '^(CURL_GLOBAL_DEFAULT|CURLOPT_(URL|WRITEFUNCTION))$' -o curl.generated.ts
import koffi from "koffi";
import { cstring, i32 } from "maybe-uninit";
import { func, kept, nativeLibrary, ref } from "maybe-uninit/ffi";
import * as curl from "./curl.generated.js";

const { CURL } = curl.resources;
const Write = curl.callbacks.curl_write_callback;
// curl_easy_setopt takes `...`, so each kind of option needs a signature of its own.
const setopt = {
  symbol: "curl_easy_setopt",
  variadicFrom: 2,
  ok: (code: number) => code === curl.CURLE_OK,
  throws: "curl_easy_strerror",
};

const library = nativeLibrary(koffi, "libcurl.so.4");
const { curl_easy_perform } = library.bindAsync(curl.functions);
const c = library.bind({
  ...curl.functions,
  setText: func([CURL, i32, ref(cstring())], i32, setopt),
  setWriter: func([CURL, i32, kept(Write, { by: "0" })], i32, setopt),
});

c.curl_global_init(curl.CURL_GLOBAL_DEFAULT);
using request = c.curl_easy_init();
c.setText(request, curl.CURLOPT_URL, process.argv[2] ?? "");
c.setWriter(request, curl.CURLOPT_WRITEFUNCTION, (bytes) => {
  process.stdout.write(Uint8Array.from(bytes));
  return bytes.length;
});
await curl_easy_perform(request);
