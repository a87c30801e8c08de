import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";
import { run } from "./compilers.js";
import { errorsInProject, imported, projectWith, withTsx } from "./import.js";

const fixture = (name: string) => join(ROOT, "test/oracle/import-released", name);

test.each([
  ["types alone", "program.ts", "released.generated.ts", ["api.h"], /^48n /],
  ["functions", "calls-program.ts", "calls.generated.ts", ["calls.h", "--functions"], /^1,2,3 3,4 /],
])(
  "a program works with a released module of %s, and with the regenerated one",
  async (_, main, module, args, output) => {
    const program = readFileSync(fixture(main), "utf8");
    const regenerated = await imported(fixture(args[0]), ...args.slice(1), "--target", "x86_64-linux-gnu");
    const project = projectWith({
      "old/program.ts": program,
      [`old/${module}`]: readFileSync(fixture(module), "utf8"),
      "new/program.ts": program,
      [`new/${module}`]: regenerated.text,
    });
    for (const compiler of ["typescript-7", "typescript-5.4"])
      expect(await errorsInProject(project, compiler)).toEqual([]);
    const [before, after] = ["old", "new"].map((name) =>
      run(process.execPath, withTsx(join(project, name, "program.ts"))),
    );
    expect(before).toMatch(output);
    expect(after).toBe(before);
  },
);
