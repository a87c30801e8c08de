// A library's main header often declares little itself, and includes the rest from its own folder.
import { basename, dirname, join, sep } from "node:path";
import type { Clang } from "../clang/clang.js";
import { canonicalPath, isFile } from "../files.js";
import type { Preprocessed } from "./preprocessed.js";
import type { Location, Named } from "./types.js";

/** How much the module lacks of the headers in the folders of the named ones. */
export interface Neighbours {
  readonly functions: number;
  readonly types: number;
  readonly macros: number;
}

/** A header with no code of its own, such as `git2.h`, stands for those that it includes from the folder `git2`. */
export const folderOfParts = (file: string): string => file.replace(/(\.h)?$/, sep);

export const folderOf = (file: string): string => join(dirname(file), sep);

/** The included files that lie in one of the folders, at any depth. */
export const filesIn = (folders: readonly string[], { files }: Preprocessed): string[] =>
  [...files].map(canonicalPath).filter((file) => folders.some((folder) => file.startsWith(folder)));

/** What lies beside a header in such a folder is no part of that header's library. */
const holdsCLibrary = (folder: string): boolean =>
  basename(folder) === "sys" || ["stdio.h", "sys/types.h"].some((name) => isFile(join(folder, name)));

/** `otherTypes` are those that the module lacks. */
export function countNeighbours(
  clang: Clang,
  namedFiles: ReadonlySet<string | undefined>,
  { files, symbols, macros }: Preprocessed,
  otherTypes: readonly Named[],
): Neighbours {
  const onHost = (file: string) => [clang.hostPath(file)].flatMap((path) => (path ? canonicalPath(path) : []));
  const named = [...files].filter((file) => namedFiles.has(canonicalPath(file))).flatMap(onHost);
  const folders = named.map(folderOf).filter((folder) => !holdsCLibrary(folder));
  const known = new Map<string, boolean>();

  function isBeside({ location }: { readonly location?: Location | undefined }): boolean {
    const file = location?.file ?? "";
    const liesBeside = (path: string) => !named.includes(path) && folders.some((folder) => path.startsWith(folder));
    if (!known.has(file)) known.set(file, onHost(file).some(liesBeside));
    return known.get(file)!;
  }

  return {
    functions: [...symbols.values()].filter((symbol) => symbol.isFunction && isBeside(symbol)).length,
    types: otherTypes.filter(isBeside).length,
    macros: [...macros.values()].filter((macro) => macro.body !== "" && isBeside(macro)).length,
  };
}
