// Versions of a program that something other than typing has replaced. Each has a key of its own, so that no tab
// overwrites another's.
import { keysFrom, load, save } from "./storage.js";

export const VERSIONS = "version:";

export interface Version {
  readonly text: string;
  readonly time: number;
}

const startOf = (program: string) => `${VERSIONS}${program}:`;

/** The newest first. */
export function versionsOf(program: string): Version[] {
  const start = startOf(program);
  return keysFrom(start)
    .map((key) => ({ text: load(key)!, time: parseInt(key.slice(start.length)) }))
    .sort((a, b) => b.time - a.time)
    .filter(({ text }, index, all) => all.findIndex((other) => other.text === text) === index);
}

export function discardVersion(program: string, text: string): void {
  for (const key of keysFrom(startOf(program))) if (load(key) === text) save(key, undefined);
}

export function keepVersion(program: string, text: string): void {
  if (versionsOf(program).some((version) => version.text === text)) return;
  save(`${startOf(program)}${Date.now()}-${Math.random().toString(36).slice(2)}`, text);
}
