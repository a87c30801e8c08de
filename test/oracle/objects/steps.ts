// What a random program can do next, at its top or from inside a call.
import assert from "node:assert";
import { Call, objectionsTo, outcomeOf } from "./call.js";
import { randomGift } from "./gifts.js";
import { KINDS, type Shape } from "./ledger.js";
import { Thing } from "./model.js";
import type { Reference, Scene } from "./scene.js";

const isObject = ({ form }: Reference) => form !== "inside";

function callOf(scene: Scene, action: Shape["action"], subject: Reference | undefined, gives: Shape["gives"]): Call {
  const keeps = action !== "take" && subject?.form !== "inside" && scene.random.chance(70);
  const gift = randomGift(scene, keeps);
  const throws = action !== "use" && action !== "take" && scene.random.chance(50);
  const shape = {
    action,
    subject: subject?.form ?? "nothing",
    gift: gift.form,
    keeps: keeps && gift.form !== "nothing",
    gives,
    throws,
  } as const;
  return new Call(scene, shape, subject, gift);
}

function making(scene: Scene): Call {
  const { random } = scene;
  const kind = random.pick(KINDS);
  const action = kind === "struct" ? "construct" : random.pick(["make", "make_out"] as const);
  return callOf(scene, action, random.chance(40) ? scene.pickReference(isObject) : undefined, kind);
}

function using(scene: Scene): Call | undefined {
  const subject = scene.pickReference();
  if (!subject) return undefined;
  const borrows = isObject(subject) && scene.random.chance(30);
  const gives = borrows ? scene.random.pick([subject.thing.kind, "part", "label"] as const) : "nothing";
  return callOf(scene, "use", subject, gives);
}

function taking(scene: Scene): Call | undefined {
  const subject = scene.pickReference(isObject);
  return subject && callOf(scene, "take", subject, "nothing");
}

const randomCall = (scene: Scene) => scene.random.pick([making, making, using, using, using, taking])(scene);

export function drop(scene: Scene, { thing, value }: Reference): void {
  scene.log("drop", `#${thing.id}`);
  scene.model.end(thing);
  scene.surely(() => (scene.random.chance(50) ? value.drop() : value[Symbol.dispose]()));
}

function dropAny(scene: Scene): void {
  const owner = scene.pickReference(({ isOwner }) => isOwner);
  if (owner) drop(scene, owner);
}

/** Gives an object to its destructor's function, or to C as a callback's result. */
function giveAway(scene: Scene): void {
  const { binding, model, random } = scene;
  const reference = scene.pickReference(isObject);
  if (!reference) return;
  const { thing, form, value } = reference;
  const isAnswer = random.chance(50);
  scene.log(isAnswer ? "a callback gives" : "call the destructor", `#${thing.id}`);
  const objections = [...objectionsTo(reference, true), ...(scene.isLocked(thing) ? ["overlap"] : [])];
  const isSure = objections.length === 0 && scene.destructors === 0 && model.isFree(thing, []);
  if (isSure) model.end(thing);
  scene.isMuted = !isSure;
  const { error } = outcomeOf(() =>
    isAnswer ? binding.askFor[form](() => value, KINDS.indexOf(thing.kind)) : binding.destructors[form](value),
  );
  scene.isMuted = false;
  const refusal = scene.refusalIn(error);
  const allowed = isSure ? [undefined] : objections.length ? objections : [undefined, "overlap"];
  if (!allowed.includes(refusal)) throw (error ?? new Error("it was not refused")) as Error;
  if (refusal) scene.log(`refused as ${refusal}`);
  else model.end(thing);
}

function receiveInCallback(scene: Scene): void {
  const thing = new Thing(scene.newId(), scene.random.pick(["handle", "pointer"] as const), undefined);
  scene.log("a callback gets", `#${thing.id}`);
  function receive(value: unknown) {
    scene.model.things.push(thing);
    scene.references.push({ thing, form: thing.kind, isOwner: true, value });
    scene.meddle("a callback");
    scene.maybeThrow();
  }
  scene.surely(() => scene.binding.handTo[thing.kind](receive, thing.id, KINDS.indexOf(thing.kind)));
}

function lookInside(scene: Scene): void {
  const reference = scene.pickReference(({ form }) => form === "pointer" || form === "struct");
  if (!reference) return;
  const { thing, value } = reference;
  scene.log("read a place", `#${thing.id}`);
  const { value: id, error } = outcomeOf(() => value.place.read("id"));
  assert.equal(
    scene.refusalIn(error) ?? id,
    thing.hasEnded ? "use-after-free" : scene.isLocked(thing) ? "overlap" : thing.id,
  );
  if (!error) scene.references.push({ thing, form: "inside", isOwner: false, value: value.place });
}

function freePlace(scene: Scene): void {
  const place = scene.places.findLast(({ hasEnded }) => !hasEnded);
  if (!place) return;
  scene.log("free a place", `${place.token}`);
  place.hasEnded = true;
  scene.heap.free(place.value);
}

function dropArena(scene: Scene): void {
  scene.log("drop the arena");
  for (const place of scene.places) place.hasEnded = true;
  scene.heap.drop();
  scene.heap = scene.binding.lib.arena();
  scene.places = scene.places.slice(-1);
}

function dropCallback(scene: Scene): void {
  const callback = scene.callbacks.findLast(({ hasEnded }) => !hasEnded);
  if (!callback) return;
  scene.log("drop a callback", `${callback.token}`);
  callback.hasEnded = true;
  callback.value.drop();
}

const OTHERS = [dropAny, dropAny, dropAny, giveAway, receiveInCallback, lookInside, freePlace, dropArena, dropCallback];

export function takeStep(scene: Scene): void {
  if (scene.random.chance(62)) randomCall(scene)?.run();
  else scene.random.pick(OTHERS)(scene);
  scene.check();
}

/** libuv has four threads. */
const MOST_PENDING = 3;

/** A step at the top of a program that also has pending calls. */
export async function takeStepOrWait(scene: Scene): Promise<void> {
  const { random, pending } = scene;
  if (pending.length < MOST_PENDING && random.chance(25)) await randomCall(scene)?.start();
  else if (pending.length > 0 && random.chance(15)) await random.pick(pending).settle();
  else if (pending.length > 0 && random.chance(10)) random.pick(pending).spoilArray();
  else takeStep(scene);
  scene.check();
}
