// Clang's metadata leaves out a type that is defined inside a struct and is no member's type, as in
// `struct s { enum { A }; int b; }`. So the code is searched for definitions too.

export interface Definitions {
  /** Each tag's keyword. */
  readonly tags: ReadonlyMap<string, string>;
  /** Each enumerator's position among the tokens. */
  readonly enumerators: ReadonlyMap<string, number>;
}

const HEAD =
  /^(struct|union|enum) (?:__attribute__ \( \( [^;{]*\) \) |\[ \[ [^;{]*\] \] )*(?:([^\s{:]+) )?(?:: [^;{]*)?\{/;
const LONGEST_HEAD = 40;

export function findDefinitions(tokens: readonly string[]): Definitions {
  const tags = new Map<string, string>();
  const enumerators = new Map<string, number>();
  for (const [index, token] of tokens.entries()) {
    if (token !== "struct" && token !== "union" && token !== "enum") continue;
    const [, keyword, tag] = HEAD.exec(tokens.slice(index, index + LONGEST_HEAD).join(" ")) ?? [];
    if (tag) tags.set(tag, keyword!);
    if (keyword !== "enum") continue;
    const start = tokens.indexOf("{", index);
    const body = tokens.slice(start, tokens.indexOf("}", start));
    for (const [at, word] of body.entries())
      if ((at === 1 || body[at - 1] === ",") && !enumerators.has(word)) enumerators.set(word, start + at);
  }
  return { tags, enumerators };
}
