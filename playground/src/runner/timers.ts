const { setTimeout, setInterval, clearTimeout } = globalThis as unknown as Window;

/** Counts the program's timers. The function that it gives waits, as Node would, until none is left. */
export function trackTimers(): () => Promise<void> {
  const pending = new Set<number>();
  const tracked =
    (start: typeof setTimeout, repeats: boolean) =>
    (callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]) => {
      const id = start(() => {
        if (!repeats) pending.delete(id);
        callback(...args);
      }, delay);
      pending.add(id);
      return id;
    };
  const clear = (id: number) => {
    pending.delete(id);
    clearTimeout(id);
  };
  Object.assign(globalThis, {
    setTimeout: tracked(setTimeout, false),
    setInterval: tracked(setInterval, true),
    clearTimeout: clear,
    clearInterval: clear,
  });
  return async () => {
    do await new Promise((resolve) => setTimeout(resolve, 10));
    while (pending.size);
  };
}
