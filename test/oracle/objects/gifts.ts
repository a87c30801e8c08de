// The second argument of a call: something that C borrows, keeps or takes over.
import { u32 } from "maybe-uninit";
import type { GiftForm } from "./ledger.js";
import type { Lasting, Reference, Scene } from "./scene.js";

export interface Gift {
  form: GiftForm;
  /** What C should find. For an object, its id. */
  token: number;
  value: unknown;
  reference?: Reference;
  lasting?: Lasting;
}

const NOTHING: Gift = { form: "nothing", token: 0, value: null };

/** One of a list, or a new one that joins it. */
function lastingFrom(scene: Scene, list: Lasting[], form: GiftForm, make: (token: number) => unknown): Gift {
  const token = scene.newToken();
  if (list.length === 0 || scene.random.chance(60)) list.push({ token, value: make(token), hasEnded: false });
  const lasting = scene.random.pick(list.slice(-3));
  return { form, token: lasting.token, value: lasting.value, lasting };
}

function objectGift(reference: Reference | undefined, prefix = ""): Gift {
  if (!reference) return NOTHING;
  return {
    form: `${prefix}${reference.form}` as GiftForm,
    token: reference.thing.id,
    value: reference.value,
    reference,
  };
}

function arrayGift(token: number): Gift {
  const value = new Uint32Array(new ArrayBuffer(4, { maxByteLength: 8 }), 0, 1);
  return { form: "array", token, value: value.fill(token) };
}

export function randomGift(scene: Scene, keeps: boolean): Gift {
  const { random, binding } = scene;
  const token = scene.newToken();
  const object = () => objectGift(scene.pickReference());
  return random.pick<() => Gift>([
    () => NOTHING,
    () => ({ form: "text", token, value: `${token}`.padEnd(random.pick([0, 0, 100, 70_000])) }),
    () => ({ form: "copy", token, value: token }),
    () => lastingFrom(scene, scene.places, "place", (token) => scene.heap.init(u32, token)),
    () => ({ form: "hook", token, value: scene.hookFor(token) }),
    () =>
      lastingFrom(scene, scene.callbacks, "hook", (token) => binding.lib.callback(binding.Hook, scene.hookFor(token))),
    object,
    object,
    object,
    () =>
      keeps
        ? objectGift(
            scene.pickReference(({ form }) => form !== "inside"),
            "owned ",
          )
        : arrayGift(token),
  ])();
}
