import { testRule, testVerdicts } from "./harness.js";

testRule("no-forged-init", {
  "a cast to each kind of proof": `
    const p = uninit(Point);
    p as Init<typeof Point>; // lint: cast
    <PartialInit<typeof Point, "x">>p; // lint: cast
    uninit(u8).initWith(<Id extends symbol>(_: Uninitialized<Id, typeof u8>) => ({}) as DidInit<Id, typeof u8>); // lint: cast`,
  "a cast through unknown or any, reported once": `
    const p: Init<typeof Point> = uninit(Point) as unknown as Init<typeof Point>; // lint: cast
    const q: Init<typeof Point> = uninit(Point) as any as Init<typeof Point>; // lint: cast`,
  "a cast to more slots, or to another layout": `
    uninit(Pair).write("a", "a") as PartialInit<typeof Pair, "a" | "b">; // lint: cast
    point() as unknown as Init<typeof Pair>; // lint: cast`,
  "a cast that picks one state of a union": `
    (yes ? point() : uninit(Point)) as Init<typeof Point>; // lint: cast`,
  "a cast under an alias, a union or a type parameter": `
    import type { Init as Ready } from "maybe-uninit";
    type Done = Ready<typeof Point>;
    uninit(Point) as Done | undefined; // lint: cast
    const forge = <P extends Done>(p: Uninit<typeof Point>) => p as P; // lint: cast`,
  "a cast of a container": `
    uninit(Texts).transpose() as Init<typeof Text>[]; // lint: cast
    uninit(Texts).transpose() as [Init<typeof Text>]; // lint: cast
    Promise.resolve(uninit(u8)) as Promise<Init<typeof u8>>; // lint: cast
    ({ p: uninit(u8) }) as { p: Init<typeof u8> }; // lint: cast
    JSON.parse("") as Record<string, Init<typeof u8>>; // lint: cast
    (() => 1) as unknown as Initializer<typeof u8>; // lint: cast`,
  "a cast to never": `
    const p: Init<typeof u8> = uninit(u8) as never; // lint: cast`,
  "an any, wherever it goes": `
    declare const vague: any;
    let p: Init<typeof u8> = vague; // lint: any
    p = uninit(u8) as any; // lint: any
    transmute(vague, i8); // lint: any
    const list: Init<typeof u8>[] = [vague]; // lint: any
    const record: { vague: Init<typeof u8> } = { vague }; // lint: any
    const get = (): Init<typeof u8> => vague; // lint: any
    async function load(): Promise<Init<typeof u8>> { return vague; } // lint: any
    function take(given: Init<typeof u8> = vague) {} // lint: any
    class Holder { p: Init<typeof u8> = vague; } // lint: any`,
  "an any in a container": `
    declare const list: any[], promise: Promise<any>;
    const places: readonly Init<typeof u8>[] = list; // lint: any
    const later: Promise<Init<typeof u8>> = promise; // lint: any`,
  "an any at the hand-over": `
    using heap = arena();
    const job = heap.uninit(Job), name = heap.uninit(cstring(4));
    heap.address(job as any); // lint: any
    heap.release(job as never); // lint: cast
    write(job, "name", name as any); // lint: any
    heap.init(Job, { name: name as any, tries: 0 }); // lint: any`,
  "an any as a proof": `
    declare const vague: any;
    uninit(u8).lend(KEY).redeem(vague); // lint: any
    uninit(u8).initWith(() => vague); // lint: any
    uninit(u8).initWith(vague); // lint: any
    const forged: Initializer<typeof u8> = () => vague; // lint: any`,
  "a method that needs a proof, called through a cast or an any": `
    const p = uninit(Point), vague: any = p, held = p as any;
    (p as any).assumeInit(); // lint: call
    (<any>p.write("x", 1))["read"]("y"); // lint: call
    (p as unknown as { bytes(): Uint8Array }).bytes(); // lint: call
    vague.take("x"); // lint: call
    (arena() as any).address(p); // lint: call
    held?.read(); // lint: call`,
  "methods that need no proof, or have it, called through an any": `
    (uninit(Point) as any).write("x", 1);
    (point() as any).assumeInit();
    (process.stdin as any).read();
    const p = uninit(Point);
    if (p.isInit()) (p as any).read();`,
  "a predicate that tests nothing, or too little": `
    type Blank = Uninit<typeof Point>;
    type Ready = Init<typeof Point>;
    function always(p: Blank): p is Ready { return true; } // lint: predicate
    const isObject = (p: unknown): p is Ready => typeof p === "object"; // lint: predicate
    const hasX = (p: Blank): p is PartialInit<typeof Point, "x"> => yes || p.isInit(); // lint: predicate
    const other = (p: Blank, q: Blank): p is Ready => q.isInit(); // lint: predicate
    const opposite = (p: Blank): p is Ready => !p.isInit(); // lint: predicate
    const all = (list: Blank[]): list is Ready[] => list.length > 0; // lint: predicate
    function swapped(p: Blank): p is Ready { p = point(); return p.isInit(); } // lint: predicate
    function trust(p: Blank): asserts p is Ready {} // lint: predicate
    function early(p: Blank): asserts p is Ready { if (yes) return; if (!p.isInit()) throw 0; } // lint: predicate
    function half(p: Blank): asserts p is Ready { write(p, "x", 0); if (yes) write(p, "y", 0); } // lint: predicate
    function ignored(p: Blank): asserts p is Ready { p.isInit(); } // lint: predicate
    function overloaded(p: Blank): p is Ready; // lint: predicate
    function overloaded(p: Blank) { return yes; }`,
  "predicates that the body bears out": `
    import assert from "node:assert";
    type Blank = Uninit<typeof Point>;
    type Ready = Init<typeof Point>;
    const ready = <T extends Layout>(p: Uninit<T>): p is Init<T> => p.isInit();
    const hasX = (p: Blank | undefined): p is PartialInit<typeof Point, "x"> => !!p && ready(p);
    const optional = (p?: Blank): p is Ready => p?.isInit() ?? false;
    const present = (p: Ready | undefined): p is Ready => p !== undefined;
    const all = (list: Blank[]): list is Ready[] => list.every((p) => p.isInit());
    function branches(p: Blank): p is Ready {
      const done = p.isInit();
      if (yes) return false;
      if (done) return also;
      return also ? false : p.isInit() === true;
    }
    function check(p: Blank): asserts p is Ready { if (!p.isInit()) throw new RangeError(); }
    function checkBoth(p: Blank): asserts p is Ready {
      if (p.isInit()) return;
      if (yes) check(p);
      else assert(p.isInit());
    }
    function zero(p: Blank): asserts p is Ready {
      write(p, "x", 0);
      if (yes) write(p, "y", 0);
      else assign(p, { y: 1 });
    }
    function setX<I extends string>(p: PartialInit<typeof Point, I>): asserts p is PartialInit<typeof Point, I | "x"> {
      write(p, "x", 0);
    }
    declare function elsewhere(p: Blank): p is Ready;`,
  "a loop that replaces a narrowed place with an emptier one": `
    const Triple = struct({ x: u8, y: u8, z: u8 });
    let p = uninit(Triple).write("x", 1);
    write(p, "y", 1);
    while (yes) {
      write(p, "z", 1);
      p = uninit(Triple).write("x", 1); // lint: loop
    }`,
  "loops that replace a place and lose nothing": `
    const Triple = struct({ x: u8, y: u8, z: u8 });
    let p = uninit(Triple).write("x", 1), q = uninit(Triple), r = p;
    write(p, "y", 1);
    write(q, "y", 1);
    while (yes) {
      write(p, "z", 1);
      write(q, "z", 1);
      write(r, "z", 1);
      p = uninit(Triple).assign({ x: 1, y: 1 });
      q = uninit(Triple);
      r = uninit(Triple).write("x", 1);
    }`,
  "an overload that claims more than its implementation": `
    export function make(value: number): Init<typeof u8>; // lint: overload
    export function make(): Uninit<typeof u8>;
    export function make() { return uninit(u8); }
    class Pool {
      take<T extends Layout>(layout: T): Init<T>; // lint: overload
      take(layout: Layout): any { return uninit(layout); }
    }`,
  "overloads that claim no more": `
    function make(value: number): Init<typeof u8>;
    function make(value: string): Init<typeof u8>;
    function make(value: number | string) { return init(u8, +value); }
    function same<T extends Layout>(p: Init<T>): Init<T>;
    function same<T extends Layout>(p: Init<T>, label?: string): Init<T> { return p; }
    declare function elsewhere(): Init<typeof u8>;
    function unrelated() { return uninit(u8); }`,
  "a new array, filled with too little": `
    const blank: Init<typeof Point>[] = new Array(4).fill(uninit(Point)); // lint: any
    const vague: Init<typeof Point>[] = Array(4).fill(JSON.parse("")); // lint: any`,
  "a new array, filled with no place or a written one": `
    const pool: (Init<typeof Point> | null)[] = new Array(4).fill(null);
    const holder: { free: (Init<typeof Point> | undefined)[] } = { free: Array(4).fill(undefined) };
    const same: readonly Init<typeof Point>[] = new Array(4).fill(point());
    new Array(4).fill(null) as (Init<typeof Point> | null)[];`,
  "casts that claim nothing new": `
    declare const optional: Init<typeof Point> | undefined, mixed: Init<typeof Point> | string;
    point() as Uninit<typeof Point>;
    point() as PartialInit<typeof Point, "x">;
    point() as unknown as Init<typeof Point>;
    optional as Init<typeof Point>;
    mixed as Init<typeof Point>;
    [point()] as const;
    [] as Init<typeof Point>[];
    undefined as Init<typeof Point> | undefined;
    null as Init<typeof Point> | null;
    ({}) as Record<string, Init<typeof Point>>;
    new Map() as Map<string, Init<typeof Point>>;`,
  "an any that becomes no proof": `
    declare const vague: any;
    const p: Uninit<typeof Point> = vague;
    point().write("x", vague);
    init(struct({ data: union({ a: u8, b: i8 }) }), { data: vague });
    console.log(point() as any);
    const same: Init<typeof Point> = point();
    const show: (p: Init<typeof Point>) => void = vague;`,
  "new, empty containers": `
    const byName: Map<string, Init<typeof Point>> = new Map();
    const list: Init<typeof Point>[] = new Array(3);
    const table: Record<string, Init<typeof Point>> = Object.create(null);`,
  "honest initializers": `
    const one: Initializer<typeof u8> = (slot) => slot.write(1);
    uninit(Point).initWith((slot) => slot.fields({ x: one, y: (field) => field.write(2) }));
    uninit(array(u8, 2)).initWith((slot) => slot.elements(one));`,
  "unrelated types with the same names": `
    declare const vague: any;
    vague as Partial<{ x: number }>;
    {
      interface Init<T> { value: T }
      vague as Init<number>;
    }`,
});

const after = (body: string) => `
  const b = { front: uninit(Point), back: uninit(Point) }, keys = ["front", "back"] as const;
  write(b.front, "x", 1);
  ${body}`;

const REPLACED = {
  "a computed key": after('for (const k of keys) b[k] = uninit(Point);\nb.front.read("x"); // lint: replaced'),
  "a later write that completes the old type": after(`
    for (const k of keys) b[k] = uninit(Point);
    write(b.front, "y", 1);
    b.front.read("y");
    b.front.read(); // lint: replaced`),
  "Object.assign": after('Object.assign(b, { front: uninit(Point) });\nb.front.read("x"); // lint: replaced'),
  "an alias": after('const c = b;\nif (yes) c.front = uninit(Point);\nb.front.read("x"); // lint: replaced'),
  "an index that counts, and a place that is passed on": `
    const show = (p: Init<typeof u8>) => p.read(), list = [uninit(u8), uninit(u8)];
    write(list[1], 1);
    for (let i = 0; i < list.length; i++) list[i] = uninit(u8);
    show(list[1]); // lint: replaced`,
  "a field of a class": `
    class Buffers {
      front = uninit(u8);
      reset(key: "front" | "back") {
        write(this.front, 1);
        this[key] = uninit(u8);
        return this.front.read(); // lint: replaced
      }
      back = uninit(u8);
    }
    new Buffers().reset("front");`,
};

const KEPT = {
  "a key that is ruled out": after(
    'for (const k of keys) if (k !== "front") b[k] = uninit(Point);\nb.front.read("x");',
  ),
  "a place that is as full": after('for (const k of keys) b[k] = uninit(Point).write("x", 2);\nb.front.read("x");'),
  "a write after the reset": after(`
    for (const k of keys) b[k] = uninit(Point);
    write(b.front, "x", 2);
    b.front.read("x");`),
  "a write by the same keys": after(`
    for (const k of keys) b[k] = uninit(Point);
    for (const k of keys) write(b[k], "x", 2);
    b.front.read("x");`),
  "a write by a function": after(`
    const refill = (all: typeof b) => void all.front.write("x", 2);
    for (const k of keys) b[k] = uninit(Point);
    refill(b);
    b.front.read("x");`),
  "a reset on another path": after(`
    if (yes) for (const k of keys) b[k] = uninit(Point);
    else b.front.read("x");`),
  "a reset before leaving": after(`
    if (yes) { for (const k of keys) b[k] = uninit(Point); throw new RangeError(); }
    b.front.read("x");`),
  "other members": after('Object.assign(b, { back: uninit(Point) });\nb.back = uninit(Point);\nb.front.read("x");'),
  "indices that pass it by": `
    const list = [uninit(u8), uninit(u8)];
    write(list[0], 1);
    for (let i = 1; i < 2; i++) list[i] = uninit(u8);
    for (let i = 0; i < 2; i++) if (i > 0) list[i] = uninit(u8);
    list[list.length] = uninit(u8);
    list[0].read();`,
};

testVerdicts("no-forged-init", REPLACED, KEPT);
