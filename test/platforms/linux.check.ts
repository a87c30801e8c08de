// Linux on other processors under qemu, and on this one for comparison.
import { testPlatform, testSuites } from "./every-platform.js";
import { arm64, x64, x86 } from "./machines.js";
import { projectWith } from "./project.js";

const project = projectWith("random", "suite");

testPlatform(arm64, project);
testPlatform(x86, project);
testSuites(x64, project);
