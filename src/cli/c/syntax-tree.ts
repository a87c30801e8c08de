// What the debug metadata lacks about a function, from clang's syntax tree as JSON.
import { type Compile, NO_COMPILE, outputOf } from "./compiler.js";

interface Node {
  readonly kind?: string;
  readonly name?: string;
  readonly inner?: readonly Node[];
  readonly isImplicit?: boolean;
  readonly mangledName?: string;
  readonly storageClass?: string;
  readonly inline?: boolean;
  readonly variadic?: boolean;
  readonly size?: number;
}

export interface Prototype {
  /** The name as the linker has it, with the target's prefix. */
  readonly label: string;
  readonly parameterNames: readonly (string | undefined)[];
  readonly isDeprecated: boolean;
  /** Why no library exports the function under one signature, if so. */
  readonly obstacle: string | undefined;
}

/** Without `-fno-builtin`, clang puts its own idea of a function such as `strlen` in place of the header's. */
export const AS_DECLARED = ["-fno-builtin"];
const TO_TREE = [...AS_DECLARED, "-fsyntax-only", "-Xclang", "-ast-dump=json"];

const childrenOf = (node: Node | undefined, kind: string): Node[] =>
  node?.inner?.filter((child) => child.kind === kind) ?? [];

function obstacleIn(declarations: readonly Node[]): string | undefined {
  const has = (attribute: string) => declarations.some((node) => childrenOf(node, attribute).length > 0);
  if (declarations.some(({ storageClass }) => storageClass === "static") || declarations.every(({ inline }) => inline))
    return "it is inline or static, so no library exports it";
  if (has("UnavailableAttr")) return "it is marked as unavailable";
  if (has("OverloadableAttr")) return "it is overloaded";
  if (declarations.some(({ variadic }) => variadic))
    return "it is variadic; declare each use with func() and variadicFrom";
  return undefined;
}

/** A function may be declared several times, and each declaration may add a label or a parameter's name. */
function prototypeOf(declarations: readonly Node[]): Prototype {
  const last = declarations.at(-1)!;
  const lists = declarations.map((node) => childrenOf(node, "ParmVarDecl"));
  return {
    label: last.mangledName ?? last.name!,
    parameterNames: lists.at(-1)!.map((_, index) => lists.map((list) => list[index]?.name).find(Boolean)),
    isDeprecated: childrenOf(last, "DeprecatedAttr").length > 0,
    obstacle: obstacleIn(declarations),
  };
}

export async function readPrototypes(compile: Compile): Promise<Map<string, Prototype>> {
  const unit = JSON.parse(outputOf(await compile(TO_TREE), NO_COMPILE)) as Node;
  const byName = new Map<string, Node[]>();
  for (const node of childrenOf(unit, "FunctionDecl").filter(({ isImplicit }) => !isImplicit))
    byName.set(node.name!, [...(byName.get(node.name!) ?? []), node]);
  return new Map(Array.from(byName, ([name, declarations]) => [name, prototypeOf(declarations)]));
}

/** The first node that passes the test, among those that a type such as a typedef stands for. */
const beneath = (node: Node | undefined, test: RegExp): Node | undefined =>
  !node || test.test(node.kind ?? "") ? node : beneath(node.inner?.at(-1), test);

/**
 * The length of each parameter that is declared as an array, such as `int fds[2]`, or "unknown" for `int fds[]`.
 * Only the tree of a function's type has it; everywhere else the parameter is already a pointer.
 */
export async function readArrayLengths(
  compile: Compile,
  names: readonly string[],
): Promise<(number | "unknown" | undefined)[][]> {
  if (names.length === 0) return [];
  const typedefs = names.map((name, index) => `#undef ${name}\ntypedef __typeof__(${name}) __signature_${index};\n`);
  const flags = [...TO_TREE, "-Xclang", "-ast-dump-filter=__signature_"];
  // Each typedef is a document of its own.
  const documents = outputOf(await compile(flags, typedefs.join("")), NO_COMPILE).split(/^(?=\{)/m);
  return documents.map((document) => {
    const [, ...parameters] = beneath(JSON.parse(document) as Node, /^Function\w+Type$/)?.inner ?? [];
    return parameters.map(({ kind, inner }) => {
      const array = kind === "DecayedType" ? beneath(inner?.[0], /ArrayType$|^Function/) : undefined;
      return array?.kind?.endsWith("ArrayType") ? array.size || "unknown" : undefined;
    });
  });
}
