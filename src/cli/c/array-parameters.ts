// A parameter such as `int fds[2]` is a pointer everywhere but in the syntax tree of its function's type.
import type { Compile } from "./compiler.js";
import { type Node, type Prototype, readTree } from "./syntax-tree.js";
import type { DeclaredLength } from "./types.js";

/** The first node that passes the test, among those that a type such as a typedef stands for. */
const beneath = (node: Node | undefined, test: RegExp): Node | undefined =>
  !node || test.test(node.kind) ? node : beneath(node.inner.at(-1), test);

/** The numbers and the parameters that an expression multiplies, each by its value or by what it points to. */
function factorsIn({ kind, text, inner }: Node, prototype: Prototype): (string | undefined)[] {
  const isProduct = kind === "BinaryOperator" && text.endsWith(" '*'");
  const isPointee = kind === "UnaryOperator" && text.includes(" prefix '*'");
  if (isProduct || isPointee || kind === "ImplicitCastExpr" || kind === "ParenExpr")
    return inner.flatMap((operand) => factorsIn(operand, prototype));
  if (kind === "IntegerLiteral") return [/' ([1-9]\d{0,8})$/.exec(text)?.[1]?.replace(/^/, "=")];
  const name = kind === "DeclRefExpr" ? / ParmVar 0x\w+ '([^']+)'/.exec(text)?.[1] : undefined;
  return [name === undefined ? name : prototype.numberOf(name)?.toString()];
}

function lengthOf(parameter: Node, prototype: Prototype): DeclaredLength | undefined {
  const array = parameter.kind === "DecayedType" ? beneath(parameter.inner[0], /ArrayType$|^Function/) : undefined;
  if (!array?.kind.endsWith("ArrayType")) return undefined;
  if (array.kind === "ConstantArrayType") return Number(/' (\d+)[^']*$/.exec(array.text)?.[1]) || "unknown";
  // The element's type comes first. `[]` and `[*]` have no expression after it.
  const expression = array.inner[1];
  if (!expression) return "unknown";
  const factors = factorsIn(expression, prototype);
  return {
    spelling: array.text.split("'")[1]!,
    factors: factors.every((factor) => factor !== undefined) ? factors : undefined,
  };
}

/** For each function, the length of each parameter that is declared as an array. */
export async function readArrayLengths(
  compile: Compile,
  names: readonly string[],
  prototypes: ReadonlyMap<string, Prototype>,
): Promise<(DeclaredLength | undefined)[][]> {
  if (names.length === 0) return [];
  const typedefs = names.map((name, index) => `#undef ${name}\ntypedef __typeof__(${name}) __signature_${index};\n`);
  const roots = await readTree(compile, ["-Xclang", "-ast-dump-filter=__signature_"], typedefs.join(""));
  return roots.map((typedef, index) => {
    const [, ...parameters] = beneath(typedef, /^Function\w+Type$/)?.inner ?? [];
    return parameters.map((parameter) => lengthOf(parameter, prototypes.get(names[index]!)!));
  });
}
