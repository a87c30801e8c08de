// The tour behind `npm start`: one program compiled with a field forgotten, then run as written.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { inspect as draw } from "node:util";
import { inspect } from "maybe-uninit";
import ts from "typescript";
import { wavHeader } from "./wav-header.js";

const FORGOTTEN = '.write("format.byteRate", sampleRate * 4)';

function compileWithout(line: string): string {
  const file = fileURLToPath(new URL("wav-header.ts", import.meta.url)).replaceAll("\\", "/");
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
  const host = ts.createCompilerHost(options);
  const readFile = host.readFile.bind(host);
  host.readFile = (path) => (path === file ? readFileSync(file, "utf8").replace(line, "") : readFile(path));
  return ts.formatDiagnostics(ts.createProgram([file], options, host).getSemanticDiagnostics(), host);
}

console.log(
  `1. examples/wav-header.ts builds a WAV header field by field. Without the line\n\n    ${FORGOTTEN}\n\n   tsc says:\n`,
);
console.log(compileWithout(FORGOTTEN));

console.log("2. With that line it compiles, and the bytes fill. ?? is a byte that nobody has written.\n");
const { value, place } = wavHeader(44_100, 44_100, (place) => {
  const bytes = inspect(place);
  console.log(`${draw(place)}\n   ${bytes.filter((byte) => byte.value !== null).length} of ${bytes.length} written\n`);
});

console.log("3. assumeInit() gives the value:\n");
console.log(value);
console.log(`\n   and bytes() the header, ready for a file:\n\n${Buffer.from(place.bytes()).toString("hex")}`);
