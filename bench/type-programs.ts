// Programs that write every slot of a layout, or that call C, for measuring what they cost the compiler.

type Path = string | number;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const names = (count: number, prefix = ""): string[] => upTo(count).map((index) => `${prefix}f${index}`);
const fields = (count: number): string => `m.struct({ ${names(count).join(": m.u8, ")}: m.u8 })`;
const nested = (count: number): string => `m.struct({ inner: ${fields(count)} })`;
const bytes = (count: number): string => `m.array(m.u8, ${count})`;

function shuffled(items: number[]): number[] {
  let state = 1;
  const keyed = items.map((item) => ({ item, key: (state = (state * 16807) % 2147483647) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

function chain(layout: string, paths: Path[]): string {
  const writes = paths.map(
    (path, step) => `const p${step + 1} = p${step}.write(${JSON.stringify(path)}, ${step % 256});`,
  );
  return [`const p0 = m.uninit(${layout});`, ...writes, `p${paths.length}.assumeInit();`].join("\n");
}

function statements(layout: string, paths: Path[]): string {
  const writes = paths.map((path, step) => `m.write(p, ${JSON.stringify(path)}, ${step % 256});`);
  return [`const p = m.uninit(${layout});`, ...writes, "p.assumeInit();"].join("\n");
}

/** Binds functions that each take a struct of their own, and calls the first `called` of them. */
function calls(count: number, called: number): string {
  const signatures = names(count).map(
    (name) => `${name}: c.func([c.ref(m.struct({ ${name}: m.u8 })), m.u64, c.out(m.u32)], m.i32)`,
  );
  return [
    'import * as c from "maybe-uninit/ffi";',
    `const bound = c.wasmLibrary({}).bind({ ${signatures.join(",\n")} });`,
    ...names(called).map((name) => `bound.${name}({ ${name}: 1 }, 2);`),
  ].join("\n");
}

/** By name, for a number of slots or of functions. Each needs `m` imported. Those named "error" end in one error. */
export const PROGRAMS: Record<string, (slots: number) => string> = {
  "fields": (slots) => chain(fields(slots), names(slots)),
  "fields, one level down": (slots) => chain(nested(slots), names(slots, "inner.")),
  "indices, ascending": (slots) => chain(bytes(slots), upTo(slots)),
  "indices, shuffled": (slots) => chain(bytes(slots), shuffled(upTo(slots))),
  "statements: fields": (slots) => statements(fields(slots), names(slots)),
  "statements: fields, one level down": (slots) => statements(nested(slots), names(slots, "inner.")),
  "statements: indices, ascending": (slots) => statements(bytes(slots), upTo(slots)),
  "functions, bound": (count) => calls(count, 1),
  "functions, bound and called": (count) => calls(count, count),
  "error, every field but one unwritten": (slots) => chain(fields(slots), ["f0"]),
  "error, every other index unwritten": (slots) =>
    chain(
      bytes(slots),
      upTo(slots / 2).map((index) => index * 2),
    ),
};
