// Random operations on owning slots, with a throw injected at each point where user code runs.
// Whatever happens, each value that a slot accepted must end once: dropped, or moved out.
import fc from "fast-check";
import { array, arrayVec, boxed, maybeUninit, MemoryError, struct, u8, uninit } from "maybe-uninit";
import { expect, test } from "vitest";
import { flattenErrors } from "../support/resources.js";

const SLOTS = 4;
const KEY = Symbol();
class Injected extends Error {}

function createWorld(failAt: Set<number>) {
  const world = { points: 0, thrown: 0, made: 0, accepted: [], ended: [] };
  const point = () => {
    if (!failAt.has(world.points++)) return;
    world.thrown++;
    throw new Injected();
  };
  const Resource = boxed({ drop: (id) => (world.ended.push(id), point()) });
  const Item = struct({ first: Resource, tag: u8, second: maybeUninit(Resource) });
  const place = uninit(array(Item, SLOTS));
  const vec = arrayVec(Item, SLOTS);

  const item = () => ({
    first: world.made++,
    get tag() {
      return (point(), 1);
    },
    second: world.made++,
  });
  const accept = ({ first, second }) => world.accepted.push(first, second);
  /** A value is accepted if the write that it was offered to returns. */
  function offer(write) {
    const value = item();
    const result = write(value);
    accept(value);
    return result;
  }
  /** A value that a loop was given is accepted once the loop asks for the next, or returns. */
  function offerEach(loop) {
    let last;
    loop(() => {
      if (last) accept(last);
      last = undefined;
      point();
      return (last = item());
    });
    if (last) accept(last);
  }
  function receive(value) {
    if (!value) return;
    world.ended.push(value.first);
    if (value.second.isInit()) world.ended.push(value.second.assumeInit());
  }
  function single(slot) {
    point();
    const id = world.made++;
    const proof = slot.write(id);
    world.accepted.push(id);
    point();
    return proof;
  }
  const byFields = (slot) => slot.fields({ first: single, tag: (tag) => (point(), tag.write(1)), second: single });

  const operations = {
    write: (index) => offer((value) => place.write(index, value)),
    fill: (index) => offerEach((next) => place.fill(index, SLOTS, next)),
    fields: (index) => place.initWith(index, byFields),
    elements: () => place.initWith((slot) => slot.elements(byFields)),
    lend(index) {
      const loan = place.lend(KEY, index);
      const proof = offer((value) => loan.slot.write(value));
      if (index % 2) loan.redeem(proof);
      loan.drop();
    },
    take: (index) => receive(place.take(index)[0]),
    takeField: (index) => world.ended.push(place.take(`${index}.first`)[0]),
    replace: (index) => receive(offer((value) => place.replace(index, value))),
    assumeInit: () => place.assumeInit().forEach(receive),
    read: (index) => place.read(index),
    dropOne: (index) => place.at(index).drop(),
    drop: () => place.drop(),
    insert: (index) => offer((value) => vec.insert(Math.min(index, vec.length), value)),
    extend: (count) =>
      offerEach((next) =>
        vec.extend(
          (function* () {
            while (count--) yield next();
          })(),
        ),
      ),
    remove: (index) => receive(vec.remove(index)),
    pop: () => receive(vec.pop()),
    truncate: (length) => vec.truncate(length),
    spare: (index) => offer((value) => vec.spare().write(index, value)),
    setLength: (length) => vec.setLength(length),
    dropVec: () => vec.drop(),
  };
  return { world, operations };
}

function run(steps, failAt: number[]) {
  const { world, operations } = createWorld(new Set(failAt));
  const caught = [];
  for (const [name, argument] of [...steps, ["drop"], ["dropVec"]]) {
    try {
      operations[name](argument);
    } catch (error) {
      caught.push(...flattenErrors(error));
    }
  }
  expect(world.ended.toSorted()).toEqual(world.accepted.toSorted());
  expect(caught.filter((error) => !(error instanceof MemoryError))).toEqual(
    new Array(world.thrown).fill(new Injected()),
  );
  return world;
}

test("each value ends exactly once, and each error comes out, wherever a throw lands", () => {
  const names = Object.keys(createWorld(new Set()).operations);
  const steps = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(SLOTS - 1)), { minLength: 3, maxLength: 12 });
  let injected = 0;
  fc.assert(
    fc.property(steps, fc.nat(6), (steps, gap) => {
      const { points } = run(steps, []);
      // The second throw often lands in a hook that the first one's clean-up runs.
      for (let point = 0; point < points; point++) injected += run(steps, [point, point + gap]).thrown;
    }),
    { seed: 3, numRuns: 200 },
  );
  expect(injected).toBeGreaterThan(2000);
});
