import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

// Needs a build. Its files are not named *.test.ts, so that `npm test` leaves them out.
export default defineConfig({
  resolve: base.resolve,
  root: import.meta.dirname,
  test: { include: ["*.check.ts"], maxWorkers: "100%", testTimeout: 900_000, hookTimeout: 300_000 },
});
