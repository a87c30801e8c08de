import { serveSite } from "./server.js";

// Fixed, since a browser keeps saved edits apart by port.
const port = Number(process.env.PORT ?? 4257);

try {
  console.log(`The playground is at ${(await serveSite(port)).url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`${(error as Error).message}\nSet PORT to use another port.`);
  process.exitCode = 1;
}
