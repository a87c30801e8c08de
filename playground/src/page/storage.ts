// A browser may refuse storage, or run out of it. Values then last until the page closes.
const PREFIX = "maybe-uninit:";
const unsaved = new Map<string, string | undefined>();

export function load(key: string): string | undefined {
  if (unsaved.has(key)) return unsaved.get(key);
  try {
    return localStorage.getItem(PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function save(key: string, value: string | undefined): void {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, value);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, value);
  }
}

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
  } catch {
    return [];
  }
}

export const keysFrom = (start: string): string[] =>
  [...new Set([...storedKeys(), ...unsaved.keys()])].filter((key) => key.startsWith(start) && load(key) !== undefined);

/** Whether a value under such a key would be lost with the page. */
export const hasUnsaved = (start: string): boolean => keysFrom(start).some((key) => unsaved.has(key));
