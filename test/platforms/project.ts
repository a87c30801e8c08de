// The packed package, installed outside this checkout, with programs that use it.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll } from "vitest";
import { pack, shell } from "../package/tarball.js";
import { ROOT } from "../support/examples.js";

/** A project that lasts as long as the file of tests. Each `programs/name.ts` is there as `name.js`. */
export function projectWith(...programs: string[]): string {
  const project = mkdtempSync(join(tmpdir(), "maybe-uninit-platforms-"));
  afterAll(() => rmSync(project, { recursive: true, force: true }));
  beforeAll(() => {
    writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
    shell(`npm install --offline --no-audit --no-fund "${pack(join(project, "packed"))}"`, project);
    for (const folder of ["koffi", "@koromix"])
      cpSync(join(ROOT, "node_modules", folder), join(project, "node_modules", folder), { recursive: true });
    buildSync({
      entryPoints: programs.map((name) => join(import.meta.dirname, `programs/${name}.ts`)),
      outdir: project,
      bundle: true,
      platform: "node",
      format: "esm",
      target: "node20",
      external: ["maybe-uninit", "koffi"],
    });
  });
  return project;
}
