import { testMoves } from "./harness.js";

const WRONG = {
  "the old place after an outParam that may fail": `
    const p = point();
    outParam(p, () => yes); // moved
    p.read("x"); // lint: failed`,
  "the old place in the branch of a failure": `
    const p = point();
    if (outParam(p, () => yes)) p.read(); // moved
    else p.read(); // lint: failed`,
  "the old place as a fallback": `
    const p = point();
    const filled = outParam(p, () => yes); // moved
    filled === undefined ? p.read() : filled.read(); // lint: failed`,
  "a failure that is only logged": `
    const p = point(), q = init(u8, 1), both = [p, q] as const;
    const filled = outParam(both, () => yes); // moved
    if (!filled) console.log("failed");
    q.read(); // lint: failed`,
  "a callback whose error is caught": `
    const p = point();
    try {
      outParam(p, () => (risky(), true)); // moved
    } catch {
      p.read(); // lint: failed
    }`,
  "a caught fill": `
    const p = init(array(u8, 3), [1, 2, 3]);
    try {
      p.fill((i) => { if (i === 2) risky(); return i; }); // moved
    } catch {}
    p.read(); // lint: failed`,
  "a caught fill of a range, as a statement": `
    const p = init(struct({ list: array(u8, 3), n: u8 }), { list: [1, 2, 3], n: 1 });
    function produce(i: number) { if (i === 2) throw new RangeError(); return i; }
    try {
      fill(p, "list", 1, 3, produce); // moved
    } catch {
      p.read("n");
      p.read("list.0");
      p.read("list"); // lint: failed
    }`,
  "a read of the place in outParam's callback": `
    const size = init(u32, 4);
    outParam(size, ({ bytes }) => bytes.length === size.read()); // moved, lint: lent`,
  "a read in the callback, after the foreign call": `
    const name = uninit(u8), size = init(u32, 4), places = [name, size] as const;
    const call = () => {
      risky();
      return size.read() > 0; // lint: lent
    };
    outParam(places, call); // moved`,
  "a hand-over in the callback": `
    using heap = arena();
    const p = heap.init(u8, 1);
    outParam(p, () => heap.address(p) > 0, { keep: false }); // moved, lint: lent`,
};

const RIGHT = {
  "a failure that leaves": `
    function run(p: Init<typeof u8>) {
      if (also) {
        if (!outParam(p, () => yes)) return;
        p.read();
      }
      const filled = outParam(p, () => yes);
      if (filled == null) throw new RangeError();
      p.read();
    }
    run(init(u8, 1));`,
  "a failure that is made good": `
    const p = init(u8, 1);
    if (outParam(p, () => yes) === undefined) write(p, 0);
    p.read();
    const filled = outParam(p, () => yes);
    (filled ? p : p.write(0)).read();`,
  "tries until one succeeds": `
    const p = init(u8, 1);
    let tries = 0, filled;
    const attempt = () => ++tries % 2 === 0;
    while (!outParam(p, () => attempt())) risky();
    p.read();
    do filled = outParam(p, () => attempt()); while (!filled);
    p.read();`,
  "a failure that is told in other ways": `
    function check(result: unknown) { if (!result) throw new RangeError(); }
    const p = init(u8, 1);
    const filled = outParam(p, () => yes);
    check(filled);
    p.read();
    const ok = outParam(p, () => also) !== undefined;
    if (ok) p.read();
    let code = 0;
    outParam(p, () => (code = +!also) === 0);
    if (code === 0) p.read();
    const again = outParam(p, () => also);
    if (again?.isInit()) p.read();
    const both = outParam(p, () => also) && yes;
    if (both) p.read();`,
  "a call that cannot fail, or keeps its input": `
    const p = init(u8, 1), options = { keep: true };
    outParam(p, () => { risky(); return true; });
    p.read();
    outParam(p, () => p.read() > 0 && yes, options);
    p.read();`,
  "other places, and a value from before, in the callback": `
    const size = init(u32, 4), other = init(u8, 1), before = size.read();
    outParam(size, ({ bytes }) => bytes.length === before && other.read() > 0 && !size.isInit());`,
  "a fill whose failure is heeded": `
    const p = init(array(u8, 3), [1, 2, 3]), produce = (i: number) => (i === 2 && risky(), i);
    try { p.fill(produce); } catch { p.fill(() => 0); }
    p.read();
    let error;
    try { p.fill(produce); p.read(); } catch (caught) { error = caught; }
    if (!error) p.read();`,
  "a fill that cannot throw, beside a call that can": `
    const p = init(array(u8, 3), [1, 2, 3]), square = (i: number) => Math.pow(i, 2);
    try { p.fill((i) => square(i)); risky(); } catch {}
    p.read();`,
};

testMoves(WRONG, RIGHT);
