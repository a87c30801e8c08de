import { join } from "node:path";
import { expect, test } from "vitest";
import { MountedHeaders } from "../../src/cli/clang/mounted-headers.js";
import { writeFiles } from "./files.js";

const filesIn = (tree, path = "") =>
  Object.entries(tree).flatMap(([name, entry]) =>
    entry instanceof Uint8Array
      ? [[`${path}/${name}`, Buffer.from(entry).toString("latin1")]]
      : filesIn(entry, `${path}/${name}`),
  );

function mounted() {
  const directory = writeFiles({
    "include/api/main.h": Buffer.from(
      '/* caf\xe9 */\n#include "../up.h"\n # include_next <both.h>\n#include NAME\n',
      "latin1",
    ),
    "include/up.h": '#include <api/main.h>\n#include "absent.h"',
    "include/both.h": "first",
    "more/both.h": "second",
    "more/computed.h": "",
    "more/unreached.h": "",
  });
  const headers = new MountedHeaders([`-I${join(directory, "include")}`, "-DX", "-isystem", join(directory, "more")]);
  headers.mountIncludes("#include <api/main.h>");
  const root = headers.flags[1].replace(/\/include$/, "");
  const files = () =>
    Object.fromEntries(filesIn(headers.tree).map(([path, text]) => [path.slice(root.length + 1), text]));
  return { directory, headers, root, files };
}

test("the files that an include can reach are mounted, and no others", () => {
  const { headers, root, files } = mounted();
  expect(headers.flags).toEqual(["-I", `${root}/include`, "-DX", "-isystem", `${root}/more`]);
  expect(Object.keys(files()).sort()).toEqual(["include/api/main.h", "include/both.h", "include/up.h", "more/both.h"]);
});

test("a path that climbs is spelled out, and the other bytes stay", () => {
  const { root, files } = mounted();
  expect(files()["include/api/main.h"]).toBe(
    `/* caf\xe9 */\n#include "${root}/include/up.h"\n # include_next <both.h>\n#include NAME\n`,
  );
});

test("a file that a macro names is mounted once the compiler misses it", () => {
  const { directory, headers, files } = mounted();
  const misses = (name: string) =>
    headers.mountMissing(`${join(directory, "include/api/main.h")}:4:10: fatal error: '${name}' file not found`);
  expect([misses("computed.h"), misses("computed.h"), misses("absent.h")]).toEqual([true, false, false]);
  expect(files()).toHaveProperty(["more/computed.h"]);
});
