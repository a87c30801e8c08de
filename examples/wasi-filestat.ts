// Node's WASI writes a `filestat` into WebAssembly memory, at an address, as it would for a guest.
import { openSync } from "node:fs";
import { WASI } from "node:wasi";
import { enumOf, memoryOver, offsetOf, outParam, sizeOf, struct, u8, wasm32 } from "maybe-uninit";

const { u64 } = wasm32;
const Filestat = struct({
  device: u64,
  inode: u64,
  type: enumOf(u8, {
    unknown: 0,
    blockDevice: 1,
    characterDevice: 2,
    directory: 3,
    regularFile: 4,
    datagramSocket: 5,
    streamSocket: 6,
    symbolicLink: 7,
  }),
  links: u64,
  size: u64,
  accessed: u64,
  modified: u64,
  changed: u64,
});
const times = (["accessed", "modified", "changed"] as const).map((time) => offsetOf(Filestat, time));
console.log(`filestat has ${sizeOf(Filestat)} bytes, with its times at ${times.join(", ")}`);

// The guest's descriptor 0 is this very file.
const wasi = new WASI({ version: "preview1", stdin: openSync(new URL(import.meta.url), "r") });
const wasmMemory = new WebAssembly.Memory({ initial: 1 });
wasi.initialize({ exports: { memory: wasmMemory } });
const memory = memoryOver(wasmMemory);

for (const descriptor of [0, 99]) {
  const place = memory.uninit(Filestat, 1024);
  const stat = outParam(place, ({ address }) => wasi.wasiImport.fd_filestat_get(descriptor, address) === 0);
  if (stat) {
    const { type, size, modified } = stat.assumeInit();
    console.log(`descriptor ${descriptor}: ${type} of ${size} bytes, modified at ${modified} ns`);
  } else {
    console.log(`descriptor ${descriptor}: failed`);
  }
}
