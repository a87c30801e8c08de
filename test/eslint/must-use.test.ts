import { testRule } from "./harness.js";

/** A write that is thrown away, where `void` is the only suggestion. `fixed` is the call as a statement. */
const lost = (before: string, call: string, fixed = "", after = ";"): [string, Record<string, string>] => [
  `${before} ${call}${after} // lint: lostState`,
  {
    discard: `${before} void ${call}${after} // lint: lostState`,
    fix: fixed && `${before} ${fixed}${after} // lint: lostState`,
  },
];

testRule("must-use", {
  "a write": lost("const p = uninit(Point);", `p.write("x", 1)`, `write(p, "x", 1)`),
  "a write to a block": lost("const p = arena().uninit(u8);", "p.write(1)", "write(p, 1)"),
  "an assign": lost("const p = uninit(Point);", "p.assign({ x: 1 })", "assign(p, { x: 1 })"),
  "a write to a field of a class": lost(
    "class A { #p = uninit(u8); set() {",
    "this.#p.write(1)",
    "write(this.#p, 1)",
    "; } }",
  ),
  "a write to a place that cannot be narrowed": lost("const all = [uninit(u8)];", "all[+yes].write(1)"),
  "a write with a comment that a fix would lose": lost("const p = uninit(u8);", "p /* one */.write(1)"),
  "a write of the whole, in generic code": lost(
    `import type { Value } from "maybe-uninit"; function set<T extends Layout>(p: Uninit<T>, value: Value<T>) {`,
    "p.write(value)",
    "write(p, value)",
    "; }",
  ),
  "a write to a new place": lost("", "uninit(u8).write(1)"),
  "a fill": lost("const p = uninit(Texts);", "p.fill(0, 2, String)", "fill(p, 0, 2, String)"),
  "an initializer": lost("const p = uninit(u8);", "p.initWith((slot) => slot.write(1))"),
  "a chain whose last write earns nothing": lost(
    "const p = uninit(Texts);",
    `p.write(0, "a").write(+yes, "b")`,
    `write(p, 0, "a");\nwrite(p, +yes, "b")`,
  ),
  "a write to each of a list of new places": lost(
    "for (const p of uninit(Texts).transpose().map(() => uninit(u8)))",
    "p.write(1)",
    "write(p, 1)",
  ),
  "a write behind a condition": lost("const p = uninit(u8); yes &&", "p.write(1)"),
  "a write to a place that may be missing": lost("declare const p: Uninit<typeof u8> | undefined;", "p?.write(1)"),
  "a write that the next statement can chain": [
    `const p = uninit(Point);
     p.write("x", 1); // lint: lostState
     const done = p.write("y", 2);`,
    {
      fix: `const p = uninit(Point);
     write(p, "x", 1); // lint: lostState
     const done = p.write("y", 2);`,
      chain: `const p = uninit(Point);
     // lint: lostState
     const done = p.write("x", 1).write("y", 2);`,
      discard: `const p = uninit(Point);
     void p.write("x", 1); // lint: lostState
     const done = p.write("y", 2);`,
    },
  ],
  "a step that the next statement can chain": [
    `const ptr = allocate(2, 1).ptr(u8);
     ptr.add(1); // lint: noEffect
     ptr.write(7);`,
    {
      chain: `const ptr = allocate(2, 1).ptr(u8);
     // lint: noEffect
     ptr.add(1).write(7);`,
    },
  ],
  "a step in a loop": [
    `for (let ptr = allocate(2, 1).ptr(u8); yes; ptr.add(1)) ptr.write(0); // lint: noEffect`,
    { assign: `for (let ptr = allocate(2, 1).ptr(u8); yes; ptr = ptr.add(1)) ptr.write(0); // lint: noEffect` },
  ],
  "other pointer arithmetic": `
    declare const a: Ptr<typeof Point>, b: Ptr<typeof Point>, c: Ptr<typeof Point>;
    a.byteAdd(1); // lint: noEffect
    b.cast(u8); // lint: noEffect
    c.field("x"); // lint: noEffect`,
  "the proof from a slot": `
    uninit(u8).lend(KEY).slot.write(1); // lint: lostProof`,
  "a write that is assigned back": [
    `let p = uninit(Point);
     p = p.write("x", 1).assign({ y: 2 }); // lint: reassigned`,
    {
      fix: `let p = uninit(Point);
     write(p, "x", 1);
     assign(p, { y: 2 }); // lint: reassigned`,
    },
  ],
  "a write that is assigned back to a field": [
    `class A { p = uninit(u8); set() { this.p = this.p.write(1); } } // lint: reassigned`,
    { fix: `class A { p = uninit(u8); set() { write(this.p, 1); } } // lint: reassigned` },
  ],
  "an initializer that is assigned back": `
    let p = uninit(u8);
    p = p.initWith((slot) => slot.write(1)); // lint: reassigned`,
  "an outParam of an unwritten place": [
    "outParam(uninit(u8), () => true); // lint: lostOutcome",
    { discard: "void outParam(uninit(u8), () => true); // lint: lostOutcome" },
  ],
  "an outParam that may fail": [
    "outParam([point()], () => yes); // lint: lostOutcome",
    { discard: "void outParam([point()], () => yes); // lint: lostOutcome" },
  ],

  "an outParam whose result says nothing new": `
    const p = point();
    outParam(p, () => true);
    outParam([p], () => yes, { keep: true });
    if (!outParam(uninit(u8), () => yes)) risky();`,
  "assignments that forget nothing": `
    let p = uninit(Texts), full = point(), other = uninit(Point);
    for (let i = 0; i < 3; i++) p = p.write(i, "a");
    full = full.write("x", 3);
    other = uninit(Point).write("x", 1);
    other = other.drop();`,
  "results that are used": `
    const done = uninit(Point).write("x", 1).write("y", 2);
    const set = (p: Uninit<typeof u8>) => p.write(1);
    ptrTo(done).cast(u8).add(1).write(3);`,
  "calls whose result proves nothing": `
    const p = uninit(struct({ list: array(u8, 2), n: u8 })).fill("list", Number);
    p.updateEach("list", (n) => n + 1);
    p.at("list").updateEach((n) => n + 1);
    decode(u8, new Uint8Array(1));`,
  "statements": `
    const p = uninit(Point), q = uninit(Texts);
    write(p, "x", 1);
    assign(p, { y: 2 });
    p.write("x", 3);
    fill(q, String);`,
  "void": `
    void uninit(u8).write(1);
    void ptrTo(point()).add(1);`,
  "a write to an Init": `
    import type { Value } from "maybe-uninit";
    const p = point();
    p.write("x", 3);
    p.drop().write({ x: 1, y: 2 });
    (yes ? p : undefined)?.write("x", 3);
    function set<T extends Layout>(place: Init<T>, value: Value<T>) { place.write(value); }`,
  "a second write to a slot": `
    const p = uninit(Point).write("x", 1);
    p.write("x", 2);`,
  "keys and bounds that earn no credit": `
    const p = uninit(Texts);
    for (let i = 0; i < 3; i++) p.write(i, "a");
    p.fill(0, +yes, String);
    uninit(Point).write(yes ? "x" : "y", 1);
    function put<N extends number>(place: Uninit<import("maybe-uninit").ArrayOf<typeof u8, N>>, i: number) {
      place.write(i, 1);
    }`,
  "writes whose proof no one could use": `
    const cells = uninit(array(maybeUninit(u8), 2));
    cells.at(0).write(1);
    const cell = cells.at(1);
    cell.write(1);
    const cellAt = (index: number) => cells.at(index);
    cellAt(0).write(1);
    allocate(2, 1).uninit(Point).write("x", 1).write("y", 2);
    const list = arrayVec(u8, 4);
    list.spare().write(0, 1);
    const spare = list.spare();
    spare.fill(0, 2, () => 1);`,
  "writes through the places from transpose": `
    const p = uninit(array(Point, 2)), value = { x: 1, y: 2 };
    for (const cell of p.transpose()) cell.write(value);
    for (const [x, cell] of p.transpose().entries()) cell.write("x", x);
    p.transpose().forEach((cell) => { cell.write(value); });
    const cells = [...p.transpose()].reverse(), [first] = cells;
    cells[1].write(value);
    const half = first.write("x", 1);
    half.write("y", 2);`,
  "unrelated methods with the same names": `
    new Set<number>().add(1);
    new Uint8Array(1).fill(0);
    process.stdout.write("");`,
});
