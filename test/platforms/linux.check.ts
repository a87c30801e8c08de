// Linux on other processors, under qemu.
import { testPlatform } from "./every-platform.js";
import { arm64, x86 } from "./machines.js";
import { projectWith } from "./project.js";

const project = projectWith("random", "calls");

testPlatform(arm64, project);
testPlatform(x86, project);
