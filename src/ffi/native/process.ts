import type { Machine } from "./conventions.js";

// ES2022's declarations lack it.
declare const process: {
  readonly arch: string;
  readonly platform: string;
  readonly abort?: { readonly disabled?: boolean };
  readonly getBuiltinModule?: (name: "worker_threads") => { readonly isMainThread: boolean };
  on(event: string, listener: (event: string, listener: unknown) => void): void;
  off(event: string, listener: () => void): void;
};

export const thisMachine = (): Machine => ({ arch: process.arch, platform: process.platform });

export const isWindows = (): boolean => process.platform === "win32";

/** Before `getBuiltinModule`, Node shows a worker by the functions that it disables there. */
export const isWorker = (): boolean =>
  process.getBuiltinModule ? !process.getBuiltinModule("worker_threads").isMainThread : !!process.abort?.disabled;

/** Runs something as the thread exits, after the program's own listeners, which may still call C. */
export function lastAtExit(action: () => void): void {
  process.on("exit", action);
  process.on("newListener", (event, listener) => {
    if (event !== "exit" || listener === action) return;
    // The new one is not in the list yet.
    void Promise.resolve().then(() => (process.off("exit", action), process.on("exit", action)));
  });
}
