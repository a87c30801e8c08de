import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

const HOST = "127.0.0.1";

/** Serves dist/ to this machine alone, under the path `base`. Port 0 takes any free port. */
export async function serveSite(port: number, base = "/") {
  const files = sirv(fileURLToPath(new URL("../dist", import.meta.url)), { dev: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(base)) return response.writeHead(404).end();
    request.url = request.url.slice(base.length - 1);
    files(request, response);
  });
  await once(server.listen(port, HOST), "listening");
  return { server, url: `http://${HOST}:${(server.address() as AddressInfo).port}${base}` };
}
