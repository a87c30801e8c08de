// Receives the calls of an instrumented program (../compiler/instrument.ts), and reports steps.
import { MemoryError, outParam } from "maybe-uninit";
import type { Compiled, Crossing, MapUpdate, Marked, Outcome, RunEvent, Site, Step } from "../protocol.js";
import { asMethodCall, type Call, invoke } from "./call.js";
import { describeError } from "./console.js";
import { Memories } from "./memories.js";
import { OutParams } from "./out-params.js";
import { siteInStack } from "./stack.js";
import { CCalls } from "./wasm/c-calls.js";
import type { Watch } from "./watch.js";

// What one site may spend. After that its calls run at full speed, and are summed up in one step.
const MAX_VISITS = 32;
const MAX_BYTES_INSPECTED = 32_768;

/** Worth a step even where no byte changes. */
const ACCESS = /read|write|fill|assign|update|init|redeem|bytes|address/i;

interface Origin {
  readonly site: Site;
  readonly watches: readonly Watch[];
  /** The site is a `throw`. */
  readonly isThrow?: boolean;
  step?: number;
}

interface Running {
  readonly call: Call;
  /** How many more of its calls into C get steps. */
  crossings: number;
}

export class Tracer {
  readonly cCalls: CCalls;
  readonly #outParams: OutParams;
  readonly #compiled: Compiled;
  readonly #sites: readonly Site[];
  readonly #report: (event: RunEvent) => void;
  readonly #memories: Memories;
  readonly #spent = new Map<Site, { visits: number; bytes: number }>();
  readonly #origins = new WeakMap<object, Origin>();
  /** The last value that was thrown and is no object. */
  #primitive: { value: unknown; origin: Origin } | undefined;
  readonly #notices = new Set<string>();
  readonly #running: Running[] = [];
  /** The steps of a destructor that `using` calls. They wait for the next site, which is the end of its block. */
  readonly #unplaced: Omit<Step, "site">[] = [];
  #steps = 0;
  #changes = 0;
  /** The calls since the last look that may have changed bytes unobserved. */
  #skipped: { site: Site; calls: number } | undefined;

  /** Looking at bytes runs the tests of `refine`, which are the program's own code. */
  #looking = false;

  constructor(compiled: Compiled, report: (event: RunEvent) => void) {
    this.#compiled = compiled;
    this.#sites = compiled.sites;
    this.#report = report;
    const notify = (text: string) => {
      if (!this.#notices.has(text)) report({ kind: "notice", text });
      this.#notices.add(text);
    };
    const cross = (crossing: Crossing) => this.#cross(crossing);
    this.#memories = new Memories(notify);
    this.#outParams = new OutParams(this.#memories, cross);
    this.cCalls = new CCalls(this.#memories, {
      running: () => this.#running.at(-1)?.call,
      mayCross: () => this.#mayCross(),
      quietly: (action) => this.#quietly(action),
      cross,
      notify,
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
    this.#place(site);
    if (!this.#mayVisit(site)) this.#skip(site);
    else this.#lookAfter(site, false);
    return value;
  }

  raise(index: number, error: unknown): unknown {
    const site = this.#sites[index]!;
    if (this.#looking) return error;
    this.#primitive = undefined;
    this.#noteError(error, { site, watches: [], isThrow: true }, this.#mayVisit(site));
    return error;
  }

  finish(): Outcome {
    this.#catchUp(this.#sites.at(-1)!);
    return { kind: "finished" };
  }

  fail(error: unknown): Outcome {
    this.#catchUp(this.#sites.at(-1)!);
    const site = siteInStack(error, this.#compiled);
    const origin: Origin | undefined = this.#originOf(error) ?? (site && { site, watches: [] });
    if (origin && origin.step === undefined) this.#stepForError(error, origin);
    return { kind: "threw", message: describeError(error), step: origin?.step };
  }

  #trace(written: Call): unknown {
    if (this.#looking) return invoke(written);
    const call = asMethodCall(written);
    const { site, method = "" } = call;
    const followed = this.#mayVisit(site);
    if (followed) {
      this.#catchUp(this.#running.at(-1)?.call.site ?? site);
      this.#quietly(() => this.#memories.prepare(call));
    }
    const changesBefore = this.#changes;
    this.#running.push({ call, crossings: followed ? MAX_VISITS : 0 });
    try {
      const result = invoke(followed && call.callee === outParam ? this.#outParams.observed(call) : written);
      this.#quietly(() => {
        this.#memories.adopt(call, result);
        this.cCalls.adopt(call, result);
      });
      const owned = this.#memories.owns(call);
      if (followed) {
        this.#end(call);
        const isNews = this.#changes > changesBefore || (owned && ACCESS.test(method));
        this.#lookAfter(site, isNews, this.#memories.readBy(call));
      } else if (owned) this.#skip(site);
      return result;
    } catch (error) {
      this.#noteError(error, { site, watches: this.#memories.touchedBy(call, error) }, followed);
      // After the error's step, which shows the bytes that were refused.
      this.#end(call);
      if (followed) this.#catchUp(site);
      throw error;
    } finally {
      this.#running.pop();
    }
  }

  #end(call: Call): void {
    this.#outParams.end(call);
    this.cCalls.end(call);
  }

  #originOf(error: unknown): Origin | undefined {
    if (Object(error) === error) return this.#origins.get(error as object);
    return this.#primitive && Object.is(this.#primitive.value, error) ? this.#primitive.origin : undefined;
  }

  #noteError(error: unknown, origin: Origin, followed: boolean): void {
    if (this.#originOf(error)) {
      // On its way out, an error may undo writes.
      if (followed) this.#catchUp(origin.site);
      return;
    }
    if (Object(error) === error) this.#origins.set(error as object, origin);
    else this.#primitive = { value: error, origin };
    if (followed) this.#stepForError(error, origin);
  }

  /** An error that a call passes on may come from a line of the function that it called. */
  #siteOf(error: unknown, { site, isThrow }: Origin): Site {
    const inner = isThrow || error instanceof MemoryError ? undefined : siteInStack(error, this.#compiled);
    return inner && inner.line !== site.line ? inner : site;
  }

  #stepForError(error: unknown, origin: Origin): void {
    const { watches } = origin;
    const site = this.#siteOf(error, origin);
    const range = error instanceof MemoryError ? error.range : undefined;
    if (range) this.#quietly(() => watches.forEach((watch) => watch.reveal(range[0])));
    this.#place(site);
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

  #mayCross(): boolean {
    if (this.#looking) return false;
    const running = this.#running.at(-1);
    if (!running) return this.#mayVisit(this.#sites.at(-1)!);
    if (running.crossings-- > 0) return true;
    this.#skip(running.call.site);
    return false;
  }

  #cross(crossing: Crossing): void {
    const site = this.#running.at(-1)?.call.site;
    this.#unplaced.push({ calls: 1, returned: false, updates: this.#look(true), crossing });
    if (site) this.#place(site);
  }

  #place(site: Site): void {
    for (const step of this.#unplaced.splice(0)) this.#step({ ...step, site });
  }

  #skip(site: Site): void {
    this.#skipped = { site, calls: (this.#skipped?.calls ?? 0) + 1 };
  }

  /** Reports the changes that no followed call has claimed: a long loop's, or those of a call still running. */
  #catchUp(running: Site): void {
    this.#place(running);
    const origin = this.#skipped ? { ...this.#skipped, returned: true } : { site: running, calls: 1, returned: false };
    const updates = this.#look(false);
    if (updates.length) this.#step({ ...origin, updates });
  }

  #lookAfter(site: Site, evenUnchanged: boolean, read?: Marked): void {
    const updates = this.#look(evenUnchanged);
    if (updates.length || evenUnchanged) this.#step({ site, calls: 1, returned: true, updates, read });
  }

  #look(withRevealed: boolean): MapUpdate[] {
    this.#skipped = undefined;
    return this.#quietly(() => {
      this.#outParams.refresh();
      this.cCalls.refresh();
      return this.#memories.look(withRevealed);
    });
  }

  #step(step: Step): void {
    this.#steps++;
    if (!step.crossing && step.updates.some(({ changed }) => changed.length)) this.#changes++;
    this.#report({ kind: "step", step });
  }

  #quietly<Result>(action: () => Result): Result {
    const wasLooking = this.#looking;
    this.#looking = true;
    try {
      return action();
    } finally {
      this.#looking = wasLooking;
    }
  }
}
