import { parseArgs } from "node:util";
import { platformOf } from "../ffi/targets/triples.js";
import { readBuildFlags } from "./clang/build-flags.js";
import { UsageFailure } from "./failure.js";

export const USAGE = `Usage: maybe-uninit import <header>... [options] [-- <clang flags>]

Turns C headers into a TypeScript module of checked layouts and constants. A header
is a file, or a name on the include path such as sys/stat.h.

  --functions          also export the functions, for maybe-uninit/ffi
  --notes <file>       a JSON file that says what a header cannot, such as counts
  --target <triple>    the machine that the C code runs on (default: this one)
  --targets <a,b,c>    one module for all these; {target} in a clang flag is each
  --only <regex>       take the matching names, from included headers too
  --with-folder        also take the included headers in the named ones' folders
  --reserved <regex>   make the matching struct fields padding
  --no-comments        leave out the headers' comments
  --list-left-out      name all that is not imported, with the reasons
  -o, --output <file>  write this file instead of printing
  --check              write nothing, and fail if the file is out of date
  --clang <command>    the clang to run, or @yowasp/clang
  -h, --help           print this text
  --version            print the package's version
`;

export interface ImportOptions {
  readonly headers: readonly string[];
  /** None leaves the choice to the command. */
  readonly target: string | undefined;
  /** Those of a module for several. */
  readonly targets: readonly string[] | undefined;
  readonly functions: boolean;
  readonly notes: string | undefined;
  readonly keepsComments: boolean;
  readonly listsLeftOut: boolean;
  readonly only: readonly RegExp[];
  readonly withFolder: boolean;
  readonly reserved: readonly RegExp[];
  readonly output: string | undefined;
  readonly check: boolean;
  readonly clang: string | undefined;
  readonly clangFlags: readonly string[];
  /** About the command line itself. */
  readonly warnings: readonly string[];
}

const NAMES_DIRECTORY = process.platform === "win32" ? /[\\/]\.{0,2}$|^\.\.?$/ : /\/\.{0,2}$|^\.\.?$/;

function parseOwn(args: string[]) {
  try {
    return parseArgs({
      args,
      allowPositionals: true,
      tokens: true,
      options: {
        "functions": { type: "boolean" },
        "notes": { type: "string", multiple: true },
        "no-comments": { type: "boolean" },
        "list-left-out": { type: "boolean" },
        "with-folder": { type: "boolean" },
        target: { type: "string" },
        targets: { type: "string", multiple: true },
        only: { type: "string", multiple: true },
        reserved: { type: "string", multiple: true },
        output: { type: "string", short: "o" },
        check: { type: "boolean" },
        clang: { type: "string" },
        help: { type: "boolean", short: "h" },
        version: { type: "boolean" },
      },
    });
  } catch (error) {
    // Node's own advice for an unknown option is about positional arguments, which misleads here.
    throw new UsageFailure(
      (error as Error).message.replace(/To specify a positional.*/s, "Flags for clang go after --"),
    );
  }
}

function patterns(option: string, sources: readonly string[] = []): RegExp[] {
  try {
    return sources.map((source) => new RegExp(source));
  } catch (error) {
    throw new UsageFailure(`--${option}: ${(error as Error).message}`);
  }
}

const TRIPLE = /^[\w.+-]+$/;

function targetsFrom(lists: readonly string[]): string[] {
  const triples = lists.flatMap((list) => list.split(",")).map((triple) => triple.trim());
  for (const [index, triple] of triples.entries()) {
    if (!TRIPLE.test(triple)) throw new UsageFailure("--targets takes triples, such as x86_64-linux-gnu,wasm32-wasi");
    const twin = triples.slice(0, index).find((other) => platformOf(other) === platformOf(triple));
    if (twin) throw new UsageFailure(`--targets: a library cannot tell ${twin} from ${triple}; keep one of them`);
  }
  return triples;
}

/** Of an option that takes one value, only the last counts. */
const overruled = (tokens: ReturnType<typeof parseOwn>["tokens"]): string[] =>
  ["target", "output", "clang"].flatMap((name) => {
    const values = tokens.flatMap((token) => (token.kind === "option" && token.name === name ? token.value! : []));
    return new Set(values).size > 1
      ? `--${name} is given ${values.length} times, and only the last counts, ${values.at(-1)}`
      : [];
  });

export function parseArguments(args: readonly string[]): ImportOptions | "help" | "version" {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const { values, positionals, tokens } = parseOwn(args.slice(0, end));
  if (values.help) return "help";
  if (values.version) return "version";

  const [command, ...headers] = positionals;
  if (command !== "import") throw new UsageFailure(`expected the command import, found ${command ?? "none"}`);
  if (headers.length === 0) throw new UsageFailure("expected at least one header");
  for (const [option, value] of Object.entries(values))
    if ([value].flat().includes("")) throw new UsageFailure(`--${option} is empty`);
  const build = readBuildFlags(args.slice(end + 1));
  const target = values.target ?? build.target;
  if (build.target !== undefined && build.target !== target)
    throw new UsageFailure(`--target is ${target}, but the flags for clang name ${build.target}; keep one of them`);
  if (values.targets && target) throw new UsageFailure(`--targets names all the targets, so add ${target} to it`);
  if (!TRIPLE.test(target ?? "none")) throw new UsageFailure("--target takes a triple, such as wasm32-wasi");
  if (values.check && !values.output) throw new UsageFailure("--check needs -o, the file to compare with");
  if (NAMES_DIRECTORY.test(values.output ?? ""))
    throw new UsageFailure(`-o takes the name of a file, and ${values.output} is that of a directory`);
  if (values.notes && values.notes.length > 1) throw new UsageFailure("--notes takes one file");
  return {
    headers,
    target,
    targets: values.targets && targetsFrom(values.targets),
    functions: values.functions ?? false,
    notes: values.notes?.[0],
    keepsComments: !values["no-comments"],
    listsLeftOut: values["list-left-out"] ?? false,
    only: patterns("only", values.only),
    withFolder: values["with-folder"] ?? false,
    reserved: patterns("reserved", values.reserved),
    output: values.output,
    check: values.check ?? false,
    clang: values.clang,
    clangFlags: build.flags,
    warnings: overruled(tokens),
  };
}
