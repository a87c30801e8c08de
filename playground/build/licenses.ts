import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licenses of the packages that the bundled files came from, which must travel with the site. */
export function collectLicenses(root: string, inputs: readonly string[]): string {
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = [...packages].sort().flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map(
        (name) => `# ${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(join(root, folder, name), "utf8")}`,
      ),
  );
  return [`# maybe-uninit\n\n${readFileSync(join(root, "../LICENSE"), "utf8")}`, ...texts].join("\n\n");
}
