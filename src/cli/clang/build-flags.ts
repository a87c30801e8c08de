// Users paste all the flags of their build. Some of those choose what clang writes, and would hide what is read here.

/** Flags whose value is the next argument. */
const TAKES_VALUE =
  /^(-[DUILlox]|-M[FTQJ]|-X\w+|-mllvm|-target|-arch|-include|-imacros|-iquote|-isystem|-idirafter|-isysroot|--sysroot|--serialize-diagnostics)$/;

/** None of these changes what a header declares. */
const CHOOSES_OUTPUT = [
  /^-([cSEPC]|CC|d[DMIN]|o(?!bj).*|M[MDPGV]*|M[FTQJ].*|Wp,-M.*|fsyntax-only|emit-llvm|-?save-temps.*)$/,
  /^-f(no-)?(use-line-directives|directives-only|rewrite-includes|minimize-whitespace|time-trace.*)$/,
  // Debug information
  /^-g(?!cc-)/,
  /^-f(no-)?(debug-.*|file-prefix-map=.*|file-compilation-dir=.*|\w+-debug(-info|-types)?|eliminate-unused-debug-.*)$/,
  // Diagnostics
  /^-(W(?![pal],).*|-?pedantic(-errors)?|-serialize-diagnostics)$/,
  /^-f(no-)?(\w+-diagnostics|diagnostics-.*|show-column|show-source-location|(message-length|error-limit|max-errors)=.*)$/,
  // Coverage, which writes files of its own
  /^-(-?coverage|ftest-coverage)$/,
];

const TARGET = /^(?:--target=|-target$)(.*)/s;

export interface BuildFlags {
  /** Those that may change what the headers declare. */
  readonly flags: readonly string[];
  /** The last target that they name, which is not among `flags`. */
  readonly target: string | undefined;
}

export function readBuildFlags(args: readonly string[]): BuildFlags {
  const flags: string[] = [];
  let target: string | undefined;
  const rest = [...args];
  for (let flag = rest.shift(); flag !== undefined; flag = rest.shift()) {
    const value = TAKES_VALUE.test(flag) ? rest.splice(0, 1) : [];
    const named = TARGET.exec(flag);
    if (named) target = value[0] ?? named[1];
    else if (!CHOOSES_OUTPUT.some((pattern) => pattern.test(flag))) flags.push(flag, ...value);
  }
  return { flags, target };
}
