// All that a generated module may import from the library.

const words = (text: string): string[] => text.trim().split(/\s+/);

const VALUES = words(`aligned array bitfields blob bool cstring flexible never option reserved struct union withLength
  f16 f32 f64 i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 aarch64 i686 wasm32 wasm64 win64 x86_64`);
const TYPES = words(
  "Aligned ArrayOf Bitfields ByteBlob CString Flexible Option Pointer Scalar Struct Union UnsizedCString WithLength",
);

/**
 * A C name gives way to these imports. The list is closed, since a longer one would rename what programs already
 * import from their modules. Any other import gives way to a C name.
 */
export const IMPORTS_THAT_WIN: readonly string[] = [...VALUES, ...TYPES];

const IMPORTS = [
  { keyword: "import", from: "maybe-uninit", names: [...VALUES, "maybeUninit", "unit"] },
  {
    keyword: "import type",
    from: "maybe-uninit",
    names: [...TYPES, ...words("Handle NamedStruct NamedUnion OutPointer VoidPointer")],
  },
  {
    keyword: "import",
    from: "maybe-uninit/ffi",
    names: words("assuming borrowed byTarget func functionPointer inOut kept out owned ref resource widened"),
  },
  {
    keyword: "import type",
    from: "maybe-uninit/ffi",
    names: words("Func FunctionPointer InOut Kept Out Ownership Ref Resource ToFill Widened"),
  },
];

const IMPORTABLE = new Set(IMPORTS.flatMap(({ names }) => names));
const LINE_WIDTH = 120;

/** Collects the imports that a module uses, as its text is made. */
export class Imports {
  readonly #spellings = new Map<string, string>();

  constructor(private readonly claim: (wanted: string) => string) {}

  spell(word: string): string {
    if (!IMPORTABLE.has(word)) return word;
    if (!this.#spellings.has(word))
      this.#spellings.set(word, IMPORTS_THAT_WIN.includes(word) ? word : this.claim(word));
    return this.#spellings.get(word)!;
  }

  print(): string[] {
    return IMPORTS.flatMap(({ keyword, from, names }) => {
      const used = names
        .filter((name) => this.#spellings.has(name))
        .map((name) => (this.spell(name) === name ? name : `${name} as ${this.spell(name)}`));
      if (used.length === 0) return [];
      const line = `${keyword} { ${used.join(", ")} } from "${from}";`;
      return line.length <= LINE_WIDTH
        ? line
        : `${keyword} {\n${used.map((name) => `  ${name},\n`).join("")}} from "${from}";`;
    });
  }
}
