import type { Layout, shape, Slot } from "./layout.js";

/** `Uint8Array<ArrayBuffer>`, which DOM APIs ask for, spelled so that TypeScript 5.4 reads it too. */
type OwnBytes = ReturnType<Uint8Array["slice"]>;

/** The type of `blob(n)`. */
export interface ByteBlob extends Layout {
  readonly [shape]: Slot<"blob", OwnBytes, Uint8Array, "write">;
}
