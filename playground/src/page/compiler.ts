import { type Remote, wrap } from "comlink";
import type { Compiler } from "../compiler/worker.js";

const TIME_LIMIT_SECONDS = 30;

function connect() {
  const worker = new Worker("compiler.js");
  const remote = wrap<Compiler>(worker);
  let close!: (reason: string) => void;
  const closed = new Promise<never>((_, reject) => {
    close = (reason) => {
      worker.terminate();
      connection = undefined;
      reject(new Error(reason));
    };
  });
  worker.addEventListener("error", () => close("The compiler could not be loaded."));
  return { remote, close, closed, ready: Promise.race([remote.ready(), closed]) };
}

let connection: ReturnType<typeof connect> | undefined;

/** Puts a question to the language service. Types can loop too, so one that takes too long is replaced. */
export async function ask<Answer>(question: (compiler: Remote<Compiler>) => Promise<Answer>): Promise<Answer> {
  const { remote, close, closed, ready } = (connection ??= connect());
  await ready;
  const timer = setTimeout(
    () => close(`The compiler was stopped after ${TIME_LIMIT_SECONDS} seconds.`),
    TIME_LIMIT_SECONDS * 1000,
  );
  try {
    return await Promise.race([question(remote), closed]);
  } finally {
    clearTimeout(timer);
  }
}
