import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";
import { run } from "./compilers.js";
import { errorsInProject, imported, projectWith, withTsx } from "./import.js";

const fixture = (name: string) => join(ROOT, "test/oracle/import-released", name);

test("a program for a module of version 0.1.0 works with that module, and with the regenerated one", async () => {
  const program = readFileSync(fixture("program.ts"), "utf8");
  const project = projectWith({
    "old/program.ts": program,
    "old/released.generated.ts": readFileSync(fixture("released.generated.ts"), "utf8"),
    "new/program.ts": program,
    "new/released.generated.ts": (await imported(fixture("api.h"), "--target", "x86_64-linux-gnu")).text,
  });
  for (const compiler of ["typescript-7", "typescript-5.4"])
    expect(await errorsInProject(project, compiler)).toEqual([]);
  const [before, after] = ["old", "new"].map((name) =>
    run(process.execPath, withTsx(join(project, name, "program.ts"))),
  );
  expect(before).toMatch(/^48n /);
  expect(after).toBe(before);
});
