import { defineConfig } from "vitest/config";

// Needs a build, and `npm ci` in this folder. Its file is not named *.test.ts, so that `npm test` leaves it out.
export default defineConfig({
  root: import.meta.dirname,
  test: { include: ["packed.ts"], testTimeout: 300_000, hookTimeout: 300_000 },
});
