// A struct built from one initializer for each field. If one fails, the others' files are closed.
import { closeSync, openSync } from "node:fs";
import { devNull } from "node:os";
import { array, boxed, type Initializer, struct, u16, uninit } from "maybe-uninit";

const File = boxed<{ name: string; descriptor: number }>({
  drop({ name, descriptor }) {
    closeSync(descriptor);
    console.log(`closed ${name}`);
  },
});
const Ports = array(u16, 3);
const Server = struct({ log: File, ports: Ports, config: File });

const opened =
  (name: string, path: string): Initializer<typeof File> =>
  (slot) =>
    slot.write({ name, descriptor: openSync(path, "r") });

const ports: Initializer<typeof Ports> = (slot) => slot.elements((port, index) => port.write(8000 + index));

const start = (configPath: string) =>
  uninit(Server).initWith((slot) =>
    slot.fields({ log: opened("log", devNull), ports, config: opened("config", configPath) }),
  );

{
  using server = start(devNull);
  console.log(`ports ${server.read("ports").join(", ")}`);
}

try {
  start("no-such-file");
} catch (error) {
  console.log(`failed with ${(error as NodeJS.ErrnoException).code}`);
}
