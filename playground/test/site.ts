// Opens the built site in a real Chromium, from a sub-path.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { serveSite } from "../build/server.js";

/** A browser's executable: the one that an environment variable names, or else the first of these on `PATH`. */
export function findBrowser(variable: string, names: readonly string[]): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const path =
    process.env[variable] ?? names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error(`found no ${names[0]} on PATH; install it, or set ${variable} to its executable`);
  return path;
}

const CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export async function openSite() {
  const browser = await chromium.launch({
    executablePath: findBrowser("CHROMIUM", CHROMIUM_NAMES),
    args: ["--disable-quic"],
  });
  const { server, url } = await serveSite(0, "/some/sub-path/");
  async function close() {
    await browser.close();
    server.close();
  }
  return { browser, url, close };
}

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).first();
export const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
export const editor = (page: Page) => page.getByRole("textbox", { name: "Program" });

/** Waits until the compiler has judged the program that is in the editor now. */
export const compilerSays = (page: Page, status: string | RegExp) =>
  region(page, "Compiler").and(page.locator(":not(.stale)")).getByRole("status").filter({ hasText: status }).waitFor();

export const runTimeSays = (page: Page, status: string | RegExp) =>
  region(page, "Run time").getByRole("status").filter({ hasText: status }).waitFor();

export async function enter(page: Page, program: string) {
  await editor(page).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(program);
}
