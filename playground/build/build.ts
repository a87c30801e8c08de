// Writes the site to dist/. Every address in it is relative, so that it works from any path.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { readDeclarations } from "./declarations.js";
import { readExamples } from "./examples.js";
import { renderLessons, renderModules } from "./lessons.js";
import { collectLicenses } from "./licenses.js";

const root = fileURLToPath(new URL("../", import.meta.url));
const outdir = join(root, "dist");

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    index: "src/index.html",
    page: "src/page/main.tsx",
    compiler: "src/compiler/worker.ts",
    runner: "src/runner/worker.ts",
    toolkit: "src/runner/wasm/toolkit.ts",
  },
  outdir,
  bundle: true,
  minify: true,
  metafile: true,
  target: "es2022",
  alias: { "maybe-uninit": "../dist/index.js", "maybe-uninit/ffi": "../dist/ffi.js" },
  // wabt asks for it only in Node.
  external: ["fs"],
  loader: { ".html": "copy" },
  define: {
    LESSONS: JSON.stringify(renderLessons()),
    C_MODULES: JSON.stringify(renderModules()),
    EXAMPLES: JSON.stringify(readExamples()),
    DECLARATIONS: JSON.stringify(readDeclarations()),
  },
});
const inputs = Object.keys(metafile.inputs).filter((path) => !path.startsWith("(disabled)"));
writeFileSync(join(outdir, "licenses.txt"), collectLicenses(root, inputs));
console.log("Wrote playground/dist/");
