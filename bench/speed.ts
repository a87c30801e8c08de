// Usage: speed.ts [text], to run only the contests whose title holds the text.
import assert from "node:assert/strict";
import { cpus } from "node:os";
import { array, configure, memoryOver, sizeOf, u8, uninit } from "../dist/index.js";
import { compare, type Contest } from "./compare.js";
import { peers } from "./peers.js";
import { COUNT, Flat, flat, KINDS, Padded, padded, type RecordKind } from "./records.js";

const PEERS = Object.entries(peers());

function interpreted<Result>(run: () => Result): () => Result {
  return () => {
    configure({ codegen: false });
    const result = run();
    configure({ codegen: true });
    return result;
  };
}

function recordContests(kind: RecordKind): Contest[] {
  const { name, layout, values } = kind;
  const All = array(layout, COUNT);
  const [target, source] = [new ArrayBuffer(sizeOf(All)), new ArrayBuffer(sizeOf(All))];
  const [targetView, sourceView] = [new DataView(target), new DataView(source)];
  kind.encode(sourceView, values);
  const memory = memoryOver(target);
  const loaded = memoryOver(source).unsafeLoad(All, 0);
  const fill = () => memory.uninit(All, 0).fill((index) => values[index]);
  const assumeInit = () => loaded.assumeInit();
  const encoders: Record<string, () => unknown> = {
    "by hand": () => kind.encode(targetView, values),
    "maybe-uninit": fill,
    "maybe-uninit, no codegen": interpreted(fill),
  };
  const decoders: Record<string, () => unknown> = {
    "by hand": () => kind.decode(sourceView),
    "maybe-uninit": assumeInit,
    "maybe-uninit, no codegen": interpreted(assumeInit),
  };
  for (const [peer, coders] of PEERS) {
    const { encode, decode } = coders[name] ?? {};
    if (encode) encoders[peer] = () => encode(target, values);
    if (decode) decoders[peer] = () => decode(source);
  }
  return [
    {
      title: `fill, ${name}`,
      items: COUNT,
      contenders: encoders,
      verify(run) {
        new Uint8Array(target).fill(0);
        run();
        assert.ok(Buffer.from(target).equals(Buffer.from(source)));
      },
    },
    {
      title: `assumeInit, ${name}`,
      items: COUNT,
      contenders: decoders,
      verify: (run) => assert.ok(JSON.stringify(run()) === JSON.stringify(values)),
    },
  ];
}

const oneRecord: Contest = {
  title: "one record: uninit, five writes, assumeInit",
  items: 1,
  contenders: {
    "by hand"() {
      const view = new DataView(new ArrayBuffer(32));
      view.setUint32(0, 1, true);
      view.setUint8(4, 2);
      view.setFloat64(8, 0.5, true);
      view.setFloat64(16, 1.5, true);
      view.setUint16(24, 3, true);
      return {
        id: view.getUint32(0, true),
        kind: view.getUint8(4),
        x: view.getFloat64(8, true),
        y: view.getFloat64(16, true),
        flags: view.getUint16(24, true),
      };
    },
    "maybe-uninit": () =>
      uninit(Padded).write("id", 1).write("kind", 2).write("x", 0.5).write("y", 1.5).write("flags", 3).assumeInit(),
  },
  verify: (run) => assert.deepEqual(run(), { id: 1, kind: 2, x: 0.5, y: 1.5, flags: 3 }),
};

function fieldReads(): Contest {
  const flats = uninit(array(Flat, COUNT)).fill((index) => flat.values[index]!);
  const paddeds = uninit(array(Padded, COUNT)).fill((index) => padded.values[index]!);
  const [flatView, paddedView] = [new DataView(flats.bytes().buffer), new DataView(paddeds.bytes().buffer)];
  const sum = [...flat.values, ...padded.values].reduce((total, { x }) => total + x, 0);
  return {
    title: 'at(i).read("x"), flat and padded',
    items: 2 * COUNT,
    contenders: {
      "by hand"() {
        let total = 0;
        for (let i = 0; i < COUNT; i++) total += flatView.getFloat32(i * 20 + 4, true);
        for (let i = 0; i < COUNT; i++) total += paddedView.getFloat64(i * 32 + 8, true);
        return total;
      },
      "maybe-uninit"() {
        let total = 0;
        for (let i = 0; i < COUNT; i++) total += flats.at(i).read("x");
        for (let i = 0; i < COUNT; i++) total += paddeds.at(i).read("x");
        return total;
      },
    },
    verify: (run) => assert.equal(run(), sum),
  };
}

function bulkBytes(): Contest {
  const source = Uint8Array.from({ length: 2 ** 24 }, (_, index) => index % 251);
  const target = new Uint8Array(source.length);
  const place = memoryOver(target).uninit(array(u8, source.length), 0);
  return {
    title: "write 16 MiB, then bytes()",
    items: 1,
    contenders: {
      "TypedArray.set": () => (target.set(source), target),
      "maybe-uninit": () => place.write(source).bytes(),
    },
    verify(run) {
      target.fill(0);
      assert.ok(Buffer.compare(run() as Uint8Array, source) === 0);
    },
  };
}

function scaling(): Contest {
  const total = 10 * COUNT;
  const memory = memoryOver(new ArrayBuffer(total * sizeOf(Padded)));
  const inPlaces = (places: number) => () => {
    const Part = array(Padded, total / places);
    const fill = (place: number) =>
      memory.uninit(Part, place * sizeOf(Part)).fill((index) => padded.values[index % COUNT]!);
    return Array.from({ length: places }, (_, place) => fill(place).isInit());
  };
  return {
    title: "scaling: fill and isInit of 1,000,000 records",
    items: total,
    contenders: { "in 10 places": inPlaces(10), "in one place": inPlaces(1) },
    verify: (run) => assert.ok((run() as boolean[]).every(Boolean)),
  };
}

const contests = [...KINDS.flatMap(recordContests), oneRecord, fieldReads(), bulkBytes(), scaling()];
// Everything runs before anything is timed, so that no call site in a library has seen only one layout.
for (const { contenders, verify } of contests) Object.values(contenders).forEach(verify);

console.log(
  `Node ${process.version}, ${cpus()[0]?.model}, ${cpus().length} cores. Time for each record, and against the first row.`,
);
for (const contest of contests) {
  if (!contest.title.includes(process.argv[2] ?? "")) continue;
  await compare(contest);
  Object.values(contest.contenders).forEach(contest.verify);
}
