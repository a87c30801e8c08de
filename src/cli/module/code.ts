/** TypeScript source. Only its templates' own words count as imports, so that a field named `array` is just text. */
export interface Code {
  readonly template?: readonly string[];
  readonly parts: readonly Part[];
  /** What stands between the parts, where there is no template. */
  readonly separator?: string;
  readonly isIndented?: boolean;
  // The rest lets the sources for several targets be joined.
  /** The declaration that it is the name of. */
  readonly refersTo?: string;
  /** It names a parameter, and means nothing. */
  readonly isLabel?: boolean;
  readonly number?: NumberInfo | undefined;
}

/** Of the type of an integer or an address. */
export interface NumberInfo {
  readonly bits: number;
  /** The source of the layout that has this type. */
  readonly value: Code;
  /** Its type once it is `widened`. */
  readonly widened: Code;
}

export type Part = Code | string | number;

export const code = (template: readonly string[], ...parts: Part[]): Code => ({ template, parts });

export const libraryName = (name: string): Code => code([name]);

export const referenceTo = (name: string, refersTo = name): Code => ({ ...code`${name}`, refersTo });

export const joined = (parts: readonly Part[], separator: string): Code => ({ parts, separator });

/** Lines between braces, indented. */
export const block = (lines: readonly Part[]): Code =>
  lines.length > 0 ? code`{\n  ${{ parts: lines, separator: "\n", isIndented: true }}\n}` : code`{}`;

/** `spell` is given each name in a template, and says how this module writes it. */
export function render(part: Part, spell: (name: string) => string): string {
  if (typeof part !== "object") return `${part}`;
  const texts = part.parts.map((inner) => render(inner, spell));
  const pieces = part.template?.map((piece) => piece.replace(/(?<![\w."])\w+(?![\w:])/g, spell));
  const text = pieces
    ? pieces.map((piece, index) => piece + (texts[index] ?? "")).join("")
    : texts.join(part.separator);
  return part.isIndented ? text.replaceAll("\n", "\n  ") : text;
}

/** The text with no import renamed. */
export const sourceOf = (part: Part): string => render(part, (word) => word);

/** Controls, line separators and the marks that turn the direction of text, which would hide code from a reader. */
export const INVISIBLE = /[^\P{Cc}\n]|[\u2028-\u202e\u2066-\u2069\ufeff]/gu;

export const stringLiteral = (text: string): string =>
  JSON.stringify(text).replace(INVISIBLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A name as the key of a property. A plain `__proto__` would set an object's prototype. */
export function keyOf(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^[\w$]+$/.test(name) ? name : stringLiteral(name);
}

const valueOf = (value: unknown): string =>
  Array.isArray(value)
    ? `[${value.map(valueOf).join(", ")}]`
    : typeof value === "string"
      ? stringLiteral(value)
      : String(value);

/** The properties of plain data, without those that have no value. */
export const propertiesOf = (object: object): string[] =>
  Object.entries(object).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${valueOf(value)}`));

/** An object of plain data on one line, or nothing if it is empty. `before` goes in front of it. */
export function literal(object: object, before = ""): string {
  const properties = propertiesOf(object);
  return properties.length > 0 ? `${before}{ ${properties.join(", ")} }` : "";
}
