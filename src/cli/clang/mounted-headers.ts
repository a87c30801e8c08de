import { readFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { absolutePath, isFile } from "../files.js";

export interface FileTree {
  [name: string]: FileTree | Uint8Array;
}

/** Not the root, since the compiler keeps its own headers in /usr. */
const MOUNT_POINT = "/.host";

const PATH_FLAG = /^(-I|-iquote|-isystem|-idirafter|-include|-imacros)(.*)$/s;
const INCLUDE = /((?:#\s*(?:include|import)|__has_include)(?:_next)?\s*\(?\s*)("[^"\n]+"|<[^>\n]+>)/g;
const NOT_FOUND = /^(.*?):\d+:\d+: fatal error: '(.*)' file not found/m;

const segmentsOf = (path: string): string[] => absolutePath(path).split(sep).filter(Boolean);
const mountedPath = (path: string): string => [MOUNT_POINT, ...segmentsOf(path)].join("/");

/**
 * The host's headers, for a compiler that sees only the files that it is handed. Copying whole include
 * directories would take too long, so this follows each `#include`, whatever condition it stands under.
 */
export class MountedHeaders {
  readonly tree: FileTree = {};
  /** The given flags, with their paths inside the tree. */
  readonly flags: string[] = [];
  readonly #directories: string[] = [];
  readonly #mounted = new Set<string>();

  constructor(flags: readonly string[]) {
    const forced: string[] = [];
    const rest = [...flags];
    for (let flag = rest.shift(); flag !== undefined; flag = rest.shift()) {
      const [, option, joined] = PATH_FLAG.exec(flag) ?? [];
      const path = option && (joined || rest.shift());
      if (!path) {
        this.flags.push(flag);
      } else if (option === "-include" || option === "-imacros") {
        forced.push(path);
        this.flags.push(option, isFile(path) ? mountedPath(path) : path);
      } else {
        this.#directories.push(path);
        this.#folderAt(segmentsOf(path));
        this.flags.push(option, mountedPath(path));
      }
    }
    for (const name of forced) this.#mountNamed(name, ".");
  }

  /** Mounts all that `text` may include, and gives the text as the compiler must see it. */
  mountIncludes(text: string, directory = ".", encoding: BufferEncoding = "utf8"): string {
    return text.replace(INCLUDE, (whole, directive: string, spelled: string) => {
      const name = Buffer.from(spelled.slice(1, -1), encoding).toString();
      const [first] = this.#mountNamed(name, spelled.startsWith('"') ? directory : undefined);
      // The compiler's file system ignores `..`, and has the host's root and working directory elsewhere.
      const needsFullPath = name.includes("..") || resolve(name) === first;
      if (!first || !needsFullPath || directive.includes("_next")) return whole;
      return `${directive}"${Buffer.from(mountedPath(first)).toString(encoding)}"`;
    });
  }

  /** Mounts the file that a message misses, which a macro named. Tells whether another try is worth it. */
  mountMissing(message: string): boolean {
    const [, includer, name] = NOT_FOUND.exec(message) ?? [];
    const before = this.#mounted.size;
    if (includer && name) this.#mountNamed(name, dirname(includer));
    return this.#mounted.size > before;
  }

  withHostPaths(message: string): string {
    return message.replaceAll(`${MOUNT_POINT}/`, sep === "/" ? "/" : "");
  }

  /** None for a file that is not the host's. */
  hostPath(path: string): string | undefined {
    return path.startsWith(`${MOUNT_POINT}/`) ? this.withHostPaths(path) : undefined;
  }

  /** Every file that the name can mean, since `#include_next` reaches the later ones. */
  #mountNamed(name: string, includerDirectory: string | undefined): string[] {
    const directories = includerDirectory ? [includerDirectory, ...this.#directories] : this.#directories;
    const paths = directories.map((directory) => absolutePath(name, directory)).filter(isFile);
    for (const path of paths) this.#mount(path);
    return paths;
  }

  #mount(path: string): void {
    if (this.#mounted.has(path)) return;
    this.#mounted.add(path);
    // Latin-1 carries any bytes through unchanged.
    const text = this.mountIncludes(readFileSync(path, "latin1"), dirname(path), "latin1");
    const segments = segmentsOf(path);
    this.#folderAt(segments.slice(0, -1))[segments.at(-1)!] = Buffer.from(text, "latin1");
  }

  #folderAt(segments: readonly string[]): FileTree {
    return [MOUNT_POINT.slice(1), ...segments].reduce(
      (folder, name) => (folder[name] ??= Object.create(null) as FileTree) as FileTree,
      this.tree,
    );
  }
}
