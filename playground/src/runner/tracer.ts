// Receives the calls of an instrumented program (../compiler/instrument.ts), and reports steps.
import { MemoryError } from "maybe-uninit";
import type { MapUpdate, Outcome, RunEvent, Site, Step } from "../protocol.js";
import { describeError } from "./console.js";
import { asMethodCall, type Call, Memories } from "./memories.js";
import type { Watch } from "./watch.js";

// What one site may spend. After that its calls run at full speed, and are summed up in one step.
const MAX_VISITS = 32;
const MAX_BYTES_INSPECTED = 32_768;

/** Worth a step even where no byte changes. */
const ACCESS = /read|write|fill|assign|update|init|redeem|bytes|address/i;

interface Origin {
  readonly site: Site;
  readonly watches: readonly Watch[];
  step?: number;
}

export class Tracer {
  readonly #sites: readonly Site[];
  readonly #report: (event: RunEvent) => void;
  readonly #memories: Memories;
  readonly #spent = new Map<Site, { visits: number; bytes: number }>();
  readonly #origins = new WeakMap<object, Origin>();
  readonly #notices = new Set<string>();
  readonly #running: Call[] = [];
  #steps = 0;
  #changes = 0;
  /** The calls since the last look that may have changed bytes unobserved. */
  #skipped: { site: Site; calls: number } | undefined;

  /** Looking at bytes runs the tests of `refine`, which are the program's own code. */
  #looking = false;

  constructor(sites: readonly Site[], report: (event: RunEvent) => void) {
    this.#sites = sites;
    this.#report = report;
    this.#memories = new Memories((text) => {
      if (!this.#notices.has(text)) report({ kind: "notice", text });
      this.#notices.add(text);
    });
  }

  get isLooking(): boolean {
    return this.#looking;
  }

  call(site: number, callee: unknown, args: unknown[]): unknown {
    return this.#trace({ site: this.#sites[site]!, callee, receiver: undefined, method: undefined, args });
  }

  method(site: number, receiver: Record<string, unknown>, method: string, args: unknown[]): unknown {
    return this.#trace({ site: this.#sites[site]!, callee: receiver?.[method], receiver, method, args });
  }

  after(index: number, value: unknown): unknown {
    const site = this.#sites[index]!;
    if (this.#looking) return value;
    if (!this.#mayVisit(site)) this.#skip(site);
    else this.#lookAfter(site, false);
    return value;
  }

  raise(index: number, error: unknown): unknown {
    const site = this.#sites[index]!;
    if (!this.#looking) this.#noteError(error, { site, watches: [] }, this.#mayVisit(site));
    return error;
  }

  finish(): Outcome {
    this.#catchUp(this.#sites.at(-1)!);
    return { kind: "finished" };
  }

  fail(error: unknown): Outcome {
    this.#catchUp(this.#sites.at(-1)!);
    const origin = this.#origins.get(error as object);
    if (origin && origin.step === undefined) this.#stepForError(error, origin);
    return { kind: "threw", message: describeError(error), step: origin?.step };
  }

  #trace(written: Call): unknown {
    if (this.#looking) return invoke(written);
    const call = asMethodCall(written);
    const { site, method = "" } = call;
    const followed = this.#mayVisit(site);
    if (followed) {
      this.#catchUp(this.#running.at(-1)?.site ?? site);
      this.#quietly(() => this.#memories.prepare(call));
    }
    const changesBefore = this.#changes;
    this.#running.push(call);
    try {
      const result = invoke(written);
      this.#quietly(() => this.#memories.adopt(call, result));
      const owned = this.#memories.owns(call);
      if (followed) this.#lookAfter(site, this.#changes > changesBefore || (owned && ACCESS.test(method)));
      else if (owned) this.#skip(site);
      return result;
    } catch (error) {
      this.#noteError(error, { site, watches: this.#memories.touchedBy(call, error) }, followed);
      throw error;
    } finally {
      this.#running.pop();
    }
  }

  #noteError(error: unknown, origin: Origin, followed: boolean): void {
    const isNew = Object(error) === error && !this.#origins.has(error as object);
    if (isNew) this.#origins.set(error as object, origin);
    if (!followed) return;
    if (isNew) this.#stepForError(error, origin);
    // On its way out, an error may undo writes.
    else this.#catchUp(origin.site);
  }

  #stepForError(error: unknown, origin: Origin): void {
    const { site, watches } = origin;
    const range = error instanceof MemoryError ? error.range : undefined;
    if (range) this.#quietly(() => watches.forEach((watch) => watch.reveal(range[0])));
    origin.step = this.#steps;
    const thrown = { message: describeError(error), range, maps: watches.map(({ info }) => info.id) };
    this.#step({ site, calls: 1, returned: false, updates: this.#look(true), thrown });
  }

  #mayVisit(site: Site): boolean {
    let spent = this.#spent.get(site);
    if (!spent) this.#spent.set(site, (spent = { visits: 0, bytes: 0 }));
    if (spent.visits >= MAX_VISITS || spent.bytes >= MAX_BYTES_INSPECTED) return false;
    spent.visits++;
    spent.bytes += this.#memories.cost;
    return true;
  }

  #skip(site: Site): void {
    this.#skipped = { site, calls: (this.#skipped?.calls ?? 0) + 1 };
  }

  /** Reports the changes that no followed call has claimed: a long loop's, or those of a call still running. */
  #catchUp(running: Site): void {
    const origin = this.#skipped ? { ...this.#skipped, returned: true } : { site: running, calls: 1, returned: false };
    const updates = this.#look(false);
    if (updates.length) this.#step({ ...origin, updates });
  }

  #lookAfter(site: Site, evenUnchanged: boolean): void {
    const updates = this.#look(evenUnchanged);
    if (updates.length || evenUnchanged) this.#step({ site, calls: 1, returned: true, updates });
  }

  #look(withRevealed: boolean): MapUpdate[] {
    this.#skipped = undefined;
    return this.#quietly(() => this.#memories.look(withRevealed));
  }

  #step(step: Step): void {
    this.#steps++;
    if (step.updates.some(({ changed }) => changed.length)) this.#changes++;
    this.#report({ kind: "step", step });
  }

  #quietly<Result>(action: () => Result): Result {
    this.#looking = true;
    try {
      return action();
    } finally {
      this.#looking = false;
    }
  }
}

function invoke({ site, callee, receiver, method, args }: Call): unknown {
  if (typeof callee === "function") return Reflect.apply(callee, receiver, args);
  if (method && receiver == null) throw new TypeError(`Cannot read properties of ${receiver} (reading '${method}')`);
  throw new TypeError(`${method ? `${site.receiver}.${method}` : site.text.split("(")[0]} is not a function`);
}
