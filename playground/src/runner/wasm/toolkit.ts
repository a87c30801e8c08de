// A script of its own, since it is larger than the runner and few programs need it. `loadToolkit` fetches it.
import wabt from "wabt";

Object.assign(globalThis, { wabt });
