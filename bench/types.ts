import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PROGRAMS } from "./type-programs.js";

const inRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "bench-types-"));
const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "ES2022",
  lib: ["ES2022"],
  types: [],
  module: "NodeNext",
  paths: { "maybe-uninit": [inRoot("dist/index.d.cts")], "maybe-uninit/ffi": [inRoot("dist/ffi.d.cts")] },
};
writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));

function check(compiler: string, source: string, errors: number): string {
  writeFileSync(join(folder, "main.ts"), `import * as m from "maybe-uninit";\n${source}`);
  const { stdout } = spawnSync(
    process.execPath,
    [inRoot(`node_modules/${compiler}/bin/tsc`), "-p", folder, "--extendedDiagnostics"],
    { encoding: "utf8" },
  );
  const reported = stdout.match(/error TS.*/g) ?? [];
  if (reported.length !== errors || reported.some((error) => !error.includes("unwritten: "))) throw new Error(stdout);
  const figure = (name: string): number => parseFloat(new RegExp(`${name}: +([\\d.]+)`).exec(stdout)?.[1] ?? "");
  return `${figure("Instantiations").toLocaleString("en")} in ${figure("Check time").toFixed(2)} s`;
}

for (const [version, compiler] of Object.entries({ 6: "typescript", 7: "typescript-7" })) {
  console.log(`\nTypeScript ${version}: instantiations and check time`);
  const rows = Object.entries(PROGRAMS).map(([name, program]) => [
    name,
    Object.fromEntries(
      [40, 400].map((slots) => [`${slots} slots`, check(compiler, program(slots), name.startsWith("error") ? 1 : 0)]),
    ),
  ]);
  console.table(Object.fromEntries(rows));
}
rmSync(folder, { recursive: true });
