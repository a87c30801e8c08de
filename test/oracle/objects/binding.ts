// The bound functions of ledger.c.
import type { Ground } from "./grounds.js";
import { declarationsFor, type Shape } from "./ledger.js";

export function bindLedger({ lib, abi, openGate }: Ground) {
  const { Hook, signatureOf, ...groups } = declarationsFor(abi);
  const bound = new Map();
  return {
    lib,
    openGate,
    Hook,
    books: lib.bind(groups.books),
    destructors: lib.bind(groups.destructors),
    handTo: lib.bind(groups.handTo),
    askFor: lib.bind(groups.askFor),
    waitingFunctionOf: (shape: Shape) => lib.bindAsync({ f: signatureOf(shape, `${shape.action}_later`) }).f,
    functionOf(shape: Shape) {
      const key = Object.values(shape).join();
      if (!bound.has(key)) bound.set(key, lib.bind({ f: signatureOf(shape, shape.action) }).f);
      return bound.get(key);
    },
  };
}

export type Binding = ReturnType<typeof bindLedger>;
