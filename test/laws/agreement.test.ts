import { expect, test } from "vitest";
import { disagreementIn } from "./agreement.js";
import { PROGRAMS } from "./programs.js";

test.each(Object.keys(PROGRAMS))("%s: every fast path agrees with the plain one", (program) =>
  expect(disagreementIn(program)).toBeUndefined(),
);
