import * as calls from "../../oracle/calls/library-checks.js";
import * as objects from "./objects.js";
import * as waiting from "./waiting.js";

/** Each has the signatures of a C library, and checks to run on it. `source` starts at the folder of the tests. */
export const SUITES = {
  calls: { ...calls, source: "oracle/calls/library.c" },
  objects: { ...objects, source: "platforms/suites/objects.c" },
  waiting: { ...waiting, source: "platforms/suites/waiting.c" },
};
