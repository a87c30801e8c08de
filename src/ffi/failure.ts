// How a call tells that it has failed, and what it then throws.
import { addressOfSize, expected, MemoryError } from "../internals.js";
import { CallError } from "./call-error.js";
import type { Context } from "./context.js";
import { type MachineType, type Raw, type RawFunction, unsignedWord } from "./machine.js";

export function testing(ok: (result: unknown) => unknown, path: string): (result: unknown) => boolean {
  return (result) => {
    const verdict = ok(result);
    // C returns 0 for success, so that taking any truthy value for it would invert the meaning.
    if (typeof verdict === "boolean") return verdict;
    throw new MemoryError("invalid-value", expected("ok to return true or false, as in `code === 0`", verdict), path);
  };
}

export const isNotNull = (raw: Raw): boolean => raw !== 0 && raw !== 0n;

/** The function that gives the text for a result. One such as `dlerror` takes nothing, which only WebAssembly minds. */
function linkText({ host }: Context, symbol: string, type: MachineType, path: string): RawFunction {
  const linking = (parameters: MachineType[]): RawFunction =>
    host.link(symbol, { parameters, result: unsignedWord(host.pointerSize), variadicFrom: undefined }, path);
  try {
    return linking([type]);
  } catch (error) {
    try {
      const target = linking([]);
      return () => target();
    } catch {
      throw error;
    }
  }
}

/** Gives the step that throws unless the call succeeded. `type` is that of the result. */
export function throwing(context: Context, name: string, throws: true | string, type: MachineType) {
  const describe = throws === true ? undefined : linkText(context, throws, type, `${name}.throws`);
  function textOf(raw: Raw): string | undefined {
    const address = describe && addressOfSize(describe(raw), context.host.pointerSize);
    return address ? context.memory.textAt(address) : undefined;
  }
  return (succeeded: boolean, raw: Raw, result: unknown, errno: number | undefined): void => {
    if (!succeeded) throw new CallError(name, result ?? null, errno, textOf(raw));
  };
}
