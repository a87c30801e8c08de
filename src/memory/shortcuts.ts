/**
 * Guards each shortcut that is not generated code. Only the laws turn it off, to compare every fast
 * path with the plain one.
 */
export let takingShortcuts = true;

export function takeShortcuts(on: boolean): void {
  takingShortcuts = on;
}
