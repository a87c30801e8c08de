// Usage: shortcuts.ts [pattern]. Takes each shortcut out in turn, and prints how much slower its row gets:
// the median over the shapes, and the worst in brackets.
import { setFlagsFromString } from "node:v8";
import { type Edit, editedCopies } from "../test/support/edited-copies.js";
import { median } from "./compare.js";
import type * as Rows from "./rows.js";

const MIN_ROUNDS = 4;
const MILLISECONDS = 800;
/** An engine optimizes each copy a little differently. */
const TRIALS = 5;

interface Row {
  readonly title: keyof typeof Rows.ROWS;
  readonly contender?: string;
  readonly codegen?: boolean;
}

const WRITE: Row = { title: "one struct: write(value)" };
const INIT: Row = { title: "one struct: init" };
const FIELDS: Row = { title: "one struct: five field writes" };
const LOAD: Row = { title: "one struct: unsafeLoad, assumeInit" };
const RICH_LOAD: Row = { title: "one struct with a string, bit-fields, variant, option: unsafeLoad, assumeInit" };
const TEXT: Row = { title: "4 KiB of text: read" };
const DECODE: Row = { title: "one struct: decode" };
const ARENA: Row = { title: "one struct and a string: an arena call" };
const FILL: Row = { title: "scalars: fill" };
const READ: Row = { title: "scalars: assumeInit" };
const RICH_FILL: Row = { title: "string, bit-fields, variant, option: fill" };
const RICH_READ: Row = { title: "string, bit-fields, variant, option: assumeInit" };
const UPDATE: Row = { title: "particles: four reads, two writes", contender: "updateEach" };
const BY_INDEX: Row = { title: "particles: four reads, two writes", contender: "at(i)" };
const COPY: Row = { title: "16 MiB: write, then bytes()" };
const interpreted = (row: Row): Row => ({ ...row, codegen: false });

/** Makes a condition false. */
const never = (file: string, condition: string): Edit => [file, condition, `false && ${condition}`];

// prettier-ignore
const SHORTCUTS: [name: string, row: Row, ...without: Edit[]][] = [
  ["nothing, to show the noise", WRITE],
  ["the write routine", WRITE, never("fast-paths/routines", "generating ? (codec.cache.write")],
  ["the read routine", LOAD, never("fast-paths/routines", "generating ? (codec.cache.read")],
  ["slabs", INIT, ["memory/store", "!takingShortcuts || size", "true || size"]],
  ["the check routine", RICH_LOAD, never("fast-paths/routines", "generating ? (codec.cache.check")],
  ["the fill loop", FILL, never("fast-paths/store-elements", "!store.ledger")],
  ["the update loop", UPDATE, never("fast-paths/store-elements", "!store.ledger")],
  ["the read loop", READ, never("fast-paths/read-elements", "checked && values")],
  ["accessors", FIELDS, never("fast-paths/by-path", "generating &&")],
  ["remembered paths and accessors", FIELDS, ["fast-paths/by-path", "!takingShortcuts", "true"]],
  ["an index as a path", BY_INDEX, never("codec/paths", "takingShortcuts &&")],
  ["bit-fields without a BigInt", RICH_FILL, ["layouts/bitfields", "int.primitive ? NARROW", "false ? NARROW"], never("layouts/bitfields", "int.primitive) return")],
  ["typed arrays in loops", UPDATE, ["fast-paths/loops", "!SHARES_BYTE_ORDER", "true"]],
  ["narrow numbers joined into words", FILL, never("fast-paths/routine-builder", "width < 4 && littleEndian")],
  ["few values by comparisons", FILL, never("codec/scalar", "few ?")],
  ["the reused draft", interpreted(WRITE), ["fast-paths/reused-draft", "!takingShortcuts", "true"]],
  ["a struct's own write of numbers", interpreted(WRITE), never("layouts/struct", "takingShortcuts && !isList")],
  ["adopting by a mask", interpreted(LOAD), ["fast-paths/adopt", "!takingShortcuts", "true"]],
  ["the scratch store", interpreted(DECODE), never("fast-paths/read-copy", "takingShortcuts &&")],
  ["decoding without a view", DECODE, never("memory/borrowed", "takingShortcuts &&")],
  ["an offset that plainly fits", LOAD, never("raw/memory", "takingShortcuts && fits")],
  ["resetting by a mask", WRITE, never("raw/memory", "takingShortcuts && tryReset")],
  ["an array's state at once", COPY, never("fast-paths/read-elements", "checked && !values")],
  ["repeated state by words", UPDATE, never("memory/bit-patterns", "takingShortcuts && done"), ["memory/bit-patterns", "!takingShortcuts", "true"]],
  ["a typed array without a draft", COPY, never("fast-paths/access", "takingShortcuts &&")],
  ["the last long run", COPY, never("memory/long-runs", "run?.clearings")],
  ["short copies by a loop", interpreted(WRITE), ["memory/store", "!takingShortcuts || count", "true || count"]],
  ["ASCII by words", RICH_FILL, never("layouts/cstring", "unitSize === 1 && writeWords")],
  ["writing long text by the host", { title: "4 KiB of text: write" }, never("layouts/cstring", "takingShortcuts && text.length")],
  ["long text without a draft", { title: "4 KiB of text: write" }, never("fast-paths/access", "codec.text &&")],
  ["writing ASCII", { title: "100 bytes of text: write" }, ["codec/text", "isAscii(text: string): boolean {", "isAscii(text: string): boolean { return false;"]],
  ["reading ASCII", RICH_READ, ["codec/text", "let count = 0;\n  for (; count", "return; let count = 0;\n  for (; count"]],
  ["long text by the host", TEXT, never("layouts/cstring", "takingShortcuts && count"), never("layouts/cstring", "format.unit.size === 1")],
  ["layouts kept by length", ARENA, never("codec/by-length", "takingShortcuts &&")],
];

setFlagsFromString("--no-allocation-site-pretenuring");
// Each copy removes its own temporary files at exit.
process.setMaxListeners(0);
const copies = await editedCopies("bench/rows.ts");

/** The row's contests in a copy of the library, each with the shortest time that it has taken. */
async function entered({ title, contender = "maybe-uninit", codegen = true }: Row, edits: Edit[]) {
  const { configure, ROWS } = (await copies.load(edits)) as typeof Rows;
  configure({ codegen });
  return ROWS[title](1, {}).map(({ contenders, verify }) => {
    verify(contenders[contender]!, contender);
    return { run: contenders[contender]!, least: Infinity };
  });
}

/** The copies take turns, and the shortest times are compared, which a busy machine changes least. */
async function slowdowns(row: Row, without: Edit[]): Promise<number[]> {
  const [kept, removed] = [await entered(row, []), await entered(row, without)];
  // Twice in a row, so that the second call finds its data in the cache.
  const turns = kept.flatMap((entry, index) => [entry, entry, removed[index]!, removed[index]!]);
  const until = performance.now() + MILLISECONDS;
  for (let round = 0; round < MIN_ROUNDS || performance.now() < until; round++)
    for (const entry of turns) {
      const start = performance.now();
      entry.run();
      entry.least = Math.min(entry.least, performance.now() - start);
    }
  return kept.map(({ least }, index) => removed[index]!.least / least);
}

for (const [name, row, ...without] of SHORTCUTS) {
  if (!new RegExp(process.argv[2] ?? "").test(name)) continue;
  const trials: number[][] = [];
  while (trials.length < TRIALS) trials.push(await slowdowns(row, without));
  const byShape = trials[0]!.map((_, shape) => median(trials.map((trial) => trial[shape]!)));
  const label = [row.title, row.contender, row.codegen === false && "no codegen"].filter(Boolean).join(", ");
  const figure = `${median(byShape).toFixed(2)}× (${Math.max(...byShape).toFixed(2)})`;
  console.log(`${name.padEnd(34)}${figure.padStart(16)}  ${label}`);
}
await copies.dispose();
