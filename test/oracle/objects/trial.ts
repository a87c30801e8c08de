// Runs random programs against ledger.c. It needs no test runner, so that it can be bundled with a changed library.
import assert from "node:assert";
import { inspect } from "node:util";
import { seeded } from "../../support/random.js";
import { bindLedger } from "./binding.js";
import type { Ground } from "./grounds.js";
import { Scene } from "./scene.js";
import { drop, takeStep, takeStepOrWait } from "./steps.js";

export { lastFailure } from "../../../src/fast-paths/compile.js";
export { nativeGround, wasmGround } from "./grounds.js";

async function runProgram(scene: Scene, waits: boolean): Promise<void> {
  const { random, binding, references, pending } = scene;
  binding.books.start_over();
  for (let steps = random.between(5, 60); steps > 0; steps--) await (waits ? takeStepOrWait : takeStep)(scene);
  // Callbacks may make more.
  for (;;) {
    const left = references.filter(({ thing, isOwner }) => isOwner && !thing.hasEnded);
    if (left.length > 0) drop(scene, random.pick(left));
    else if (pending.length > 0) await random.pick(pending).settle();
    else break;
    scene.check();
  }
  scene.heap.drop();
  for (const { value } of scene.callbacks) value.drop();
  scene.check();
  assert.equal(binding.books.block_count(), 0, "blocks were never freed");
}

/** Gives how often each thing happened, and the first program that went wrong. Each has a seed of its own. */
export async function trial(ground: Ground, waits: boolean, firstSeed: number, programs: number) {
  const tally: Record<string, number> = {};
  const binding = bindLedger(ground);
  for (let seed = firstSeed; seed < firstSeed + programs; seed++) {
    const scene = new Scene(seeded(seed), binding, tally, takeStep);
    try {
      await runProgram(scene, waits);
    } catch (error) {
      const failure = `seed ${seed}\n${scene.trace.join("\n")}\n${inspect(scene.failure ?? error)}`;
      // A thread that is left at the gate would keep the process from ending.
      scene.failure ??= error;
      for (const call of [...scene.pending]) await call.settle().catch(() => {});
      return { tally, failure };
    }
  }
  return { tally, failure: undefined };
}
