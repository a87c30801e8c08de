// Modules that know their target, and one module for several, against libraries that gcc and clang build.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as m from "maybe-uninit";
import { func, ref } from "maybe-uninit/ffi";
import { afterAll, describe, expect, test } from "vitest";
import { factsOf } from "../../src/ffi/targets/triples.js";
import { commandLine } from "../cli/command-line.js";
import { writeFiles } from "../cli/files.js";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { compile, NODE_OPTIONS } from "../support/compile.js";
import { ROOT } from "../support/examples.js";
import { kindOf, refusal } from "../support/refusal.js";
import { buildNative, buildWasm } from "./calls/build.js";
import { run } from "./compilers.js";
import { errorsInProject, headerWith, imported, projectWith, withTsx } from "./import.js";

const HEADER = join(ROOT, "test/oracle/import-targets.h");
const SOURCE = `#include "${HEADER}"
  #include <stdlib.h>
  struct counter { long next; };
  void *take(size_t size) { return malloc(size); }
  void give(void *block) { free(block); }
  int is_no_block(void *block) { return block == NO_BLOCK; }
  int fill(struct pair *made) { *made = (struct pair){ 1, -2 }; return 0; }
  long sum(const long *values, size_t count) { return count ? *values + sum(values + 1, count - 1) : 0; }
  long difference(struct swapped value) { return value.first - value.second; }
  struct mixed same(struct mixed value) { return value; }
  long run(struct writer *self) { self->total = self->write("moon", 2, 2); return self->scale(self, -3); }
  size_t feed(sink to) { return to("sunny", 1, 3); }
  counter *counter_new(long start) { counter *self = malloc(sizeof *self); self->next = start; return self; }
  long counter_next(counter *self) { return self->next++; }
  void counter_free(counter *self) { free(self); }`;
const NOTES = {
  "sink.0": { count: "1*2" },
  fill: { ok: 0 },
  "fill.made": { out: true },
  "sum.values": { count: "count" },
  counter: { drop: "counter_free" },
  "counter_new.return": { owned: true },
  "only_native.value": { out: true },
};
const [LINUX, WINDOWS] = ["x86_64-linux-gnu", "x86_64-pc-windows-msvc"];

const directory = mkdtempSync(join(tmpdir(), "maybe-uninit-"));
afterAll(() => rmSync(directory, { recursive: true }));
writeFileSync(join(directory, "notes.json"), JSON.stringify(NOTES));
const [native, wasm] = [buildNative(directory, SOURCE), buildWasm(directory, SOURCE)];
const withNotes = [HEADER, "--functions", "--notes", join(directory, "notes.json")];

async function loaded(text: string) {
  const file = join(
    writeFiles({ "module.ts": text.replaceAll(/"maybe-uninit(\/ffi)?"/g, `"${ROOT}src$1/index.ts"`) }),
    "module.ts",
  );
  return import(file);
}

describe("a module for several targets", async () => {
  const targets = `${LINUX},wasm32-wasi,aarch64-linux-gnu,${WINDOWS}`;
  const { text, stderr } = await imported(
    ...withNotes,
    "--targets",
    targets,
    "--list-left-out",
    "--",
    "-ffreestanding",
  );

  const PROGRAM = `
    import { init, sizeOf } from "maybe-uninit";
    import type { Library } from "maybe-uninit/ffi";
    import { forTarget, type pair } from "./module.js";

    export function use(lib: Library) {
      const values = forTarget(lib.target);
      const { callbacks, writer } = values;
      const c = lib.bind(values.functions);
      c.give(c.take(4));
      const made: pair = values.pair;
      const a: bigint = init(made, { a: 1, b: 2n }).read("a");
      using counter = c.counter_new(5);
      using heap = lib.arena();
      const seen: (string | null)[] = [];
      using write = lib.callback(callbacks.sink, (text, size, count) => (seen.push(text), size * count));
      const place = heap.init(writer, { write, scale: null, total: 0 });
      const results = [a, c.fill()[1], c.sum([1, 2n, -4], 3), c.difference({ first: 9, second: 2 }),
        c.same({ big: 1n, letter: -1, color: values.GREEN }), c.is_no_block(values.NO_BLOCK), c.counter_next(counter),
        c.feed(write), seen, place.read("write") === BigInt(write.address), BigInt(sizeOf(made)) === 2n * values.LONG_SIZE];
      return { c, values, results };
    }`;

  test("gives one program the same values natively and in WebAssembly", () => {
    const main = `import { readFileSync } from "node:fs";
      import koffi from "koffi";
      import { nativeLibrary, wasmLibrary } from "maybe-uninit/ffi";
      import { use } from "./program.js";
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync("${directory}/module.wasm")));
      for (const lib of [nativeLibrary(koffi, "${directory}/gcc.so"), wasmLibrary(exports)])
        console.log(JSON.stringify(use(lib).results, (_, value) => (typeof value === "bigint" ? value + "n" : value)));`;
    const project = projectWith({ "module.ts": text, "program.ts": PROGRAM, "main.ts": main });
    const results = [
      "1n",
      { a: "1n", b: "-2n" },
      "-1n",
      "7n",
      { big: "1n", letter: -1, color: 1 },
      1,
      "5n",
      "3n",
      ["sun"],
      true,
      true,
    ];
    const lines = run(process.execPath, withTsx(join(project, "main.ts")))
      .trim()
      .split("\n");
    expect(lines.map((line) => JSON.parse(line))).toEqual([results, results]);
  });

  test.each(["typescript-5.4", "typescript-7"])(
    "passes %s with its program, which emits declarations",
    async (compiler) => {
      const project = projectWith({ "module.ts": text, "program.ts": PROGRAM }, { declaration: true, noEmit: false });
      expect(await errorsInProject(project, compiler)).toEqual([]);
      expect(readFileSync(join(project, "program.d.ts"), "utf8")).toContain("TargetValues");
    },
  );

  test("lets no program compile that is right for one width only", () => {
    const mistakes = `${text}
      import { i64 as int64 } from "maybe-uninit";
      declare const lib: import("maybe-uninit/ffi").Library;
      const values = forTarget(lib.target);
      const [c, heap] = [lib.bind(values.functions), lib.arena()];
      c.sum(heap.init(values.size_t, 1), 1);
      c.sum(heap.uninit(values.size_t), 1); // compile error: unwritten
      c.sum(heap.init(int64, 1n), 1); // compile error: layout
      c.sum(new BigInt64Array(1), 1); // compile error: BigInt64Array
      const wide: bigint = c.sum([], 0);
      const narrow: number = c.sum([], 0); // compile error: 'bigint' is not assignable
      c.give(new Uint8Array(1));
      c.give(heap.uninit(values.pair)); // compile error: unwritten
      c.use_odd(null); // compile error: does not exist`;
    expectCompileErrors(mistakes, compile(mistakes, NODE_OPTIONS));
  });

  test("lists what the targets do not share", () => {
    expect(stderr).toContain(`the type odd: its members differ between ${LINUX} and wasm32-wasi`);
    expect(stderr).toContain("the function use_odd: it uses odd, which is left out");
    expect(stderr).toContain("the function only_native: it is not declared on wasm32-wasi");
  });

  test("exports one value, and refuses a target that it lacks or that is not the library's", async () => {
    const module = await loaded(text);
    expect(Object.keys(module)).toEqual(["forTarget"]);
    const { kind, message } = refusal(() => module.forTarget("aarch64-apple-darwin"));
    expect([kind, message.includes(targets.replaceAll(",", ", "))]).toEqual(["invalid-layout", true]);
    expect(kindOf(() => wasm.bind(module.forTarget(LINUX).functions).fill())).toBe("invalid-layout");
  });

  test("gives each target its own flags", async () => {
    const root = writeFiles({ [`${LINUX}/own.h`]: "#define OWN 1", "wasm32/own.h": "#define OWN 2" });
    const { forTarget } = await loaded(
      (await imported("own.h", "--targets", `${LINUX},wasm32`, "--", `-I${root}/{target}`)).text,
    );
    expect([forTarget(LINUX).OWN, forTarget("wasm32").OWN]).toEqual([1, 2]);
  });

  test.each([
    [["--targets", "wasm32,wasm32-wasi"], "cannot tell wasm32 from wasm32-wasi"],
    [["--targets", "wasm32,"], "--targets takes triples"],
    [["--targets", "wasm32", "--target", LINUX], `add ${LINUX} to it`],
    [["--targets", "wasm32,nonsense"], "for nonsense: clang refused"],
    [
      ["--targets", `wasm32,${LINUX}`, "--functions", "--only", "^pair$", "--notes", join(directory, "notes.json")],
      "matches nothing",
    ],
  ])("fails for %j", async (flags, message) => {
    const { code, stderr } = await commandLine(["import", HEADER, ...flags]);
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
  });
});

describe("a module for one target", () => {
  const TYPES = `#include <stddef.h>
    #include <stdint.h>
    struct of_long { unsigned long a; };
    struct of_size { size_t a; };
    struct of_int64 { int64_t a; uint32_t b, c; };
    struct of_text { wchar_t a[4]; };
    struct of_bits { unsigned a : 3, b : 4; int c; };
    struct of_mixed_bits { unsigned char a : 3; unsigned b : 4; };
    struct of_gap { int a; double b; };`;

  test.each([
    [WINDOWS, native, ["of_long", "of_text", "of_mixed_bits"]],
    ["aarch64-linux-gnu", native, []],
    ["aarch64-apple-darwin", native, []],
    [LINUX, wasm, ["of_long", "of_size"]],
    ["i686-linux-gnu", wasm, ["of_gap"]],
    ["wasm32", native, ["of_long", "of_size"]],
  ])("for %s is refused on another library exactly where its types differ", async (target, lib, expected) => {
    const module = await loaded((await imported(headerWith(TYPES), "--target", target, "--", "-ffreestanding")).text);
    const refused = Object.keys(module).filter((name) => {
      if (!name.startsWith("of_")) return false;
      const { is_no_block } = lib.bind({ is_no_block: func([ref(module[name], { nullable: true })], m.i32) });
      try {
        return is_no_block(null) !== 0;
      } catch (error) {
        expect(error.message).toMatch(`invalid-layout`);
        return true;
      }
    });
    expect(refused.sort()).toEqual([...expected].sort());
  });

  test.each([
    LINUX,
    WINDOWS,
    "aarch64-linux-gnu",
    "aarch64-apple-darwin",
    "i686-linux-gnu",
    "armv7-linux-gnueabihf",
    "wasm32",
  ])("the facts of %s are clang's", (target) => {
    const {
      size_t,
      long,
      wchar_t,
      longDouble = "sizeof(long double)",
      align64,
      bitFields,
    } = factsOf(target, /^(i686|arm|wasm)/.test(target) ? 4 : 8);
    const facts = `sizeof(void *) == ${size_t} && sizeof(long) == ${long} && sizeof(L'a') == ${wchar_t}
        && sizeof(long double) == ${longDouble} && sizeof(struct { char a; double b; }) == 8 + ${align64}
        && sizeof(struct { char a : 1; int b : 1; }) == ${bitFields === "Microsoft" ? 8 : 4}`;
    expect(run("clang", [`--target=${target}`, "-fsyntax-only", "-x", "c", "-"], `_Static_assert(${facts}, "");`)).toBe(
      "",
    );
  });

  test("lists what its run time would refuse to pass by value", async () => {
    const header =
      headerWith(`struct __attribute__((aligned(16))) big { int a; }; struct __attribute__((packed)) tight { char a; int b; };
      struct plain { int a; }; int takes_big(struct big); struct tight gives_tight(void); int takes_plain(struct plain);`);
    const leftOutOn = async (target: string) => {
      const { stderr } = await imported(header, "--functions", "--list-left-out", "--target", target);
      return stderr.match(/(?<=the function )\w+(?=: it \w+ by value)/g);
    };
    expect(await leftOutOn(LINUX)).toEqual(["takes_big", "gives_tight"]);
    expect(await leftOutOn(WINDOWS)).toEqual(["takes_big"]);
    expect(await leftOutOn("i686-linux-gnu")).toEqual(["takes_big", "gives_tight", "takes_plain"]);
    expect(await leftOutOn("wasm32")).toBe(null);
  });

  test("types its function pointers, and their fields still take addresses", async () => {
    const program = `${(await imported(...withNotes)).text}
      import koffi from "koffi";
      import { type Init, init } from "maybe-uninit";
      import { nativeLibrary } from "maybe-uninit/ffi";
      const lib = nativeLibrary(koffi, "${directory}/gcc.so");
      const [c, heap] = [lib.bind(functions), lib.arena()];
      const write = lib.callback(callbacks.sink, (text) => text?.length ?? 0);
      const Scale = func([option(x86_64.pointer(writer)), x86_64.long], x86_64.long);
      const scale = lib.callback(Scale, (_self, by) => 2n * by);
      const place = heap.init(writer, { write, scale, total: 0n });
      c.run(place); // => -6n
      place.read("total"); // => 4n
      c.feed(write); // => 3n
      place.write("write", scale); // compile error: not assignable
      const asBefore: Init<sink> = init(sink, place.write("write", write.address).read("write"));
      asBefore.read() === write.address; // => true
      scale.drop();
      c.run(place); // throws use-after-free`;
    expectCompileErrors(program, compile(program, NODE_OPTIONS));
    await runAnnotated(program);
  });
});
