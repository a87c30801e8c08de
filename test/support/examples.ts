import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** What `examples/<name>.ts` prints when a user runs it against the built package. */
export const runExample = (name: string) =>
  execFileSync(process.execPath, ["--no-warnings", "--import", "tsx", `examples/${name}.ts`], {
    cwd: ROOT,
    encoding: "utf8",
  });
