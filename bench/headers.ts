// What a large imported module costs tsc: a program that makes three calls into it, against one that only imports
// the package, and one that makes three calls which it declares by hand.
// Needs clang, libvulkan-dev and libgit2-dev. GTK is measured where libgtk-3-dev is installed.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const RUNS = 5;
const root = fileURLToPath(new URL("../", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "bench-headers-"));
mkdirSync(join(folder, "node_modules"));
symlinkSync(root, join(folder, "node_modules/maybe-uninit"));

interface Program {
  readonly name: string;
  /** The arguments of `maybe-uninit import`. */
  readonly header: readonly string[];
  readonly calls: string;
}

/** Each struct points to the one before, and has a function. */
function madeUp(count: number): Program {
  const declarations = Array.from(
    { length: count },
    (_, n) =>
      `struct s${n + 1} { int a; double b; struct s${n} *before; }; int f${n + 1}(const struct s${n + 1} *, int);`,
  );
  const file = join(folder, `made-up-${count}.h`);
  writeFileSync(file, `struct s0 { int a; };\n${declarations.join("\n")}`);
  const calls = [1, count / 2, count].map((n) => `c.f${n}({ a: 1, b: 2, before: null }, 3);`).join("\n");
  return { name: `${count} structs and functions`, header: [file], calls };
}

const gtkFlags = spawnSync("pkg-config", ["--cflags", "gtk+-3.0"], { encoding: "utf8" }).stdout?.match(/\S+/g);
const GTK: Program = {
  name: "GTK 3",
  header: ["gtk/gtk.h", "--with-folder", "--", ...(gtkFlags ?? [])],
  calls: `const widget = c.gtk_label_new("moon");
    c.gtk_widget_set_size_request(widget, 40, 30);
    c.gtk_widget_show(widget);`,
};

const PROGRAMS: Program[] = [
  {
    name: "libgit2",
    header: ["git2.h"],
    calls: `c.git_libgit2_init();
      c.git_repository_open(heap.zeroed(header.git_repository), ".");
      c.git_status_options_init(heap.zeroed(header.git_status_options), 1);`,
  },
  {
    name: "Vulkan",
    header: ["vulkan/vulkan_core.h"],
    calls: `const instance = heap.zeroed(header.VkInstance);
      c.vkCreateInstance(heap.zeroed(header.VkInstanceCreateInfo), null, instance);
      c.vkEnumeratePhysicalDevices(instance.read(), new Uint32Array(1), null);
      c.vkDestroyInstance(instance.read(), null);`,
  },
  ...(gtkFlags ? [GTK] : []),
  ...[2000, 4000, 8000].map(madeUp),
];

function secondsOf(...args: string[]): number {
  const start = performance.now();
  execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  return (performance.now() - start) / 1000;
}

const TSC = [
  join(root, "node_modules/typescript/bin/tsc"),
  ..."--strict --noEmit --skipLibCheck --module nodenext".split(" "),
];
const PACKAGE = `import "maybe-uninit";\nimport { wasmLibrary } from "maybe-uninit/ffi";\nconst library = wasmLibrary({});\n`;

const BY_HAND = `import { cstring, i32, struct, unit, x86_64 } from "maybe-uninit";
  import { func, ref } from "maybe-uninit/ffi";
  const Label = x86_64.pointer(struct({ width: i32 }));
  const c = library.bind({ make: func([ref(cstring())], Label), size: func([Label, i32], unit), show: func([Label], unit) });
  const label = c.make("moon");
  c.size(label, 40);
  c.show(label);`;

function measure({ header, calls }: Program) {
  const importing = secondsOf(join(root, "dist/cli.js"), "import", "--functions", "-o", "header.mts", ...header);
  const start = `import * as header from "./header.mjs";\nconst [c, heap] = [library.bind(header.functions), library.arena()];`;
  writeFileSync(join(folder, "calls.mts"), `${PACKAGE}${start}\n${calls}`);
  // In turns, so that all meet the same load.
  const files = ["calls.mts", "alone.mts", "by-hand.mts"];
  const runs = Array.from({ length: RUNS }, () => files.map((file) => secondsOf(...TSC, file)));
  const best = (file: string) => Math.min(...runs.map((run) => run[files.indexOf(file)]!));
  return {
    import: `${importing.toFixed(1)} s`,
    tsc: `${best("calls.mts").toFixed(1)} s`,
    "against no call": (best("calls.mts") / best("alone.mts")).toFixed(1),
    "against calls by hand": (best("calls.mts") / best("by-hand.mts")).toFixed(1),
  };
}

try {
  writeFileSync(join(folder, "alone.mts"), PACKAGE);
  writeFileSync(join(folder, "by-hand.mts"), PACKAGE + BY_HAND);
  console.table(Object.fromEntries(PROGRAMS.map((program) => [program.name, measure(program)])));
} finally {
  rmSync(folder, { recursive: true });
}
