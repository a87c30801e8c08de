// The compiler and the run time judge the same random straight-line programs, and must agree on every read.
import { MemoryError } from "maybe-uninit";
import { expect, test } from "vitest";
import { ROOT } from "../../support/examples.js";
import { execute } from "../../support/execute.js";
import { randomLayout, typedValue } from "../../support/random-layouts.js";
import { type Random, seeded } from "../../support/random.js";
import { compileBatch } from "./batch.js";
import { isHidden, isInsideUnionField, pathOf, randomTarget, wholeOf } from "./targets.js";

const SEED = Number(process.env.SEED ?? 2026);
const PROGRAMS = Number(process.env.PROGRAMS ?? 300);
const COMPILER = process.env.COMPILER ?? "typescript-7";

/** A program, and for each line that probes a read, whether the types are meant to be exact there. */
function randomProgram(random: Random) {
  const root = randomLayout(random, 3, (model) => model.parts.length > 0 || random.chance(10));
  const zeroed = random.chance(20);
  let exact = !(zeroed && root.zeroUnknown);
  let place = "p0";
  const lines = [
    'import * as m from "maybe-uninit";',
    `const L = ${root.source};`,
    `const p0 = m.${zeroed ? "zeroed" : "uninit"}(L);`,
  ];
  const probes = new Map<number, boolean>();
  const probe = (code: string, isExact = exact) =>
    probes.set(lines.push(`probe(${lines.length + 1}, () => ${code});`), isExact);
  const step = (call: string) =>
    lines.push(`const p${lines.length} = ${place}.${call};`) && (place = `p${lines.length - 1}`);

  for (let steps = random.below(12); steps > 0; steps--) {
    const target = random.chance(10) ? wholeOf(root) : randomTarget(random, root, 45);
    const { model, keys, through } = target;
    const path = keys.length ? `${pathOf(target)}, ` : "";
    if (!model.writable) continue;
    if (model.kind === "array" && model.parts.length && random.chance(70)) {
      const start = random.below(model.parts.length + 1) * random.below(2);
      const end = random.chance(40) ? model.parts.length : start + random.below(model.parts.length - start + 1);
      const element = model.parts[0][1];
      step(`fill(${path}${random.chance(80) ? `${start}, ${end}, ` : ""}() => ${typedValue(element)})`);
      if (through.includes("union")) exact = false;
    } else if (keys.length || random.chance(50)) {
      step(
        random.chance(85)
          ? `write(${path}${model.value()})`
          : `initWith(${path}(slot) => slot.write(${model.value()}))`,
      );
      if (through.includes("union") && isInsideUnionField(target)) exact = false;
      if (keys.length && !isHidden(target) && random.chance(15)) {
        const ahead = randomTarget(random, model, 50);
        const taken = isHidden(ahead) ? target : { ...target, keys: [...keys, ...ahead.keys] };
        step(`take(${pathOf(taken)})[1]`);
        // What zeroing gave to every element is forgotten when one of them is taken from.
        if (zeroed) exact = false;
      }
    }
    const read = randomTarget(random, root, 50);
    if (read.keys.length) probe(`${place}.read(${pathOf(read)})`, exact && !isHidden(read));
    if (read.keys.length && !isHidden(read) && read.model.kind !== "maybe" && random.chance(40)) {
      probe(`${place}.at(${pathOf(read)}).read()`);
      probe(`((part: m.Partial<typeof L, ${pathOf(read)}>) => part.read(${pathOf(read)}))(${place})`, exact && !zeroed);
    }
    for (const [name, value] of read.model.bits) {
      const bit = pathOf({ keys: [...read.keys, name] });
      probe(`${place}.read(${bit})`, exact && !isHidden(read));
      probe(`${place}.write(${bit}, ${value})`, exact && !isHidden(read));
    }
    if (random.chance(30)) probe(`((whole: m.Init<typeof L>) => whole.read())(${place})`);
  }
  probe(`${place}.read()`);
  probe(`${place}.assumeInit()`);
  lines.push("declare function probe(line: number, read: () => unknown): void;");
  return { source: lines.join("\n"), lines, probes };
}

test("tsc accepts a read exactly when the run time does", async () => {
  const random = seeded(SEED);
  const programs = Array.from({ length: PROGRAMS }, () => randomProgram(random));
  const errors = await compileBatch(
    programs.map(({ source }) => source),
    COMPILER,
    ROOT,
  );
  const disagreements = [];
  const agreed = { accepted: 0, rejected: 0 };

  for (const [index, { source, lines, probes }] of programs.entries()) {
    const report = (line: number, problem: string) =>
      disagreements.push(
        `${problem}\n${lines.filter((text, at) => at + 1 === line || (at < line && !text.startsWith("probe"))).join("\n")}`,
      );
    for (const [line, message] of errors[index]) if (!probes.has(line)) report(line, message);
    await execute(source, {
      probe(line: number, read: () => unknown) {
        const compiles = !errors[index].has(line);
        let runs = true;
        try {
          read();
        } catch (error) {
          if (!(error instanceof MemoryError)) throw error;
          runs = false;
        }
        if (compiles && !runs) report(line, "compiles, but fails");
        else if (runs && !compiles && probes.get(line)) report(line, "runs, but does not compile");
        else if (runs === compiles) agreed[runs ? "accepted" : "rejected"]++;
      },
    }).catch((error) => report(lines.length, String(error)));
  }

  expect(disagreements.slice(0, 5)).toEqual([]);
  expect(agreed.accepted).toBeGreaterThan(PROGRAMS * 2);
  expect(agreed.rejected).toBeGreaterThan(PROGRAMS * 2);
});
