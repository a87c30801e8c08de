// One call of ledger.c, with what the model expects of it.
import assert from "node:assert";
import { CallError } from "maybe-uninit/ffi";
import type { Gift } from "./gifts.js";
import { giftTypeOf, type Kind, KINDS, type Shape } from "./ledger.js";
import { Thing } from "./model.js";
import type { Lasting, Reference, Scene } from "./scene.js";

export interface Outcome {
  value?: unknown;
  error?: unknown;
}

export function outcomeOf(action: () => unknown): Outcome {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}

/** The kinds of refusal that passing an object calls for. */
export const objectionsTo = ({ thing, isOwner }: Reference, isGivenAway: boolean) => [
  ...(thing.hasEnded ? ["use-after-free"] : []),
  ...(isGivenAway && !isOwner ? ["invalid-value"] : []),
];

export class Call {
  readonly #ticket: number;
  readonly #references: Reference[];
  readonly #givenAway: Reference | undefined;
  readonly #made: Thing | undefined;
  readonly #fails: boolean;
  readonly #isMalformed: boolean;
  readonly #hadGiftEnded: boolean;
  /** One of these must be thrown. Until the last getter has run, they are not known. */
  #objections: string[] | undefined;
  /** Whether it may be `overlap`. If it is not, and should have been, C complains. */
  #isInDoubt = false;
  #hasMeddled = false;
  #wasEntered = false;
  #outcome: Promise<Outcome> | undefined;
  #isArraySpoiled = false;
  /** The places that its objects kept when it was accepted. */
  #keptPlaces: unknown[] = [];

  constructor(
    readonly scene: Scene,
    readonly shape: Shape,
    readonly subject: Reference | undefined,
    readonly gift: Gift,
  ) {
    const { random } = scene;
    const makes = shape.action !== "use" && shape.action !== "take";
    this.#ticket = scene.newToken();
    this.#references = [subject, gift.reference].filter(Boolean);
    this.#givenAway = shape.action === "take" ? subject : gift.form.startsWith("owned") ? gift.reference : undefined;
    this.#made = makes ? new Thing(scene.newId(), shape.gives as Kind, subject?.thing) : undefined;
    this.#fails = makes && random.oneIn(8);
    this.#hadGiftEnded = !!gift.lasting?.hasEnded;
    this.#isMalformed = random.oneIn(15);
  }

  run(): void {
    const call = this.scene.binding.functionOf(this.shape);
    const args = this.#arguments();
    this.#finish(outcomeOf(() => call(...args)));
  }

  /** Starts it with `bindAsync`. C waits at a gate, and so the call stays pending until `settle`. */
  async start(): Promise<void> {
    const { scene } = this;
    const call = scene.binding.waitingFunctionOf(this.shape);
    const outcome = (this.#outcome = call(...this.#arguments()).then(
      (value) => ({ value }),
      (error) => ({ error }),
    ));
    // A refusal needs no turn of the event loop.
    const refused = await Promise.race([outcome, new Promise((resolve) => setImmediate(resolve))]);
    if (refused) return this.#finish(refused);
    assert.deepEqual(this.#objections, [], "it was not refused");
    this.#resolveDoubt();
    scene.pending.push(this);
    scene.log("a call is pending");
  }

  async settle(): Promise<void> {
    const { scene } = this;
    scene.log("settle", `${this.#ticket}`);
    scene.pending.splice(scene.pending.indexOf(this), 1);
    scene.isSettling = true;
    scene.binding.openGate(this.#ticket);
    const outcome = await this.#outcome;
    scene.isSettling = false;
    this.#finish(outcome);
  }

  /** Takes its array away, if it has one. */
  spoilArray(): void {
    const { scene, gift } = this;
    if (gift.form !== "array" || this.#isArraySpoiled) return;
    const { buffer } = gift.value as Uint32Array<ArrayBuffer>;
    const transfers = scene.random.chance(50);
    scene.log(transfers ? "transfer an array" : "shrink an array");
    this.#isArraySpoiled = true;
    if (transfers) structuredClone(buffer, { transfer: [buffer] });
    else buffer.resize(0);
  }

  uses(what: Thing | Lasting): boolean {
    return (
      this.#references.some(({ thing }) => thing === what) ||
      (this.gift.form === "place" && this.gift.lasting === what) ||
      this.#keptPlaces.includes(what)
    );
  }

  #arguments(): unknown[] {
    const { scene, shape, subject, gift } = this;
    const note = {
      ticket: this.#ticket,
      subject: subject?.thing.id ?? 0,
      giftType: giftTypeOf(gift.form),
      gift: gift.token,
      keeps: +shape.keeps,
      made: this.#made?.id ?? 0,
      madeKind: this.#made ? KINDS.indexOf(this.#made.kind) : 0,
      fails: +this.#fails,
      givesPart: this.#isMalformed ? -1 : +(shape.gives === "part" || shape.gives === "label"),
    };
    scene.log(shape.action, JSON.stringify([shape, note]).replaceAll('"', ""));
    if (scene.random.oneIn(8)) Object.defineProperty(note, "ticket", { get: () => this.#getTicket() });
    else this.#decide();
    return [subject?.value ?? null, gift.value, note, (ticket: number) => this.#during(ticket)];
  }

  #getTicket(): number {
    if (!this.#hasMeddled) {
      this.#hasMeddled = true;
      this.scene.meddle("a getter");
      this.#decide();
    }
    return this.#ticket;
  }

  #decide(): void {
    const { scene, gift } = this;
    const givenAway = this.#givenAway;
    const isGivenAway = (index: number) => !!givenAway && (this.shape.action === "take") === (index === 0);
    this.#objections = [
      ...[this.subject, gift.reference].flatMap((each, index) => (each ? objectionsTo(each, isGivenAway(index)) : [])),
      // A callback is held from its turn among the arguments, which precedes the getter.
      ...((gift.form === "hook" ? this.#hadGiftEnded : gift.lasting?.hasEnded) ? ["use-after-free"] : []),
      ...(this.#isMalformed ? ["invalid-value"] : []),
      ...(this.#references.some(({ thing }) => scene.isLocked(thing)) || scene.isLocked(gift.lasting)
        ? ["overlap"]
        : []),
    ];
    if (this.#objections.length > 0) return;
    const others = this.#references.map(({ thing }) => thing);
    if (givenAway) others.splice(others.indexOf(givenAway.thing), 1);
    this.#isInDoubt = !!givenAway && (scene.destructors > 0 || !scene.model.isFree(givenAway.thing, others));
    if (this.#isInDoubt) scene.isMuted = true;
    else this.#accept();
  }

  #accept(): void {
    const { shape, subject, gift } = this;
    for (const { thing } of this.#references) thing.users++;
    if (shape.action === "use" && shape.keeps && gift.reference) subject.thing.keeps.add(gift.reference.thing);
    if (shape.action === "use" && shape.keeps && gift.form === "place") subject.thing.places.push(gift.lasting);
    this.#keptPlaces = this.#references.flatMap(({ thing }) => thing.places);
    if (this.#givenAway) this.scene.model.end(this.#givenAway.thing);
  }

  #resolveDoubt(): void {
    if (!this.#isInDoubt) return;
    this.#isInDoubt = this.scene.isMuted = false;
    this.#accept();
  }

  /** C calls this once it is entered. */
  #during(ticket: number): void {
    const { scene } = this;
    this.#wasEntered = true;
    scene.guard(() => {
      assert.deepEqual([ticket, this.#objections], [this.#ticket, []], "C was entered");
      this.#resolveDoubt();
      scene.check();
    });
    if (scene.random.chance(25)) scene.meddle("a callback");
    scene.maybeThrow();
  }

  #finish({ value, error }: Outcome): void {
    const { scene, shape, subject, gift } = this;
    const refusal = scene.refusalIn(error);
    if (!this.#wasEntered) {
      // An earlier argument may be refused before the getter runs.
      if (!this.#objections) this.#decide();
      if (this.#isInDoubt) scene.isMuted = false;
      if (!(this.#isInDoubt ? ["overlap"] : this.#objections).includes(refusal))
        throw (error ?? new Error("no call")) as Error;
      return scene.log(`refused as ${refusal}`);
    }
    if (refusal || (error instanceof CallError && !this.#fails)) throw error as Error;
    for (const { thing } of this.#references) thing.users--;
    if (gift.form === "array" && !this.#isArraySpoiled)
      assert.equal(gift.value[0], gift.token + 1, "C's write was lost");
    if (shape.keeps) scene.log(`C keeps ${gift.form}`);
    if (this.#made) return this.#receive(this.#made, value, error);
    if (shape.gives === "nothing" || error) return;
    const form = ({ part: "handle", label: "inside" } as const)[shape.gives as string] ?? shape.gives;
    scene.references.push({ thing: subject.thing, form, isOwner: false, value });
  }

  #receive(made: Thing, value, error: unknown): void {
    const { scene, shape, gift } = this;
    const object = shape.action === "make" || shape.throws ? value : value?.[1];
    if (this.#fails) {
      assert(!object && (error || !shape.throws), "a call that failed gave an object");
      return scene.log("a constructor fails");
    }
    // Nobody gets the object of a call that throws.
    made.hasEnded = error !== undefined || !!made.outer?.hasEnded;
    if (shape.keeps && gift.reference) made.keeps.add(gift.reference.thing);
    if (shape.keeps && gift.form === "place") made.places.push(gift.lasting);
    scene.model.things.push(made);
    if (!error) scene.references.push({ thing: made, form: made.kind, isOwner: true, value: object });
    scene.log(`made a ${made.kind}${made.outer ? " inside another" : ""}`, `#${made.id}`);
  }
}
