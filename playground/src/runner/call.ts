import { assign, fill, write } from "maybe-uninit";
import type { Site } from "../protocol.js";

/** A call that the program makes. */
export interface Call {
  readonly site: Site;
  readonly callee: unknown;
  readonly receiver: unknown;
  readonly method: string | undefined;
  readonly args: readonly unknown[];
}

const STATEMENTS = new Map<unknown, string>([
  [write, "write"],
  [fill, "fill"],
  [assign, "assign"],
]);

/** Takes `write(p, …)` for the `p.write(…)` that it runs. */
export function asMethodCall(call: Call): Call {
  const method = STATEMENTS.get(call.callee);
  return method ? { ...call, method, receiver: call.args[0], args: call.args.slice(1) } : call;
}

export function invoke({ site, callee, receiver, method, args }: Call): unknown {
  if (typeof callee === "function") return Reflect.apply(callee, receiver, args);
  if (method && receiver == null) throw new TypeError(`Cannot read properties of ${receiver} (reading '${method}')`);
  throw new TypeError(`${method ? `${site.receiver}.${method}` : site.text.split("(")[0]} is not a function`);
}
