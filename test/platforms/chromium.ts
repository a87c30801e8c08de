// Runs a module in a headless Chromium, from a server on this machine.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { text } from "node:stream/consumers";

const TYPES = { ".js": "text/javascript", ".wasm": "application/wasm" };

const pageFor = (file: string) => `<!doctype html><meta charset="utf-8"><script type="module">
  const lines = [];
  console.log = (line) => lines.push(line);
  await import("/${file}").catch((error) => lines.push(error.stack));
  await fetch("/", { method: "POST", body: lines.join("\\n") });
</script>`;

/** What a module of a folder logs, or the error that it ends with. */
export async function printedInChromium(folder: string, file: string): Promise<string> {
  const server = createServer(async (request, response) => {
    const path = join(folder, basename(request.url));
    if (request.method === "POST") server.emit("printed", await text(request));
    if (request.url === "/") response.setHeader("Content-Type", "text/html").end(pageFor(file));
    else if (existsSync(path)) response.setHeader("Content-Type", TYPES[extname(path)]).end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const flags = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-first-run",
  ];
  const browser = spawn(
    process.env.CHROMIUM || "chromium",
    [
      ...flags,
      `--user-data-dir=${join(folder, "profile")}`,
      `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    ],
    { stdio: "ignore" },
  );
  const ended = once(browser, "close");
  try {
    return await Promise.race([
      once(server, "printed", { signal: AbortSignal.timeout(180_000) }).then(([printed]) => printed),
      ended.then(([code]) => `Chromium ended with ${code}`),
    ]);
  } finally {
    browser.kill();
    server.close().closeAllConnections();
    await ended;
  }
}
