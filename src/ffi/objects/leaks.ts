// Nothing is destroyed by the garbage collector, since C may still use it. An object that is collected while live gets a warning.

// ES2022's declarations lack them.
declare const process: { emitWarning?(message: string, type: string): void } | undefined;
declare const console: { warn(message: string): void };

export interface Watch {
  /** Until it is registered. */
  object: object | undefined;
  position: number;
  readonly describe: () => string;
}

function warn({ describe }: Watch): void {
  const message = describe();
  if (typeof process === "object" && process.emitWarning) process.emitWarning(message, "MaybeUninitWarning");
  else console.warn(`maybe-uninit: ${message}`);
}

let registry: FinalizationRegistry<Watch> | undefined;

/** The objects of this turn of the event loop. Most end within it, and so never pay for the registry. */
const recent: Watch[] = [];
let isScheduled = false;

function registerRecent(): void {
  isScheduled = false;
  if (typeof FinalizationRegistry === "function") registry ??= new FinalizationRegistry(warn);
  for (const watch of recent.splice(0)) {
    registry?.register(watch.object!, watch, watch);
    watch.object = undefined;
  }
}

export function startWatching(object: object, describe: () => string): Watch {
  const watch = { object, position: recent.length, describe };
  recent.push(watch);
  if (!isScheduled) void Promise.resolve().then(registerRecent);
  isScheduled = true;
  return watch;
}

export function stopWatching(watch: Watch): void {
  if (!watch.object) return void registry?.unregister(watch);
  const last = recent.pop()!;
  if (last !== watch) recent[(last.position = watch.position)] = last;
}
