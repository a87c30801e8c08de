// Programs that write every slot of a layout, for measuring what they cost the compiler.

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const fields = (count: number): string =>
  `m.struct({ ${upTo(count)
    .map((index) => `f${index}: m.u8`)
    .join(", ")} })`;

function shuffled(items: number[]): number[] {
  let state = 1;
  const keyed = items.map((item) => ({ item, key: (state = (state * 16807) % 2147483647) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

function chain(layout: string, paths: (string | number)[], ending: string): string {
  const writes = paths.map(
    (path, step) => `const p${step + 1} = p${step}.write(${JSON.stringify(path)}, ${step % 256});`,
  );
  return [`const p0 = m.uninit(${layout});`, ...writes, `p${paths.length}.${ending};`].join("\n");
}

const done = "assumeInit()";

/** By name, for a number of slots. Each needs `m` imported. Those named "error" end in one error. */
export const PROGRAMS = {
  "fields": (slots: number) =>
    chain(
      fields(slots),
      upTo(slots).map((index) => `f${index}`),
      done,
    ),
  "fields, one level down": (slots: number) =>
    chain(
      `m.struct({ inner: ${fields(slots)} })`,
      upTo(slots).map((index) => `inner.f${index}`),
      done,
    ),
  "indices, ascending": (slots: number) => chain(`m.array(m.u8, ${slots})`, upTo(slots), done),
  "indices, shuffled": (slots: number) => chain(`m.array(m.u8, ${slots})`, shuffled(upTo(slots)), done),
  "error, every field but one unwritten": (slots: number) => chain(fields(slots), ["f0"], done),
  "error, every other index unwritten": (slots: number) =>
    chain(
      `m.array(m.u8, ${slots})`,
      upTo(slots / 2).map((index) => index * 2),
      done,
    ),
};
