// Finds the functions and variables that code declares. Clang's syntax tree has them too, but for a header such as
// `windows.h` that is hundreds of megabytes, which only an import of functions should pay for.

export interface Declarator {
  /** The position of the name among the tokens. */
  readonly index: number;
  /** False too for a function that a typedef declares, as in `handler_fn on_exit;`. */
  readonly isFunction: boolean;
}

/** Words that are followed by brackets, which are no part of a declarator. */
const DECORATION = /^_{0,2}(attribute|asm|declspec|typeof(_unqual)?|[Aa]lignas|Atomic|BitInt|[Ss]tatic_assert)(__)?$/;
const TAG_KEYWORD = /^(struct|union|enum)$/;
const IDENTIFIER = /^[A-Za-z_$\P{ASCII}]/u;

/** The position of the bracket that closes the one at `open`. */
export function closerOf(tokens: readonly string[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const token = tokens[index];
    if (token === "(" || token === "[" || token === "{") depth++;
    else if ((token === ")" || token === "]" || token === "}") && --depth === 0) return index;
  }
  return tokens.length;
}

/** The name in a declaration such as `int (*name)(int)`, given by the positions of its tokens. */
function nameIn(tokens: readonly string[], positions: readonly number[], isCalled = false): Declarator | undefined {
  const words = positions.map((index) => tokens[index]!);
  const open = words.findIndex((word) => word === "(" || word === "[");
  if (words[open] === "(") {
    const close = closerOf(words, open);
    // Parameters start with no star, and neither parameters nor a length can follow them.
    if (words[open + 1] === "*" || words[close + 1] === "(" || words[close + 1] === "[")
      return nameIn(tokens, positions.slice(open + 1, close), words[close + 1] === "(");
  }
  const at = (open < 0 ? words.length : open) - 1;
  if (!IDENTIFIER.test(words[at] ?? "") || TAG_KEYWORD.test(words[at - 1] ?? "")) return undefined;
  return { index: positions[at]!, isFunction: open < 0 ? isCalled && !words.includes("*") : words[open] === "(" };
}

export function findDeclarators(tokens: readonly string[]): Declarator[] {
  const found: Declarator[] = [];
  let positions: number[] = [];
  let [depth, isTypedef, isInitializer] = [0, false, false];

  function endDeclarator(endsStatement: boolean): void {
    const declarator = isTypedef ? undefined : nameIn(tokens, positions);
    if (declarator) found.push(declarator);
    [positions, isInitializer] = [[], false];
    if (endsStatement) isTypedef = false;
  }

  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    if (tokens[index + 1] === "(" && DECORATION.test(token)) {
      index = closerOf(tokens, index + 1);
    } else if (token === "[" && tokens[index + 1] === "[") {
      // An attribute, as in `[[nodiscard]]`.
      index = closerOf(tokens, index);
    } else if (token === "{") {
      index = closerOf(tokens, index);
      // The body of a function ends its declaration. Any other stands as one token, which is no name.
      if (!isInitializer && tokens[positions.at(-1) ?? -1] === ")") endDeclarator(true);
      else if (!isInitializer) positions.push(index);
    } else if (depth === 0 && (token === ";" || token === ",")) {
      endDeclarator(token === ";");
    } else {
      if (token === "(" || token === "[") depth++;
      else if (token === ")" || token === "]") depth--;
      isTypedef ||= token === "typedef";
      isInitializer ||= depth === 0 && token === "=";
      if (!isInitializer) positions.push(index);
    }
  }
  return found;
}
