// Runs one program. The page starts a new worker for each run, and ends it at the time limit.
import * as library from "maybe-uninit";
import * as ffi from "maybe-uninit/ffi";
import { type Compiled, IMPORT, type RunEvent, TRACER } from "../protocol.js";
import { captureConsole } from "./console.js";
import { SCRIPT_NAME } from "./stack.js";
import { trackTimers } from "./timers.js";
import { Tracer } from "./tracer.js";
import { observedWebAssembly } from "./wasm/observed.js";
import { loadToolkit } from "./wasm/rewrite.js";

// `using` needs this symbol. Where the browser has none, the library answers to this one.
(Symbol as { dispose?: symbol }).dispose ??= Symbol.for("Symbol.dispose");

const report: (event: RunEvent) => void = postMessage.bind(globalThis);

function importer(wasm: typeof WebAssembly) {
  const modules = new Map<string, object>(Object.entries({ "maybe-uninit": library, "maybe-uninit/ffi": ffi }));
  const known = new Set([...modules.keys(), ...Object.keys(C_MODULES)]);
  return (name: string) => {
    if (!known.has(name))
      throw new Error(`the playground cannot import ${JSON.stringify(name)}; it has only ${[...known].join(", ")}`);
    if (!modules.has(name)) {
      const bytes = Uint8Array.from(atob(C_MODULES[name]!.base64), (byte) => byte.charCodeAt(0));
      modules.set(name, new wasm.Instance(new wasm.Module(bytes)).exports);
    }
    return modules.get(name);
  };
}

/** The script keeps its line numbers, and may declare the names that it is given for itself. */
const functionOf = (script: string) =>
  (0, eval)(
    `(${IMPORT}, ${TRACER}, WebAssembly) => async function () { "use strict"; ${script}\n}\n//# sourceURL=${SCRIPT_NAME}`,
  );

async function run(compiled: Compiled & { script: string }): Promise<void> {
  const { script } = compiled;
  const tracer = new Tracer(compiled, report);
  let wasm = WebAssembly;
  try {
    if (/WebAssembly|\.wasm\b/.test(script)) wasm = observedWebAssembly(await loadToolkit(), tracer.cCalls);
  } catch {
    return report({ kind: "unloaded" });
  }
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
    await functionOf(script)(importer(wasm), tracer, wasm)();
    await timersDone();
    report({ kind: "ended", outcome: tracer.finish() });
  } catch (error) {
    fail(error);
  }
}

addEventListener("message", ({ data }) => run(data), { once: true });
