import { testMoves } from "./harness.js";

const WRONG = {
  "an owned value read out twice": `
    const p = init(Text, "a");
    p.assumeInit(); // moved
    p.assumeInit(); // lint: movedOut`,
  "an owned value used after its drop": `
    const p = pair();
    p.drop(); // moved
    p.read("a"); // lint: dropped`,
  "plain data used after its drop": `
    const p = init(array(u8, 2), [1, 2]);
    p.drop(); // moved
    p.bytes(); // lint: dropped
    p.view(); // lint: dropped
    p.unsafeRead(0); // lint: dropped
    p.replace(0, 1); // lint: dropped`,
  "a taken slot, and the whole around it": `
    const p = pair();
    p.take("a"); // moved
    p.read("a"); // lint: taken
    p.read(); // lint: taken
    p.take("a"); // lint: taken`,
  "a part of a taken slot": `
    const p = init(struct({ inner: Point }), { inner: { x: 1, y: 2 } });
    p.take("inner"); // moved
    p.read("inner.x"); // lint: taken`,
  "a boxed value deep in a layout": `
    const p = init(array(tuple(u8, option(Text)), 1), [[1, "a"]]);
    p.unsafeAssumeInit(); // moved
    p.read("0.1"); // lint: movedOut`,
  "an older place of the chain": `
    const older = uninit(Point).write("x", 1);
    older.write("y", 2).drop(); // moved
    older.read("x"); // lint: dropped`,
  "a newer place of the chain": `
    const older = uninit(Texts);
    const newer = older.fill(String);
    older.drop(); // moved
    newer.assumeInit(); // lint: dropped`,
  "the place from before a take": `
    const p = pair();
    const [, rest] = p.take("a");
    rest.drop(); // moved
    p.read("b"); // lint: dropped`,
  "the place in the pair from take": `
    const p = pair();
    const taken = p.take("a");
    p.drop(); // moved
    taken[1].read("b"); // lint: dropped`,
  "a child of a dropped parent": `
    const p = pair();
    const a = p.at("a");
    p.drop(); // moved
    a.read(); // lint: dropped`,
  "the parent of a dropped child": `
    const p = pair();
    p.at("a").drop(); // moved
    p.assumeInit(); // lint: dropped`,
  "a local alias": `
    const p = point();
    const alias = p;
    alias.drop(); // moved
    p.read(); // lint: dropped`,
  "an alias that outlives a reassignment": `
    let p = point();
    const first = p;
    p.drop(); // moved
    p = point();
    p.read();
    first.read(); // lint: dropped`,
  "either arm of a conditional": `
    const p = point(), q = point();
    const chosen = yes ? p : q;
    p.drop(); // moved
    chosen.read(); // lint: dropped`,
  "a write that restores too little": `
    const p = point();
    p.drop(); // moved
    p.write("x", 1).assumeInit(); // lint: dropped`,
  "statements that restore too little": `
    const p = uninit(Pair);
    assign(p, { a: "a", b: "b", n: 1 });
    p.drop(); // moved
    write(p, "a", "again");
    p.assign({ n: 2 });
    p.read("a"), p.read("n");
    p.read("b"); // lint: dropped`,
  "a bit-field of flags that were taken": `
    const p = init(struct({ flags: bitfields(u8, { a: bool, b: 7 }) }), { flags: { a: true, b: 1 } });
    write(p, "flags.a", false);
    p.take("flags"); // moved
    if (yes) p.read("flags.b"); // lint: taken
    write(p, "flags.a", true); // lint: taken`,
  "a statement on freed memory": `
    const memory = allocate(2, 1);
    const p = memory.uninit(Point), list = memory.uninit(array(u8, 2));
    memory.free(); // moved
    write(p, "x", 1); // lint: freed
    assign(p, { y: 1 }); // lint: freed
    fill(list, Number); // lint: freed`,
  "a place that a statement narrowed, read out twice": `
    const p = uninit(Pair);
    if (yes) write(p, "a", "one");
    else assign(p, { a: "other", n: 1 });
    p.take("a"); // moved
    p.read("a"); // lint: taken`,
  "an array that is restored in part": `
    const p = uninit(Texts).fill(String);
    p.assumeInit(); // moved
    p.write(0, "a").write(2, "c").assumeInit(); // lint: movedOut`,
  "a move in one branch": `
    const p = point();
    if (yes) p.drop(); // moved
    p.read(); // lint: dropped`,
  "a move under one condition, and a use under another": `
    const p = point();
    if (yes) p.drop(); // moved
    if (!also) p.read(); // lint: dropped`,
  "a move and a use under one condition": `
    const p = point();
    yes && p.drop(); // moved
    if (also || yes) p.read(); // lint: dropped`,
  "a condition that has changed since": `
    const p = point();
    let flag = yes;
    if (flag) p.drop(); // moved
    flag = !flag;
    if (!flag) p.read(); // lint: dropped`,
  "a result that may be falsy": `
    const p = init(Text, "");
    const text = p.assumeInit(); // moved
    if (!text) p.read(); // lint: movedOut`,
  "a default that is needed": `
    const p = init(Text, "a");
    let text = yes ? "b" : undefined;
    p.drop(); // moved
    text ??= p.read(); // lint: dropped`,
  "a case that falls through": `
    const p = point();
    switch (yes) {
      case true: p.drop(); // moved
      default: p.read(); // lint: dropped
    }`,
  "a move in a loop": `
    const p = pair();
    for (let i = 0; i < 2; i++) p.assumeInit(); // moved, lint: movedOut, in an earlier iteration`,
  "a use at the top of a loop": `
    const p = point();
    do {
      p.read(); // lint: dropped, in an earlier iteration
      p.drop(); // moved
    } while (yes);`,
  "a move before a break": `
    const p = point();
    while (true) {
      p.drop(); // moved
      break;
    }
    p.read(); // lint: dropped`,
  "each element of a list": `
    for (const p of [point()]) {
      p.drop(); // moved
      p.read(); // lint: dropped
    }`,
  "the same computed index twice": `
    const p = uninit(Texts).fill(String);
    for (let i = 0; i < 3; i++) {
      p.take(i); // moved
      p.read(i); // lint: taken
    }`,
  "the whole after a computed index": `
    const p = uninit(Texts).fill(String);
    for (let i = 0; i < 3; i++) p.take(i); // moved
    p.read(); // lint: taken`,
  "a use in finally": `
    function run(p: Init<typeof Pair>) {
      try {
        return p.assumeInit(); // moved
      } finally {
        p.read("a"); // lint: movedOut
      }
    }
    run(pair());`,
  "a use after finally": `
    const p = point();
    try {
      risky();
    } finally {
      p.drop(); // moved
    }
    p.read(); // lint: dropped`,
  "a throw between a take and its write, seen by catch": `
    const p = pair();
    try {
      p.take("a"); // moved
      risky();
      p.write("a", "again");
    } catch {
      p.read(); // lint: taken
    }`,
  "a throw between a take and its write, seen by finally": `
    const p = pair();
    try {
      p.take("a"); // moved
      risky();
      p.write("a", "again");
    } finally {
      p.read(); // lint: taken
    }`,
  "a drop in finally, seen by an outer catch": `
    const p = point();
    try {
      try {
        risky();
      } finally {
        p.drop(); // moved
      }
    } catch {
      p.read(); // lint: dropped
    }`,
  "a place that outlives using": `
    let kept;
    {
      using p = point(); // moved
      kept = p;
    }
    kept.read(); // lint: disposed`,
  "a place returned from under using": `
    function make() {
      using p = uninit(u8); // moved
      return p.write(1); // lint: disposed
    }
    make().read();`,
  "places returned from under using, in a literal": `
    function make() {
      using p = point(); // moved
      return { places: [p] }; // lint: disposed
    }
    make().places[0].read();`,
  "a place that outlives using by a break": `
    let kept = point();
    for (;;) {
      using p = point(); // moved
      kept = p;
      break;
    }
    kept.read(); // lint: disposed`,
  "a place returned through a finally that frees it": `
    function make() {
      const memory = allocate(1, 1);
      try {
        return memory.uninit(u8).write(1); // lint: freed
      } finally {
        console.log("freeing");
        memory.free(); // moved
      }
    }
    make().read();`,
  "a place returned through two finally blocks, of which one reassigns it": `
    function make() {
      let p = point();
      const first = p;
      try {
        try {
          if (yes) return p; // lint: dropped
        } finally {
          p = point();
        }
      } finally {
        first.drop(); // moved
      }
      return p;
    }
    make().read();`,
  "a place returned through a finally, and then out of using": `
    function make() {
      using p = point(); // moved
      try {
        return p; // lint: disposed
      } finally {
        p.write({ x: 1, y: 2 });
      }
    }
    make().read();`,
  "a stale place yielded": `
    function* each(p: Init<typeof Point>) {
      p.drop(); // moved
      yield p; // lint: dropped
    }
    for (const p of each(point())) p.read();`,
  "a stale place yielded under a declared type, in a literal": `
    async function* each(p: Init<typeof Point>): AsyncGenerator<{ p: Init<typeof Point> }> {
      p.drop(); // moved
      yield { p }; // lint: dropped
    }
    for await (const { p } of each(point())) p.read();`,
  "a stale place as the body of an arrow function": `
    const clear = (p: Init<typeof Point>) => (p.drop(), p); // moved, lint: dropped
    clear(point()).read();`,
  "the places from transpose, after a drop of the array": `
    const p = uninit(Texts).fill(String);
    const cells = p.transpose();
    const [first] = cells, last = p.transpose()[2];
    p.drop(); // moved
    risky();
    first.read(); // lint: dropped
    last.read(); // lint: dropped
    cells[+yes].read(); // lint: dropped
    for (const cell of cells) cell.read(); // lint: dropped
    arrayAssumeInit(cells); // lint: dropped`,
  "the places from transpose, after arrayAssumeInit": `
    const p = uninit(Texts).fill(String);
    const cells = p.transpose();
    arrayAssumeInit(cells); // moved
    cells[0].read(); // lint: movedOut
    p.read(1); // lint: movedOut`,
  "places that were written by map, after arrayAssumeInit": `
    const cells = uninit(Texts).transpose().map((cell) => cell.write("a"));
    arrayAssumeInit(cells); // moved
    cells[0].read(); // lint: movedOut`,
  "an array after a drop of each of its places": `
    const p = uninit(Texts).fill(String);
    for (const cell of p.transpose()) cell.drop(); // moved
    p.read(); // lint: dropped`,
  "stale places passed as an array": `
    const show = (cells: readonly Init<typeof Text>[]) => cells[0].read();
    const p = uninit(Texts).fill(String);
    p.drop(); // moved
    show(p.transpose()); // lint: dropped`,
  "a field dropped through a pointer": `
    const p = pair();
    ptrTo(p).field("a").dropInPlace(); // moved
    p.read("b");
    p.read("a"); // lint: movedOut`,
  "a nested field read out through a pointer": `
    const p = init(struct({ inner: Pair }), { inner: { a: "a", b: "b", n: 1 } });
    const a = ptrTo(p).field("inner").field("a");
    a.read(); // moved
    p.assumeInit(); // lint: movedOut`,
  "a disposal by hand": `
    const p = point();
    p[Symbol.dispose](); // moved
    p.read(); // lint: disposed`,
  "a stale place passed as Init": `
    const show = (p: Init<typeof Point>) => p.read();
    const p = point();
    p.drop(); // moved
    show(p); // lint: dropped`,
  "a stale place passed as a range": `
    const show = (p: PartialInit<typeof Texts, "0..2">) => p.read(1);
    const p = uninit(Texts).fill(String);
    p.take(1); // moved
    show(p); // lint: taken`,
  "a stale place returned": `
    async function finish(p: Init<typeof Point>): Promise<Init<typeof Point>> {
      p.drop(); // moved
      return p; // lint: dropped
    }
    (await finish(point())).read();`,
  "a drop in generic code": `
    function twice<T extends Layout>(p: Init<T>) {
      p.drop(); // moved
      return p.read(); // lint: dropped
    }
    twice(point());`,
  "a move within a closure": `
    const p = point();
    [1].forEach(() => {
      p.drop(); // moved
      p.read(); // lint: dropped
    });`,
  "a move across an await, a log and an unrelated call": `
    const p = await Promise.resolve(point());
    p.drop(); // moved
    console.log(p);
    await risky();
    p.read(); // lint: dropped`,
  "functions that read a place": `
    const p = init(u8, 1);
    p.drop(); // moved
    transmute(p, i8); // lint: dropped
    ptrTo(p).read(); // lint: dropped`,
  "arrayAssumeInit": `
    const p = init(Text, "a");
    arrayAssumeInit([p]); // moved
    p.read(); // lint: movedOut`,
  "a boxed value read twice through a pointer": `
    const ptr = ptrTo(init(Text, "a"));
    ptr.read(); // moved
    ptr.dropInPlace(); // lint: movedOut`,
  "freed memory": `
    const memory = allocate(8, 8);
    const p = memory.uninit(Point, 0);
    const ptr = memory.ptr(u8, 0).add(1);
    const viaPlace = ptrTo(p).field("x");
    memory.free(); // moved
    p.write("x", 1).write("y", 2); // lint: freed
    p.isInit(); // lint: freed
    inspect(p); // lint: freed
    ptr.write(1); // lint: freed
    viaPlace.read(); // lint: freed
    memory.size; // lint: freed
    memory.free(); // lint: freed`,
  "freed memory in a parameter": `
    const peek = (ptr: Ptr<typeof u8>) => ptr.read();
    function run(memory: Memory) {
      const ptr = memory.ptr(u8);
      memory.free(); // moved
      peek(ptr); // lint: freed
    }
    run(allocate(1, 1));`,
  "a slot written twice": `
    uninit(u8).initWith((slot) => {
      slot.write(1); // moved
      return slot.write(2); // lint: spent
    });`,
  "a slot given to two initializers": `
    const one: Initializer<typeof u8> = (slot) => slot.write(1);
    uninit(u8).initWith((slot) => {
      one(slot); // moved
      return one(slot); // lint: spent
    });`,
  "a slot spent by an async initializer": `
    const fetchInto = async <Id extends symbol>(slot: Uninitialized<Id, typeof u8>) => slot.write(1);
    const loan = uninit(u8).lend(KEY);
    await fetchInto(loan.slot); // moved
    loan.slot.write(2); // lint: spent`,
  "a loan redeemed twice": `
    const { slot, redeem } = uninit(u8).lend(KEY);
    const proof = slot.write(1);
    redeem(proof); // moved
    proof.read(); // lint: loanEnded
    redeem(proof); // lint: loanEnded`,
  "the slot of a dropped loan": `
    const loan = uninit(u8).lend(KEY);
    loan.drop(); // moved
    loan.slot.write(1); // lint: loanEnded`,
  "the place from a loan": `
    const p = uninit(u8);
    const loan = p.lend(KEY);
    const done = loan.redeem(loan.slot.write(1));
    p.drop(); // moved
    done.read(); // lint: dropped`,
  "renamed and namespace imports": `
    import { init as make } from "maybe-uninit";
    import * as mu from "maybe-uninit";
    const p = make(mu.u8, 1);
    p?.["drop"](); // moved
    mu.transmute(p!, mu.i8); // lint: dropped`,
  "a function with many branches": `
    const p = point();
    ${Array.from({ length: 40 }, (_, n) => `const c${n} = +yes > ${n}; if (c${n}) { const q = point(); q.drop(); }`).join("\n")}
    p.drop(); // moved
    p.read(); // lint: dropped`,
};

const RIGHT = {
  "a second assumeInit on plain data": `
    const p = point();
    p.assumeInit();
    p.assumeInit();`,
  "plain fields after the boxed ones moved out": `
    const p = pair();
    p.assumeInit();
    p.read("n");`,
  "a second read of a boxed value": `
    const p = pair();
    p.read();
    p.assumeInit();`,
  "the place that drop returns": `
    point().drop().write("x", 1).write("y", 2).assumeInit();`,
  "the place that take returns": `
    const [a, rest] = pair().take("a");
    rest.write("a", a).assumeInit();`,
  "a sibling of a taken slot, through the old place": `
    const p = pair();
    p.take("a");
    p.read("b");
    p.take("b");`,
  "the siblings of a dropped child": `
    const p = pair();
    const a = p.at("a"), b = p.at("b");
    a.drop();
    b.assumeInit();
    p.read("n");`,
  "what works on a dropped place": `
    const p = point();
    p.drop();
    inspect(p);
    console.log(p);
    p.at("x");
    p.drop();
    if (p.isInit()) p.read();`,
  "a write that restores the slot": `
    const p = pair();
    p.take("a");
    p.write("a", "again");
    p.assumeInit();`,
  "writes that restore every slot": `
    const p = pair();
    p.assumeInit();
    p.at("a").write("c");
    p.initWith("b", (slot) => slot.write("d"));
    p.assumeInit();`,
  "statements that restore every slot": `
    import * as mu from "maybe-uninit";
    const p = pair(), list = uninit(Texts), rest = { b: "b", n: 1 };
    p.drop();
    write(p, "a", "a");
    mu.assign(p, rest);
    p.assumeInit();
    p.assign({ a: "a", b: "b" }).assumeInit();
    fill(list, String);
    list.drop();
    for (let i = 0; i < 3; i++) write(list, i, "a");
    list.assumeInit();
    fill(list, 0, 3, String);
    list.assumeInit();`,
  "every element restored by index": `
    const p = uninit(Texts).fill(String);
    p.drop();
    p.write(0, "a").write(1, "b").write(2, "c").assumeInit();`,
  "a loop that refills": `
    const p = uninit(Texts).fill(String);
    p.drop();
    for (let i = 0; i < 3; i++) p.write(i, "a");
    p.assumeInit();`,
  "a refill through transpose": `
    const p = uninit(Texts).fill(String);
    p.drop();
    for (const cell of p.transpose()) cell.write("a");
    p.assumeInit();`,
  "a refill through a pointer, a loan or foreign code": `
    const p = point();
    const ptr = ptrTo(p);
    p.drop();
    ptr.write({ x: 1, y: 2 });
    p.read();
    p.drop();
    const { slot, redeem } = p.lend(KEY);
    redeem(slot.write({ x: 1, y: 2 }));
    p.read();
    p.drop();
    if (outParam(p, () => true)) p.read();`,
  "a refill through another place over the same memory": `
    const memory = allocate(1, 1);
    const p = memory.uninit(u8).write(1);
    p.drop();
    memory.uninit(u8).write(2);
    p.read();`,
  "a refill by a function": `
    const refill = (p: Uninit<typeof u8>) => p.write(1);
    const p = init(u8, 1);
    p.drop();
    refill(p);
    p.read();`,
  "a refill by a closure": `
    const p = init(u8, 1);
    const refill = () => p.write(1);
    p.drop();
    refill();
    p.read();`,
  "a refill through a container": `
    const p = init(u8, 1);
    const holder = { p };
    p.drop();
    holder.p.write(2);
    p.read();`,
  "a refill through what a function returned": `
    const same = (p: Init<typeof u8>) => p;
    const p = init(u8, 1);
    const alias = same(p);
    p.drop();
    alias.write(2);
    p.read();
    alias.drop();
    p.write(3);
    alias.read();`,
  "a refill by the object that holds the place": `
    class Cell {
      place = init(u8, 1);
      refill() { this.place.write(2); }
      reset() {
        const { place } = this;
        place.drop();
        this.refill();
        return place.read();
      }
    }
    new Cell().reset();`,
  "a reassignment": `
    let p = point();
    p.drop();
    p = point();
    p.read();
    p.drop();
    [p] = [point()];
    p.read();`,
  "a reassignment by a closure": `
    let memory = allocate(1, 1);
    const renew = () => { memory = allocate(1, 1); };
    memory.free();
    renew();
    memory.free();`,
  "a shadowed name": `
    const p = point();
    p.drop();
    {
      const p = point();
      p.read();
    }`,
  "a fresh place in each iteration": `
    for (let i = 0; i < 2; i++) init(Text, "a").assumeInit();
    for (const p of [pair(), pair()]) p.assumeInit();
    let current = pair();
    for (let i = 0; i < 2; i++) {
      const next = pair();
      current.assumeInit();
      current = next;
    }`,
  "another index in each iteration": `
    const p = uninit(Texts).fill(String);
    for (let i = 0; i < 3; i++) p.take(i);
    p.fill(String);
    for (const i of [0, 1, 2]) p.at(i).drop();
    p.fill(String);
    let next = 0;
    while (next < 3) p.take(next++);`,
  "a move and a use in different branches": `
    const p = point();
    if (yes) p.drop();
    else p.read();`,
  "an early return": `
    function run(p: Init<typeof Pair>) {
      if (yes) return p.assumeInit();
      if (also) {
        p.drop();
        throw new RangeError();
      }
      return p.assumeInit();
    }
    run(pair());`,
  "a call that never returns": `
    function fail(): never { throw new RangeError(); }
    const p = point();
    if (yes) {
      p.drop();
      fail();
    }
    p.read();`,
  "opposite conditions": `
    const options = { consume: yes, count: +also };
    const p = point(), q = point();
    if (options.consume) p.drop();
    if (also && !options.consume) p.read();
    if (options.count > 0) q.drop();
    options.count <= 0 ? q.read() : undefined;`,
  "different values of one variable": `
    const mode: string = yes ? "drop" : "read";
    const p = point();
    if (mode === "drop") p.drop();
    if (mode === "read") p.read();`,
  "a flag that records the move": `
    const memory = allocate(1, 1);
    let freed = false;
    try {
      if (yes) {
        memory.free();
        freed = true;
      }
      risky();
    } finally {
      if (!freed) memory.free();
    }`,
  "a result that records the move": `
    const p = pair(), q = init(Text, "");
    let whole, text: string | undefined;
    if (yes) whole = p.assumeInit();
    if (!whole) p.read();
    if (also) text = q.assumeInit();
    if (text === undefined) q.read();
    text ??= q.assumeInit();
    uninit(u8).initWith((slot) => {
      const proof = yes ? slot.write(1) : undefined;
      return proof ?? slot.write(2);
    });`,
  "a flag that ends the loop": `
    const p = pair();
    let done = false;
    while (!done) {
      p.assumeInit();
      done = true;
    }`,
  "a switch that restores in every case": `
    const p = init(u8, 1);
    const mode = yes ? "one" : "two";
    p.drop();
    switch (mode) {
      case "one": p.write(1); break;
      case "two": p.write(2); break;
    }
    p.read();`,
  "a failed move, seen by catch": `
    const p = pair();
    try {
      risky();
      p.assumeInit();
    } catch {
      p.read();
    }`,
  "a move on the way out through finally": `
    function run(p: Init<typeof Pair>) {
      try {
        if (yes) return p.assumeInit();
        risky();
      } finally {
        console.log("done");
      }
      return p.assumeInit();
    }
    run(pair());`,
  "a write that follows an inner finally": `
    const p = init(u8, 1);
    try {
      try {
        p.drop();
      } finally {
        console.log("dropped");
      }
      p.write(2);
    } finally {
      p.read();
    }`,
  "a finally that restores before the next iteration": `
    const p = pair();
    for (let i = 0; i < 2; i++) {
      try {
        p.take("a");
        if (yes) continue;
      } finally {
        p.write("a", "again");
      }
    }`,
  "using, with the value taken out in time": `
    function make() {
      using p = uninit(Pair);
      return p.write({ a: "a", b: "b", n: 1 }).assumeInit();
    }
    make();`,
  "a place that finally writes again, or replaces by another return": `
    function restored(p: Init<typeof u8>) {
      try {
        p.drop();
        return p;
      } finally {
        p.write(1);
      }
    }
    function replaced(p: Init<typeof u8>) {
      try {
        return p;
      } finally {
        p.drop();
        return init(u8, 1);
      }
    }
    replaced(restored(init(u8, 1))).read();`,
  "a value returned through a finally that frees its place": `
    function make(memory: Memory) {
      try {
        return { value: memory.uninit(u8).write(1).read() };
      } finally {
        memory.free();
      }
    }
    make(allocate(1, 1));`,
  "a return before the using": `
    function make(p: Init<typeof Point>) {
      if (yes) return p;
      using held = p;
      return point();
    }
    make(point()).read();`,
  "a place yielded before its drop, or as Uninit": `
    function* each(): Generator<Init<typeof Point>> {
      using p = point();
      yield p;
    }
    function* empty(p: Init<typeof Point>): Generator<Uninit<typeof Point>> {
      p.drop();
      yield p;
    }
    for (const p of each()) p.read();
    [...empty(point())];`,
  "the other places from transpose": `
    const p = uninit(Texts).fill(String);
    const cells = p.transpose();
    const [first, second] = cells;
    first.drop();
    second.read();
    cells[2].read();
    cells[0].write("a");
    for (const cell of cells) cell.assumeInit();
    cells.forEach((cell) => cell.write("b"));
    arrayAssumeInit(cells);`,
  "an array of places that has changed": `
    const p = uninit(Texts).fill(String);
    const reversed = p.transpose(), replaced = p.transpose();
    reversed.reverse();
    p.take(0);
    reversed[0].read();
    replaced[0] = init(Text, "a");
    p.drop();
    replaced[0].read();
    const queue = [point(), point()].slice();
    queue[0].drop();
    queue.shift();
    queue[0].read();`,
  "a refill through a copy of an array of places": `
    const p = uninit(Texts).fill(String);
    const copy = [...p.transpose()], [, ...rest] = p.transpose();
    const refill = () => rest[0].write("b");
    p.drop();
    for (const cell of copy) cell.write("a");
    p.take(1);
    refill();
    p.read();`,
  "a pointer parameter written again": `
    function renew(ptr: Ptr<typeof Pair>) {
      ptr.field("a").dropInPlace();
      ptr.field("a").write("again");
      ptr.add(0).write(ptr.read());
      ptr.read();
    }
    renew(ptrTo(pair()));`,
  "a field written again through its pointer": `
    const p = pair();
    const a = ptrTo(p).field("a");
    a.dropInPlace();
    a.write("again");
    ptrTo(p).field("n").dropInPlace();
    p.assumeInit();`,
  "what a maybeUninit holds, after dropInPlace of its holder": `
    const p = uninit(struct({ spare: maybeUninit(Text) }));
    const spare = p.at("spare").write("a");
    ptrTo(p).field("spare").dropInPlace();
    ptrTo(p).dropInPlace();
    spare.read();`,
  "using a loan": `
    function make() {
      using loan = uninit(u8).lend(KEY);
      return loan.redeem(loan.slot.write(1));
    }
    make().read();`,
  "closures that run at another time": `
    const p = point();
    const close = () => p.drop();
    const show = () => p.read();
    p.read();
    show();
    close();`,
  "slots that need no write": `
    const p = init(struct({ spare: maybeUninit(Text), none: unit, n: u8 }), { spare: "a", none: undefined, n: 1 });
    p.assumeInit();
    p.assumeInit();
    p.at("spare").drop();
    p.take("none");
    p.read();`,
  "another field of a union": `
    const p = init(union({ a: u8, b: i8 }), { a: 1 });
    p.drop();
    p.write("b", 1).unsafeRead("a");`,
  "a stale place passed as no more than is left": `
    const rest = (p: PartialInit<typeof Pair, "b">) => p.read("b");
    const keep = <V>(value: V) => value;
    const p = pair(), q = pair();
    p.take("a");
    rest(p);
    q.drop();
    keep(q);`,
  "a stale place returned as Uninit": `
    function clear(p: Init<typeof Point>): Uninit<typeof Point> {
      p.drop();
      return p;
    }
    const cleared = (p: Init<typeof Point>) => { return p.drop(); };
    cleared(clear(point()).write({ x: 1, y: 2 }));`,
  "assumeInit twice in generic code": `
    const twice = <T extends Layout>(p: Init<T>) => [p.assumeInit(), p.assumeInit()];
    twice(point());`,
  "a copy that outlives its memory": `
    const memory = allocate(1, 1);
    const copy = transmute(memory.uninit(u8).write(1), i8);
    memory.free();
    copy.read();`,
  "a second write after a refused one": `
    uninit(u8).initWith((slot) => {
      try {
        return slot.write(yes ? 300 : 1);
      } catch {
        return slot.write(0);
      }
    });`,
  "a slot that an initializer may leave alone": `
    const attempt = <Id extends symbol>(slot: Uninitialized<Id, typeof u8>) => (yes ? slot.write(1) : undefined);
    uninit(u8).initWith((slot) => attempt(slot) ?? slot.write(2));`,
  "a loan dropped after it was redeemed": `
    const loan = uninit(u8).lend(KEY);
    const proof = loan.slot.write(1);
    proof.read();
    const p = loan.redeem(proof);
    loan.drop();
    p.read();`,
  "a vector, which stays usable": `
    const list = arrayVec(u8, 2);
    list.drop();
    list.push(1);`,
  "unrelated types with the same names": `
    class Place { drop() {} read() {} }
    interface Loan { free(): void }
    const p = new Place();
    p.drop();
    p.read();
    const memory: Loan = { free() {} };
    memory.free();
    memory.free();`,
};

testMoves(WRONG, RIGHT);
