// The test writes windows.js beside this, from windows.h.
import koffi from "koffi";
import { nativeLibrary } from "maybe-uninit/ffi";
import { ERROR_ALREADY_EXISTS, functions } from "./windows.js";

const kernel32 = nativeLibrary(koffi, "kernel32.dll").bind(functions);

kernel32.SetEnvironmentVariableW("GRÖßE", "größe 🦀");
const room = new Uint16Array(16);
const length = kernel32.GetEnvironmentVariableW("GRÖßE", room, room.length);

let tooSmall;
try {
  kernel32.GetEnvironmentVariableW("GRÖßE", room, 17);
} catch (error) {
  tooSmall = error.kind;
}

const created = [kernel32.CreateDirectoryW("größe", null), kernel32.CreateDirectoryW("größe", null)];
// This first call looks the function up, which must not clear the error.
const alreadyExists = kernel32.GetLastError() === ERROR_ALREADY_EXISTS;

const [search, entry] = kernel32.FindFirstFileW("grö*");
kernel32.FindClose(search);

const locales = [];
kernel32.EnumSystemLocalesEx((name) => locales.push(name), 0, 0, null);

console.log(
  JSON.stringify({
    units: kernel32.lstrlenW("größe 🦀"),
    variable: String.fromCharCode(...room.subarray(0, length)),
    tooSmall,
    created,
    alreadyExists,
    found: entry.cFileName,
    hasEnglish: locales.includes("en-US"),
  }),
);
