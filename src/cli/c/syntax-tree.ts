// What the debug metadata lacks about a function, from clang's syntax tree. That is read as text: clang writes each
// node of the JSON form by a system call of its own, which takes half a minute for a large library in WebAssembly.
import { Failure } from "../failure.js";
import { type Compile, refusalOf } from "./compiler.js";

/** A line such as ``| `-ParmVarDecl 0x1f <col:7, col:11> col:11 size 'int'``. */
export interface Node {
  readonly kind: string;
  /** What follows the address. */
  readonly text: string;
  readonly inner: Node[];
}

export interface Prototype {
  /** The name that an `asm` label gives the linker, with the target's prefix. */
  readonly label: string | undefined;
  readonly parameterNames: readonly (string | undefined)[];
  /** The number of the parameter that has a name, unless the declarations disagree on it. */
  numberOf(name: string): number | undefined;
  readonly isDeprecated: boolean;
  readonly isInline: boolean;
  /** Why no library exports the function under one signature, if so. */
  readonly obstacle: string | undefined;
}

/** Without `-fno-builtin`, clang puts its own idea of a function such as `strlen` in place of the header's. */
export const AS_DECLARED = ["-fno-builtin"];
const TO_TREE = [...AS_DECLARED, "-fsyntax-only", "-fno-color-diagnostics", "-Xclang", "-ast-dump"];

function rootsIn(dump: string): Node[] {
  const roots: Node[] = [];
  // The list that a node of each depth joins.
  const lists = [roots];
  for (const [, branches, kind, text] of dump.matchAll(/^((?:[| ] )*[|`]-|)(\w+) 0x\w+ ?(.*)/gm)) {
    const [depth, node] = [branches!.length / 2, { kind: kind!, text: text!, inner: [] }];
    lists[depth]?.push(node);
    lists.splice(depth + 1, Infinity, node.inner);
  }
  return roots;
}

export async function readTree(compile: Compile, flags: readonly string[] = [], more = ""): Promise<Node[]> {
  const result = await compile([...TO_TREE, ...flags], more);
  if (!result.ok) throw await refusalOf(result, compile);
  return rootsIn(result.stdout);
}

const childrenOf = (node: Node | undefined, kind: string): Node[] =>
  node?.inner.filter((child) => child.kind === kind) ?? [];

/** After a declaration's range and position come its marks and its name, then its type, and then its specifiers. */
const DECLARATION = /(?:col:\d+|:\d+:\d+|<invalid sloc>)((?: [^\s'<>:]+)*) '.*'([^']*)$/;

function declared({ kind, text }: Node): { name: string | undefined; isImplicit: boolean; specifiers: string[] } {
  const [, before = "", after = ""] = DECLARATION.exec(text) ?? [];
  const words = before.split(" ").slice(1);
  // Every function has a name, which may itself be `implicit`.
  const isImplicit = words[0] === "implicit" && (words.length > 1 || kind !== "FunctionDecl");
  return { name: isImplicit ? undefined : words.at(-1), isImplicit, specifiers: after.split(" ") };
}

const says = (specifier: string) => (node: Node) => declared(node).specifiers.includes(specifier);

function obstacleIn(declarations: readonly Node[]): string | undefined {
  const has = (attribute: string) => declarations.some((node) => childrenOf(node, attribute).length > 0);
  if (declarations.some(says("static"))) return "it is static, so no library exports it";
  if (declarations.every(says("inline")) && has("AlwaysInlineAttr"))
    return "it is always inlined, so C code never looks for it in a library";
  if (has("UnavailableAttr")) return "it is marked as unavailable";
  if (has("OverloadableAttr")) return "it is overloaded";
  return undefined;
}

/** A function may be declared several times, and each declaration may add a label or a parameter's name. */
function prototypeOf(declarations: readonly Node[]): Prototype {
  const last = declarations.at(-1)!;
  const lists = declarations.map((node) => childrenOf(node, "ParmVarDecl").map((each) => declared(each).name));
  return {
    label: /"([^"]*)"[^"]*$/.exec(childrenOf(last, "AsmLabelAttr")[0]?.text ?? "")?.[1],
    parameterNames: lists.at(-1)!.map((_, index) => lists.map((list) => list[index]).find(Boolean)),
    numberOf(name) {
      const [first, ...others] = new Set(lists.map((list) => list.indexOf(name)).filter((index) => index >= 0));
      return others.length === 0 ? first : undefined;
    },
    isDeprecated: childrenOf(last, "DeprecatedAttr").length > 0,
    isInline: declarations.every(says("inline")),
    obstacle: obstacleIn(declarations),
  };
}

export async function readPrototypes(compile: Compile): Promise<Map<string, Prototype>> {
  const [unit] = await readTree(compile);
  const byName = new Map<string, Node[]>();
  for (const node of childrenOf(unit, "FunctionDecl")) {
    const { name, isImplicit } = declared(node);
    if (isImplicit) continue;
    if (!name) throw new Failure(`cannot read this declaration in clang's syntax tree: ${node.text}`);
    byName.set(name, [...(byName.get(name) ?? []), node]);
  }
  return new Map(Array.from(byName, ([name, declarations]) => [name, prototypeOf(declarations)]));
}
