// Copies of the library with some of its source changed, each bundled with a program that uses it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { type BuildOptions, context, type Plugin } from "esbuild";
import { ROOT } from "./examples.js";

/** `file` is a path below src/, without its extension. */
export type Edit = [file: string, text: string, replacement: string];

function edited(source: string, [file, text, replacement]: Edit): string {
  if (!source.includes(text)) throw new Error(`src/${file}.ts no longer has ${text}`);
  return source.replace(text, () => replacement);
}

export async function editedCopies(entryPoint: string, options?: BuildOptions) {
  let current: readonly Edit[] = [];
  const plugin: Plugin = {
    name: "edit",
    setup(build) {
      build.onResolve({ filter: /^maybe-uninit$|\/dist\/index\.js$/ }, () => ({ path: join(ROOT, "src/index.ts") }));
      build.onResolve({ filter: /^maybe-uninit\/ffi$|\/dist\/ffi\.js$/ }, () => ({
        path: join(ROOT, "src/ffi/index.ts"),
      }));
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const edits = current.filter(([file]) => path === join(ROOT, `src/${file}.ts`));
        return edits.length ? { contents: edits.reduce(edited, readFileSync(path, "utf8")), loader: "ts" } : undefined;
      });
    },
  };
  const builder = await context({
    entryPoints: [join(ROOT, entryPoint)],
    bundle: true,
    write: false,
    platform: "node",
    target: "es2022",
    external: ["koffi"],
    plugins: [plugin],
    ...options,
  });
  let serial = 0;
  return {
    /** The exports of the program. */
    async load(edits: readonly Edit[]): Promise<unknown> {
      current = edits;
      const { outputFiles } = await builder.rebuild();
      const module = { exports: {} };
      // An engine would share compiled code between copies whose source is the same.
      new Function("module", "require", `${outputFiles![0]!.text}// ${serial++}`)(
        module,
        createRequire(join(ROOT, "package.json")),
      );
      return module.exports;
    },
    dispose: () => builder.dispose(),
  };
}
