// Runs one program. The page starts a new worker for each run, and ends it at the time limit.
import * as library from "maybe-uninit";
import * as ffi from "maybe-uninit/ffi";
import { type Compiled, type RunEvent, TRACER } from "../protocol.js";
import { captureConsole } from "./console.js";
import { trackTimers } from "./timers.js";
import { Tracer } from "./tracer.js";

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

// `using` needs this symbol. Where the browser has none, the library answers to this one.
(Symbol as { dispose?: symbol }).dispose ??= Symbol.for("Symbol.dispose");

const report: (event: RunEvent) => void = postMessage.bind(globalThis);

function importModule(name: string) {
  if (name === "maybe-uninit") return library;
  if (name === "maybe-uninit/ffi") return ffi;
  throw new Error(`the playground can import "maybe-uninit" and "maybe-uninit/ffi" only, not ${JSON.stringify(name)}`);
}

async function run({ script, sites }: Compiled): Promise<void> {
  const tracer = new Tracer(sites, report);
  const fail = (error: unknown) => report({ kind: "ended", outcome: tracer.fail(error) });
  addEventListener("error", (event) => {
    event.preventDefault();
    fail(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    fail(event.reason);
  });
  captureConsole(
    (text) => report({ kind: "log", text }),
    () => tracer.isLooking,
  );
  const timersDone = trackTimers();
  report({ kind: "started" });
  try {
    await new AsyncFunction("require", "exports", TRACER, script)(importModule, {}, tracer);
    await timersDone();
    report({ kind: "ended", outcome: tracer.finish() });
  } catch (error) {
    fail(error);
  }
}

addEventListener("message", ({ data }: MessageEvent<Compiled>) => run(data), { once: true });
