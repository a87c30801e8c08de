// The package as a user gets it: installed in a project outside this checkout.
import { execSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/examples.js";

export const shell = (command: string, cwd: string) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });

/** A copy of the working tree's own files, so that building it disturbs no other test. */
export function checkout(copy: string, entries: string[]) {
  for (const entry of entries) cpSync(join(ROOT, entry), join(copy, entry), { recursive: true });
  return copy;
}

/** Packs the build that is there, in a new directory. Gives the tarball's path. */
export function pack(directory: string) {
  const { files } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  checkout(directory, ["package.json", "LICENSE", "README.md", ...files]);
  shell("npm pkg delete scripts.prepare", directory);
  return join(directory, JSON.parse(shell("npm pack --json", directory))[0].filename);
}

/** Makes a project in a new directory. */
export function install(project: string, ...specifiers: string[]) {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  shell(`npm install --prefer-offline --no-audit --no-fund "${specifiers.join('" "')}"`, project);
  return project;
}
