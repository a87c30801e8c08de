/** All that a generated module may import from the library. */
export const LIBRARY_VALUES: ReadonlySet<string> = new Set(
  `aligned array bitfields blob bool cstring flexible never option reserved struct union withLength
  f16 f32 f64 i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 aarch64 i686 wasm32 wasm64 win64 x86_64`.split(/\s+/),
);
export const LIBRARY_TYPES: ReadonlySet<string> = new Set(
  "Aligned ArrayOf Bitfields ByteBlob CString Flexible Option Pointer Scalar Struct Union UnsizedCString WithLength".split(
    " ",
  ),
);

/** TypeScript source. Only its templates' own words count as imports, so that a field named `array` is just text. */
export interface Code {
  readonly text: string;
  readonly template?: readonly string[];
  readonly parts: readonly Part[];
}

type Part = Code | string | number;

const textOf = (part: Part): string => (typeof part === "object" ? part.text : `${part}`);

export const code = (template: readonly string[], ...parts: Part[]): Code => ({
  text: String.raw({ raw: template }, ...parts.map(textOf)),
  template,
  parts,
});

export const libraryName = (name: string): Code => code([name]);

export const joined = (parts: readonly Part[], separator: string): Code => ({
  text: parts.map(textOf).join(separator),
  parts,
});

/** Lines between braces, indented. */
export function block(lines: readonly Part[]): Code {
  const { text } = joined(lines, "\n");
  return { text: text ? `{\n  ${text.replaceAll("\n", "\n  ")}\n}` : "{}", parts: lines };
}

export function wordsOfTemplates(root: Code): Set<string> {
  const pieces = new Set<string>();
  function visit(part: Part): void {
    if (typeof part !== "object") return;
    for (const piece of part.template ?? []) pieces.add(piece);
    part.parts.forEach(visit);
  }
  visit(root);
  return new Set([...pieces].flatMap((piece) => piece.split(/\W+/)));
}

/** A name as the key of a property. A plain `__proto__` would set an object's prototype. */
export function keyOf(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^[\w$]+$/.test(name) ? name : JSON.stringify(name);
}

/** An object of plain data on one line, without the keys that have no value. */
export function literal(object: object): string {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return `{ ${entries.map(([key, value]) => `${key}: ${JSON.stringify(value).replaceAll('","', '", "')}`).join(", ")} }`;
}
