// `verify` catches a C function that forgets a field. This example needs gcc, to build forgotten-field.c.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import koffi from "koffi";
import { f64, i32, MemoryError, outParam, struct, u8, u32, uninit, x86_64 } from "maybe-uninit";
import { func, nativeLibrary } from "maybe-uninit/ffi";

const directory = mkdtempSync(join(tmpdir(), "forgotten-field-"));
process.on("exit", () => rmSync(directory, { recursive: true }));
const libraryFile = join(directory, "sensor.so");
const sourceFile = fileURLToPath(new URL("forgotten-field.c", import.meta.url));
execFileSync("gcc", ["-shared", "-fPIC", "-O2", sourceFile, "-o", libraryFile]);
const Fill = func([x86_64.voidPointer()], i32);
const sensor = nativeLibrary(koffi, libraryFile).bind({ read_sensor: Fill, read_sensor_carelessly: Fill });

const Reading = struct({ channel: u8, volts: f64, errors: u32 });

function report(fill: (bytes: Uint8Array) => number, verify: boolean): string {
  try {
    const reading = outParam(uninit(Reading), ({ bytes }) => fill(bytes) === 0, { verify });
    return JSON.stringify(reading?.assumeInit());
  } catch (error) {
    if (error instanceof MemoryError) return error.message;
    throw error;
  }
}

// Without `verify` the bytes start as zeros, so the forgotten field passes for "no errors".
console.log("careless:", report(sensor.read_sensor_carelessly, false));
console.log("careless, verified:", report(sensor.read_sensor_carelessly, true));
// Padding is not needed, so the function that sets every field passes.
console.log("careful, verified:", report(sensor.read_sensor, true));
