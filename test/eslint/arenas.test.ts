import { testMoves } from "./harness.js";

const WRONG = {
  "every referrer of a freed block": `
    const heap = arena();
    const p = heap.init(Point, { x: 1, y: 2 }), job = heap.uninit(struct({ at: wasm32.pointer(Point) }));
    const x = p.at("x"), ptr = ptrTo(p).cast(u8).add(1), loaded = ptrTo(p).unsafeLoad();
    heap.free(p); // moved
    x.read(); // lint: freed
    ptr.read(); // lint: freed
    ptr.address; // lint: freed
    loaded.read(); // lint: freed
    write(p, "x", 2); // lint: freed
    write(job, "at", p); // lint: freed
    job.assign({ at: p }); // lint: freed
    heap.address(p); // lint: freed
    outParam([job, p], () => true); // lint: freed
    heap.free(p); // lint: freed`,
  "a string freed in one branch": `
    const heap = arena();
    const name = heap.string("a");
    if (yes) heap.free(name); // moved
    heap.init(Job, { name, tries: 0 }); // lint: freed`,
  "a block freed in an earlier iteration": `
    const heap = arena();
    const p = heap.uninit(u8);
    for (let i = 0; i < 2; i++) heap.free(p); // moved, lint: freed, in an earlier iteration`,
  "each of a list of blocks": `
    const heap = arena();
    for (const text of ["a", "b"].map((each) => heap.string(each))) {
      heap.free(text); // moved
      text.read(); // lint: freed
    }`,
  "a released block": `
    function run(heap: Arena, p: Init<typeof u8>) {
      heap.release(p); // moved
      p.read(); // lint: released
      heap.free(p); // lint: released
    }
    const heap = arena();
    run(heap, heap.init(u8, 1));`,
  "an arena and its blocks after drop": `
    const heap = arena();
    const p = heap.uninit(u8), text = heap.string("a");
    heap.drop(); // moved
    p.isInit(); // lint: arenaEnded
    text.read(); // lint: arenaEnded
    heap.uninit(u8); // lint: arenaEnded
    heap.ptr(u8, 16); // lint: arenaEnded`,
  "a place that outlives its using block": `
    let kept;
    {
      using heap = arena(); // moved
      kept = heap.uninit(u8).write(1);
    }
    kept.read(); // lint: arenaEnded`,
  "a place returned out of its using block": `
    function make() {
      using heap = arena(); // moved
      const job = heap.uninit(Job);
      assign(job, { name: heap.string("a"), tries: 0 });
      if (yes) return { job }; // lint: arenaEnded
      return job; // lint: arenaEnded
    }
    const made = make();
    ("job" in made ? made.job : made).read();`,
  "an unwritten place, a pointer or the arena returned out of the using block": `
    async function make(): Promise<Uninit<typeof u8> | Ptr<typeof u8> | Arena> {
      using heap = arena(); // moved
      if (also) return ptrTo(heap.uninit(u8)); // lint: arenaEnded
      if (yes) return heap; // lint: arenaEnded
      return heap.uninit(u8); // lint: arenaEnded
    }
    const made = await make();
    if ("isInit" in made) made.isInit();`,
  "the place from outParam returned out of the using block": `
    function make() {
      using heap = arena(); // moved
      return outParam(heap.uninit(u8), () => true); // lint: arenaEnded
    }
    make()?.read();`,
  "several places from outParam returned out of the using block": `
    function make() {
      using heap = arena(); // moved
      const filled = outParam([heap.uninit(u8), heap.uninit(Point)], () => true);
      if (!filled) throw new RangeError();
      const [count] = filled;
      if (yes) return { count }; // lint: arenaEnded
      if (also) return { count: filled[0] }; // lint: arenaEnded
      return { filled }; // lint: arenaEnded
    }
    const { count, filled } = make();
    (count ?? filled[0]).read();`,
  "a place returned through a finally that drops its arena": `
    function make(heap: Arena) {
      try {
        return heap.string("a"); // lint: arenaEnded
      } finally {
        heap.drop(); // moved
      }
    }
    make(arena()).read();`,
  "an address returned after its block has ended": `
    function make(heap: Arena) {
      const p = heap.init(u8, 1);
      const address = heap.address(p);
      heap.free(p); // moved
      return address; // lint: freed
    }
    const heap = arena();
    heap.ptr(u8, make(heap))!.unsafeLoad();`,
  "a hand-over of a place that was dropped": `
    using heap = arena();
    const p = heap.init(Point, { x: 1, y: 2 });
    p.take("y"); // moved
    heap.address(p); // lint: taken
    heap.release(p); // lint: taken`,
  "updateEach on what was dropped, and a read of what it returned": `
    const p = init(struct({ list: array(u8, 2) }), { list: [1, 2] });
    const same = p.updateEach("list", (n) => n + 1);
    p.drop(); // moved
    p.updateEach("list", (n) => n + 1); // lint: dropped
    same.read(); // lint: dropped`,
  "a decode of the bytes of a dropped place": `
    const p = point();
    p.drop(); // moved
    decode(u16, p.bytes()); // lint: dropped`,
};

const RIGHT = {
  "the other blocks, and the arena, after a free or a release": `
    using heap = arena();
    const a = heap.init(u8, 1), b = heap.init(u8, 2), c = heap.init(u8, 3);
    const address = heap.address(a);
    heap.free(a);
    heap.ptr(u8, heap.release(b))!.unsafeLoad().read();
    heap.ptr(u8, address);
    heap.string(String(address));
    c.read();`,
  "a new block in each iteration": `
    using heap = arena();
    let last = heap.string("first");
    for (let i = 0; i < 3; i++) {
      const next = heap.string("next");
      heap.free(last);
      last = next;
    }
    last.read();`,
  "an arena for each iteration": `
    for (let i = 0; i < 3; i++) {
      using heap = arena();
      if (yes) continue;
      heap.address(heap.string("a"));
    }`,
  "a list whose freed blocks are replaced": `
    using heap = arena();
    const texts = ["a", "b"].map((each) => heap.string(each));
    const renew = () => { texts[1] = heap.string("d"); };
    heap.free(texts[0]);
    texts[1].read();
    texts[0] = heap.string("c");
    texts[0].read();
    heap.free(texts[1]);
    renew();
    texts[1].read();`,
  "a value, a released address, or a place of the caller's arena, out of a using block": `
    function make(outer: Arena) {
      using heap = arena();
      const p = heap.init(u8, 1);
      const address = heap.address(p);
      if (yes) return { value: decode(u8, p.bytes()), copy: outer.init(u8, p.read()) };
      const released = heap.release(p);
      return also ? released : address;
    }
    using heap = arena();
    make(heap);`,
  "a second drop": `
    using heap = arena();
    heap.drop();
    heap.drop();
    heap.blocks();`,
  "places that foreign code fills together, or around what is kept": `
    using heap = arena();
    const a = heap.init(u8, 1), b = heap.init(Point, { x: 1, y: 2 });
    a.drop();
    b.take("y");
    if (outParam([a, b], () => true, { keep: true })) heap.address(a), heap.address(b);
    outParam(b, () => false, { keep: true });
    b.read();`,
  "a place from outParam, after the free of another": `
    using heap = arena();
    const a = heap.uninit(u8), b = heap.uninit(u8);
    const filled = outParam([a, b], () => true)!;
    heap.free(a);
    filled[1].drop();
    write(b, 1);
    filled[1].read();`,
  "a place that is loaded again through its pointer": `
    using heap = arena();
    const p = heap.init(u8, 1);
    p.drop();
    ptrTo(p).unsafeLoad();
    p.read();`,
  "updateEach beside a taken sibling": `
    const p = init(struct({ list: array(u8, 2), n: u8 }), { list: [1, 2], n: 1 });
    p.take("n");
    p.updateEach("list", (n) => n + 1);
    p.read("list");`,
};

testMoves(WRONG, RIGHT);

const MISPLACED = {
  "a place from another arena": `
    using a = arena(), b = arena();
    const p = b.init(Point, { x: 1, y: 2 });
    a.address(p); // lint: otherArena
    a.address(p.at("x")); // lint: otherArena
    a.release(b.string("a")); // lint: otherArena
    a.free(p); // lint: otherArena`,
  "a place from no arena": `
    function run(heap: Arena) {
      heap.address(init(u8, 1)); // lint: noArena
      heap.address(uninit(u8).write(1)); // lint: noArena
      heap.free(allocate(1, 1).uninit(u8)); // lint: noArena
    }
    run(arena());`,
  "a scratch arena beside the caller's": `
    function run(heap: Arena) {
      using scratch = arena();
      heap.address(scratch.string("a")); // lint: otherArena
    }
    run(arena());`,
  "constants from outside the function": `
    const a = arena(), b = arena(), loose = zeroed(u8);
    function run() {
      a.address(b.string("a")); // lint: otherArena
      a.address(loose); // lint: noArena
    }
    run();`,
};

const AT_HOME = {
  "each place to its own arena": `
    using a = arena(), b = arena();
    const same = a, heap = yes ? a : b;
    same.address(a.string("a"));
    heap.address(heap.string("a"));
    (yes ? a : b).address((yes ? a : b).init(u8, init(u8, 1).read()));`,
  "arenas that may be one": `
    const shared = arena(), get = () => shared;
    function run(a: Arena, b: Arena, p: Init<typeof u8>) {
      a.address(b.string("a"));
      a.address(shared.string("a"));
      get().address(shared.string("a"));
      shared.address(p);
    }
    run(shared, shared, shared.init(u8, 1));`,
  "a place that is copied into the arena": `
    using heap = arena();
    let p = init(u8, 1);
    p = heap.init(u8, p.read());
    heap.address(p);`,
  "a block that is reached through a place from no arena": `
    using heap = arena();
    const holder = init(boxed<Init<typeof u8>>(), heap.init(u8, 1));
    heap.address(holder.read());`,
};

testMoves(MISPLACED, AT_HOME, /^invalid-value(,invalid-value)*$/);
