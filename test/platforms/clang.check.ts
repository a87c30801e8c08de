import { testPlatform } from "./every-platform.js";
import { projectWith } from "./project.js";
import { clang } from "./toolchains.js";

const project = projectWith("random", "suite");

testPlatform(clang, project);
